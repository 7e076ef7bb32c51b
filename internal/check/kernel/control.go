package kernel

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
)

func (l *lowerer) branch(condition syntax.Node, then func(), otherwise syntax.Node, dst *Var) {
	at := condition.Where()
	l.test(at, l.value(condition), then, func() {
		if otherwise != nil {
			l.body.At = otherwise.Where()
			l.phrase(otherwise, dst)
		} else if dst != nil {
			l.emit(Stmt{Op: Raise, At: at, Args: l.values(nil)})
		}
	})
}

func (l *lowerer) test(at syntax.Span, condition *Var, then, otherwise func()) {
	clauses := []*Clause{{Pattern: l.truth, Body: l.nested(at, then)}}
	l.emit(Stmt{Op: Case, At: at, Args: l.list(condition), Parts: l.parts(Parts{Clauses: clauses, Body: l.nested(at, otherwise)})})
}

func (l *lowerer) match(n *syntax.Case, dst *Var) {
	s := Stmt{Op: Case, At: head(n.Span, n.Subject), Args: l.values(n.Subject), Parts: l.parts(Parts{Clauses: l.clauses(n.Clauses, dst)})}
	if n.Else != nil {
		s.Body = l.nested(n.Else.Where(), func() { l.phrase(n.Else, dst) })
	}
	l.emit(s)
}

func (l *lowerer) clauses(nodes []*syntax.Clause, dst *Var) []*Clause {
	clauses := l.slabs.clauseLists.Take(len(nodes))
	for i, n := range nodes {
		c := l.slabs.clauses.Of(Clause{Pattern: l.pattern(n.Pattern)})
		if n.Guard != nil {
			l.declare(n)
			c.Test = l.temporary()
			c.Guard = l.nested(n.Guard.Where(), func() { l.sequence(n.GuardDecls, []syntax.Node{n.Guard}, c.Test) })
		}
		c.Body = l.nested(n.Pattern.Where(), func() { l.block(n.Body, dst) })
		clauses[i] = c
	}
	return clauses
}

func (l *lowerer) pattern(n syntax.Node) *Pattern {
	n = syntax.Unparen(n)
	if shape := l.shapeOf(n); shape != nil {
		return l.slabs.patterns.Of(Pattern{Shape: shape})
	}
	p := l.slabs.patterns.New()
	if syntax.Subterms(n, func(part syntax.Node) { p.Fields = l.slabs.patternLists.Append(p.Fields, 2, l.pattern(part)) }) {
		return l.compound(n, p)
	}
	switch n := n.(type) {
	case *syntax.Wildcard:
	case *syntax.Dollar:
		l.dollar = l.temporary()
		l.dollar.Given, l.dollar.Output, p.Vars = true, true, []*Var{l.dollar}
	case *syntax.Var:
		if p.Obscure = !l.info.Binds(n); !p.Obscure {
			v := l.introduce(l.info.Symbol(n))
			v.Given, v.Output, p.Vars = true, n.Output, l.list(v)
		}
	case *syntax.Escape:
		p.Equals = l.vars[l.info.Symbol(n.Var)]
		p.Obscure = p.Equals == nil
	default:
		p.Obscure = true
	}
	return p
}

// compound gives a pattern its shape, once its parts are in Fields.
func (l *lowerer) compound(n syntax.Node, p *Pattern) *Pattern {
	switch n := n.(type) {
	case *syntax.Record:
		p.Shape, p.Open = l.recordShape(n), n.Open
	case *syntax.Pair:
		p.Shape = l.pairShape(len(p.Fields))
	case *syntax.List:
		return l.listPattern(p.Fields, &Pattern{Shape: l.empty})
	case *syntax.Cons:
		return l.listPattern(p.Fields[:len(p.Fields)-1], p.Fields[len(p.Fields)-1])
	case *syntax.Binary:
		for i, side := range p.Fields {
			if len(p.Fields) == 2 && side.Shape == nil && side.Equals == nil && !side.Obscure {
				other := p.Fields[1-i]
				other.Vars = append(other.Vars, side.Vars...)
				return other
			}
		}
	}
	p.Obscure = p.Shape == nil
	return p
}

func (l *lowerer) listPattern(heads []*Pattern, tail *Pattern) *Pattern {
	if len(heads) > widest {
		return &Pattern{Obscure: true, Fields: append(slices.Clip(heads), tail)}
	}
	for _, item := range slices.Backward(heads) {
		tail = l.slabs.patterns.Of(Pattern{Shape: l.cons, Fields: l.slabs.patternLists.CopyOf([]*Pattern{item, tail})})
	}
	return tail
}

func (l *lowerer) try(n *syntax.Try, dst *Var) {
	// The value is passed on only at the end, since a handler may replace it.
	attempt := func() {
		outer := l.mayFail
		l.mayFail = outer || len(n.Catches) > 0
		body := l.nested(n.Span, func() {
			if dst == nil {
				l.block(n.Body, nil)
				return
			}
			v := l.temporary()
			l.block(n.Body, v)
			l.unify(n.Span, dst, v)
		})
		l.mayFail = outer
		l.emit(Stmt{Op: Try, At: n.Span, Parts: l.parts(Parts{Body: body, Clauses: l.clauses(n.Catches, dst)})})
	}
	if n.Finally == nil {
		attempt()
		return
	}
	body := l.nested(n.Span, attempt)
	l.emit(Stmt{Op: Finally, At: n.Span, Parts: l.parts(Parts{Body: body, Clauses: []*Clause{{Pattern: &Pattern{}, Body: l.blockBody(n.Finally, nil)}}})})
}

func (l *lowerer) combinator(n *syntax.Combinator, dst *Var) {
	outer := l.mayFail
	l.mayFail, l.Speculates = true, true
	first := len(l.Bodies)
	body := l.nested(n.Span, func() {
		for _, b := range n.Branches {
			l.block(b.Guard, nil)
			l.block(b.Body, dst)
		}
		l.block(n.Else, dst)
	})
	for _, b := range l.Bodies[first:] {
		b.Suspect = false // its alternatives are not run one after the other
	}
	l.mayFail = outer
	l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Parts: l.parts(Parts{Body: body})})
}
