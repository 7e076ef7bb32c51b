package kernel

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
)

// loop reduces a `for` to a recursive procedure with one parameter for each iterator.
func (l *lowerer) loop(n *syntax.For, dst *Var) {
	if len(n.Features) > 0 || len(n.Generators) == 0 || slices.ContainsFunc(n.Generators, isIrregular) {
		l.opaqueLoop(n, dst)
		return
	}
	again := l.temporary()
	start := []*Var{again}
	limits, steps := make([]*Var, len(n.Generators)), make([]*Var, len(n.Generators))
	for i, g := range n.Generators {
		start = append(start, l.value(g.Source))
		if g.Kind == syntax.OverRange {
			limits[i], steps[i] = l.value(g.Limit), l.constant(g.Span, IntShape(1))
			if g.Step != nil {
				steps[i] = l.value(g.Step)
			}
		}
	}
	at := head(n.Span, n.Generators[len(n.Generators)-1])
	p := l.slabs.procs.Of(Proc{Node: n, Loop: true})
	l.procedure(p, n.Span, func() {
		for range n.Generators {
			l.parameter(nil)
		}
		next := []*Var{again}
		var iterate func(i int)
		iterate = func(i int) {
			if i == len(n.Generators) {
				l.block(n.Body, nil)
				l.emit(Stmt{Op: Call, At: at, Args: next})
				return
			}
			g, state := n.Generators[i], p.Params[i]
			if g.Kind == syntax.OverRange {
				l.test(g.Span, l.compute(g.Span, "..", state, limits[i], steps[i]), func() {
					next = append(next, l.compute(g.Span, "+", state, steps[i]))
					item := &Clause{Pattern: l.pattern(g.Pattern)}
					item.Body = l.nested(g.Span, func() { iterate(i + 1) })
					l.emit(Stmt{Op: Case, At: g.Span, Args: l.list(state), Parts: l.parts(Parts{Clauses: []*Clause{item}})})
				}, func() {})
				return
			}
			rest := l.temporary()
			rest.Given, next = true, append(next, rest)
			item := &Clause{Pattern: l.listPattern([]*Pattern{l.pattern(g.Pattern)}, &Pattern{Vars: []*Var{rest}})}
			item.Body = l.nested(g.Span, func() { iterate(i + 1) })
			end := &Clause{Pattern: &Pattern{Shape: l.empty}, Body: l.nested(g.Span, func() {})}
			l.emit(Stmt{Op: Case, At: g.Span, Args: l.list(state), Parts: l.parts(Parts{Clauses: []*Clause{item, end}})})
		}
		iterate(0)
	})
	again.Def = l.emit(Stmt{Op: Closure, At: at, Dst: again, Parts: l.parts(Parts{Proc: p})})
	l.emit(Stmt{Op: Call, At: at, Args: start})
}

func isIrregular(g *syntax.Generator) bool {
	return g.Kind != syntax.OverList && g.Kind != syntax.OverRange
}

func (l *lowerer) compute(at syntax.Span, operator string, args ...*Var) *Var {
	v := l.temporary()
	l.emit(Stmt{Op: Compute, At: at, Parts: l.operator(operator), Dst: v, Args: args})
	return v
}

// opaqueLoop reduces a loop that may be lazy or be left midway.
func (l *lowerer) opaqueLoop(n *syntax.For, dst *Var) {
	lazy := slices.ContainsFunc(n.Features, func(f *syntax.LoopFeature) bool { return f.Name.Name == "lazy" || f.Name.Name == "yield" })
	var operands []*Var
	sources := func() {
		for _, g := range n.Generators {
			operands = append(operands, l.value(g.Source))
		}
	}
	if !lazy {
		if sources(); len(operands) > 0 && !isIrregular(n.Generators[0]) {
			l.compute(n.Generators[0].Span, "wait", operands[0])
		}
	}
	body := l.nested(n.Span, func() {
		if lazy {
			sources()
		}
		for _, g := range n.Generators {
			l.pattern(g.Pattern).Variables(func(v *Var) { operands = append(operands, v) })
		}
		l.emit(Stmt{Op: Opaque, At: n.Span, Args: operands})
		for _, g := range n.Generators {
			l.emit(Stmt{Op: Opaque, At: n.Span, Args: l.values(g.Limit, g.Step)})
		}
		for _, f := range n.Features {
			l.emit(Stmt{Op: Opaque, At: n.Span, Args: l.values(f.Value)})
		}
		l.block(n.Body, nil)
	})
	l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Parts: l.parts(Parts{Body: body})})
}
