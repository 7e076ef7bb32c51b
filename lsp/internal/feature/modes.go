package feature

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// flow is the inferred modes of a unit, arranged for look-up from its tree.
type flow struct {
	*mode.Modes
	info     *resolve.Info
	procs    map[syntax.Node]*kernel.Proc
	bindings map[*resolve.Symbol][]syntax.Span
	bound    map[binding]bool
}

// binding is a statement that may bind a variable.
type binding struct {
	symbol *resolve.Symbol
	at     syntax.Span
}

func (d *Document) flowOf(u *workspace.Unit) *flow {
	if d.flows[u] == nil {
		d.flows[u] = linkedFlow(d.snapshot, u)
	}
	return d.flows[u]
}

func linkedFlow(snapshot *workspace.Snapshot, u *workspace.Unit) *flow {
	return workspace.DeriveLinked(snapshot, u, func(load check.Loader) *flow {
		f := &flow{
			Modes: check.InferModes(u.Tree, u.Info, load), info: u.Info,
			procs: map[syntax.Node]*kernel.Proc{}, bindings: map[*resolve.Symbol][]syntax.Span{}, bound: map[binding]bool{},
		}
		for _, p := range f.Program.Procs {
			f.procs[p.Node] = p
		}
		for _, b := range f.Program.Bodies {
			for _, s := range b.Stmts {
				f.Operands(s, func(v *kernel.Var, effect mode.Effect) {
					if key := (binding{v.Symbol, s.At}); v.Symbol != nil && effect&mode.Binds != 0 && !f.bound[key] {
						f.bound[key], f.bindings[v.Symbol] = true, append(f.bindings[v.Symbol], s.At)
					}
				})
			}
		}
		return f
	})
}

// binds reports whether a path ends in a variable that the call or equation around it binds,
// or that is the reply slot of a message.
func (f *flow) binds(at path) bool {
	v, ok := at.up(0).(*syntax.Var)
	if !ok {
		return false
	}
	holder := at.up(1)
	if _, inRecord := holder.(*syntax.Field); inRecord {
		holder = at.up(2)
	}
	return holder != nil && f.bound[binding{f.info.Symbol(v), holder.Where()}]
}

// isOutput reports whether a path ends in a parameter that its procedure binds, or in an argument or a reply slot that its call does.
func (f *flow) isOutput(at path) bool {
	v, ok := at.up(0).(*syntax.Var)
	if !ok {
		return false
	}
	switch at.up(1).(type) {
	case *syntax.Call, *syntax.Field:
		if f.binds(at) {
			return true
		}
	}
	variable := f.Program.Var(f.info.Symbol(v))
	return variable != nil && variable.Given && f.Of(variable)&mode.Binds != 0
}

// UnmarkedOutputs returns the parameters and pattern variables in a range that are outputs but have no `?`.
func (d *Document) UnmarkedOutputs(start, end int32) (spans []syntax.Span) {
	f := d.flowOf(d.unit)
	d.walkRange(start, end, func(at path) {
		if v, ok := at.up(0).(*syntax.Var); ok && !v.Output && f.info.Binds(v) && f.isOutput(at) && d.holds(v.Span) {
			spans = append(spans, v.Span)
		}
	})
	return inOrder(spans)
}

// Bindings returns the places that may bind the variable at an offset. For one that its
// own scope does not bind, such as a parameter, that is its declaration.
func (d *Document) Bindings(offset int32) []syntax.Span {
	v, _ := d.pathAt(d.clamp(offset)).up(0).(*syntax.Var)
	s := d.unit.Info.Symbol(v)
	if s == nil || s.Decl == nil {
		return nil
	}
	if spans := d.flowOf(d.unit).bindings[s]; len(spans) > 0 {
		return inOrder(slices.Clone(spans))
	}
	return []syntax.Span{s.Decl.Span}
}

// inferredModeText says what a procedure or method of the program does with its parameters.
func (d *Document) inferredModeText(o origin, v value) string {
	var p *kernel.Proc
	var f *flow
	if method, ok := o.node.(*syntax.Method); ok {
		f = d.flowOf(o.unit)
		p = f.procs[method]
	} else if proc := v.procedure(); proc != nil {
		f = d.flowOf(v.unit)
		p = f.procs[proc]
	}
	if p == nil {
		return ""
	}
	var reads, binds []string
	for _, param := range p.Params {
		if param.Symbol == nil {
			continue
		}
		switch effect := f.Of(param); {
		case effect&mode.Binds != 0:
			binds = append(binds, param.Symbol.Name)
		case effect&mode.Reads != 0:
			reads = append(reads, param.Symbol.Name)
		}
		for _, position := range f.Inside(param) {
			if position.Out {
				binds = append(binds, position.Path+" of "+param.Symbol.Name)
			}
		}
	}
	var sentences []string
	if len(reads) > 0 {
		sentences = append(sentences, "Waits for "+strings.Join(reads, ", ")+".")
	}
	if len(binds) > 0 {
		sentences = append(sentences, "Binds "+strings.Join(binds, ", ")+".")
	}
	return strings.Join(sentences, " ")
}
