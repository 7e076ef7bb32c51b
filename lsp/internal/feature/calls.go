package feature

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Calls is an edge of the call hierarchy. A thread counts as called by the code that starts it.
type Calls struct {
	Other *Symbol       // the caller or the callee
	Sites []syntax.Span // in the caller
}

// callable returns the symbol for the innermost node of a path if that is a
// named procedure, a method or a thread, and otherwise nil.
func callable(at path) *Symbol {
	switch n := at.up(0).(type) {
	case *syntax.Proc, *syntax.Method:
		return definedSymbol(at)
	case *syntax.Thread:
		keyword := n.Span
		keyword.End = min(n.End, n.Start+int32(len("thread")))
		return newSymbol(n, keyword, "thread", fmt.Sprintf("started on line %d", n.File.LineOf(n.Start)), Thread)
	default:
		return nil
	}
}

// caller returns the innermost callable around a node, or else its file's top level.
func caller(at path) *Symbol {
	for i := len(at) - 1; i > 0; i-- {
		if s := callable(at[:i]); s != nil {
			return s
		}
	}
	return topLevel(at.up(0).Where().File)
}

// topLevel stands for the code of a file that is in no callable. Nothing else has an empty selection.
func topLevel(f *syntax.File) *Symbol {
	whole := syntax.Span{File: f, End: int32(len(f.Text))}
	return newSymbol(whole, syntax.Span{File: f}, filepath.Base(f.Path), "top level", TopLevel)
}

// callables finds the symbol of each callable node, one unit at a time.
type callables map[*workspace.Unit]map[syntax.Node]*Symbol

func (c callables) symbol(u *workspace.Unit, n syntax.Node) *Symbol {
	if c[u] == nil {
		c[u] = map[syntax.Node]*Symbol{}
		walk(u, func(at path) bool {
			if s := callable(at); s != nil {
				c[u][at.up(0)] = s
			}
			return true
		})
	}
	return c[u][n]
}

func (c callables) of(s subject) (symbols []*Symbol) {
	if proc := s.value.procedure(); proc != nil {
		symbols = append(symbols, c.symbol(s.value.unit, proc))
	}
	for _, o := range s.origins {
		if o.kind == Method {
			symbols = append(symbols, c.symbol(o.unit, o.node))
		}
	}
	return slices.DeleteFunc(symbols, func(s *Symbol) bool { return s == nil })
}

// Callables returns the procedures, methods or thread that the word at an offset stands for.
func (d *Document) Callables(offset int32) []*Symbol {
	at := d.pathAt(d.clamp(offset))
	for i := len(at); i > 0; i-- {
		if s := callable(at[:i]); s != nil && d.covers(s.Selection, offset) {
			return []*Symbol{s}
		}
	}
	s, _ := d.subject(d.unit, at)
	return callables{}.of(s)
}

// eachCall visits each call, message and thread of a unit, with the path to it.
func (d *Document) eachCall(u *workspace.Unit, known callables, visit func(at path, site syntax.Span, callee *Symbol)) {
	walk(u, func(at path) bool {
		switch n := at.up(0).(type) {
		case *syntax.Thread:
			thread := callable(at)
			visit(at, thread.Selection, thread)
		case *syntax.Call:
			for _, callee := range known.of(subject{value: d.evaluate(u, n.Proc)}) {
				visit(at, n.Proc.Where(), callee)
			}
		}
		switch n := at.up(0).(type) {
		case *syntax.Atom, *syntax.Var, *syntax.Record:
			for _, callee := range known.of(subject{origins: d.methodsFor(u, at)}) {
				visit(at, label(n).Where(), callee)
			}
		}
		return true
	})
}

// IncomingCalls returns the callers of the symbol whose selection is given.
func (d *Document) IncomingCalls(ctx context.Context, start, end int32) ([]Calls, error) {
	var edges edges
	known := callables{}
	for _, u := range d.allUnits() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.eachCall(u, known, func(at path, site syntax.Span, callee *Symbol) {
			if callee.Selection == d.span(start, end) {
				edges.add(caller(at), site)
			}
		})
	}
	return edges.sorted(), nil
}

// OutgoingCalls returns the callees of the symbol whose selection is given.
func (d *Document) OutgoingCalls(start, end int32) []Calls {
	var edges edges
	d.eachCall(d.unit, callables{}, func(at path, site syntax.Span, callee *Symbol) {
		if d.holds(site) && caller(at).Selection == d.span(start, end) {
			edges.add(callee, site)
		}
	})
	return edges.sorted()
}

// edges groups call sites by the symbol at their other end.
type edges struct {
	calls   []Calls
	indices map[syntax.Span]int
}

func (e *edges) add(other *Symbol, site syntax.Span) {
	i, ok := e.indices[other.Selection]
	if !ok {
		if e.indices == nil {
			e.indices = map[syntax.Span]int{}
		}
		i = len(e.calls)
		e.indices[other.Selection], e.calls = i, append(e.calls, Calls{Other: other})
	}
	e.calls[i].Sites = append(e.calls[i].Sites, site)
}

func (e *edges) sorted() []Calls {
	for i := range e.calls {
		e.calls[i].Sites = inOrder(e.calls[i].Sites)
	}
	slices.SortStableFunc(e.calls, func(a, b Calls) int { return compareSpans(a.Sites[0], b.Sites[0]) })
	return e.calls
}
