package feature

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Hint names the parameter that an argument is passed to.
type Hint struct {
	syntax.Span // the argument
	Parameter   string
}

// Hints names the parameters of the literal arguments in a range. Any other
// argument, a lone one, and a name such as X or Xs would gain nothing by it.
func (d *Document) Hints(start, end int32) (hints []Hint) {
	add := func(argument syntax.Node, name string) {
		const shortest = 3
		span := argument.Where()
		if isLiteral(argument) && len(name) >= shortest && !strings.EqualFold(name, span.Text()) &&
			d.holds(span) && start <= span.Start && span.Start <= end {
			hints = append(hints, Hint{span, name})
		}
	}
	d.walkRange(start, end, func(at path) {
		switch n := at.up(0).(type) {
		case *syntax.Call:
			// With a wrong count, which argument is which is anybody's guess.
			names := parameterNames(d.evaluate(d.unit, n.Proc))
			if missing := len(names) - len(n.Args); len(n.Args) > 1 && (missing == 0 || missing == 1) {
				for i, argument := range n.Args {
					add(argument, names[i])
				}
			}
		case *syntax.Record:
			if methods := d.methodsFor(d.unit, at); len(methods) == 1 && len(n.Fields) > 1 {
				m := methods[0].node.(*syntax.Method)
				for i, f := range n.Fields[:min(len(n.Fields), len(m.Params))] {
					if j := parameterFor(m, n, i); j >= 0 && f.Feature == nil {
						add(f.Value, nameOf(m.Params[j].Target))
					}
				}
			}
		}
	})
	return inOrder(hints)
}

// parameterNames has "" for a pattern and for a function's result.
func parameterNames(callee value) (names []string) {
	if f := callee.library.Feature; f != nil {
		for _, param := range f.Params {
			names = append(names, param.Name)
		}
	}
	if proc := callee.procedure(); proc != nil {
		names = make([]string, len(proc.Params))
		for i, param := range proc.Params {
			if v, ok := param.(*syntax.Var); ok {
				names[i] = v.Name
			}
		}
		if proc.Fun {
			return slices.Concat(names, []string{""})
		}
	}
	return names
}

func isLiteral(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Int, *syntax.Float, *syntax.Name, *syntax.Atom, *syntax.String, *syntax.Wildcard:
		return true
	default:
		return false
	}
}

// InlineValues returns the variables in a range whose values a debugger that
// has stopped at an offset can show: those of the procedure that it stopped in,
// up to that line, whose names mean the same there. Each comes once a line.
func (d *Document) InlineValues(start, end, stopped int32) (spans []syntax.Span) {
	line := d.file.LineOf(d.clamp(stopped))
	stopped = d.clamp(stopped)
	stopped = d.end() - int32(len(strings.TrimLeft(d.file.Text[stopped:], " \t")))
	at := d.pathAt(stopped)
	visible := map[*resolve.Symbol]bool{}
	for s := range d.unit.Info.Symbols(d.scopeAt(at, stopped)) {
		visible[s] = s.Decl != nil
	}
	shownOn := map[*resolve.Symbol]int{}
	frame := frameOf(at[:max(len(at)-1, 0)])
	d.walkRange(start, end, func(at path) {
		v, ok := at.up(0).(*syntax.Var)
		if !ok || frameOf(at) != frame {
			return
		}
		s, own := d.unit.Info.Symbol(v), d.file.LineOf(v.Start)
		if !visible[s] || own > line || shownOn[s] == own {
			return
		}
		if kind := variableOrigin(d.unit, s).kindWith(d.valueOf(d.unit, s)); kind == Variable || kind == Parameter {
			shownOn[s], spans = own, append(spans, v.Span)
		}
	})
	return inOrder(spans)
}

// frameOf returns the innermost procedure or method of a path, or nil.
func frameOf(at path) syntax.Node {
	for _, n := range slices.Backward(at) {
		switch n.(type) {
		case *syntax.Proc, *syntax.Method:
			return n
		}
	}
	return nil
}
