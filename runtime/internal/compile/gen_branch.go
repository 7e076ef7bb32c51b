package compile

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// arm emits one alternative, and then leaves for end.
func (g *generator) arm(t term, d destination, end *label) {
	if g.term(t, d); !d.tail {
		g.jump(end, code.Jump, 0, 0)
	}
}

func (g *generator) branch(t *branch, d destination) {
	var otherwise, end label
	g.condition(t.cond, &otherwise)
	if b, ok := t.otherwise.(*block); ok && len(b.body) == 0 && !d.tail {
		g.term(t.then, d)
		g.reach(&otherwise)
		return
	}
	g.arm(t.then, d, &end)
	g.reach(&otherwise)
	g.term(t.otherwise, d)
	g.reach(&end)
}

// condition goes on if t is true, and jumps if it is false.
func (g *generator) condition(t term, otherwise *label) {
	scope, outer := g.mark(), g.at
	if t.source() != nil {
		g.at = t.source()
	}
	switch c := t.(type) {
	case *comparison:
		g.compare(c, otherwise)
	case *branch:
		if isConstant(c.otherwise, heap.False) {
			g.condition(c.cond, otherwise)
			g.condition(c.then, otherwise)
			break
		}
		var second, end label
		g.condition(c.cond, &second)
		if g.condition(c.then, otherwise); !isConstant(c.then, heap.False) {
			g.jump(&end, code.Jump, 0, 0)
		}
		g.reach(&second)
		g.condition(c.otherwise, otherwise)
		g.reach(&end)
	default:
		if isConstant(t, heap.False) {
			g.jump(otherwise, code.Jump, 0, 0)
		} else if !isConstant(t, heap.True) {
			g.jump(otherwise, code.IfTrue, g.operand(t), 0)
		}
	}
	g.at = outer
	g.release(scope)
}

var constantComparisons = map[string]code.Op{
	"==": code.IfEqualK, "<": code.IfLessK, "=<": code.IfLessEqK, ">": code.IfGreaterK, ">=": code.IfGreaterEqK,
}

func (g *generator) compare(c *comparison, otherwise *label) {
	x := g.operand(c.x)
	if k, ok := isImmediate(c.y); ok && (c.op == "==" || k.IsInt()) {
		g.jump(otherwise, constantComparisons[c.op], x, 0, k)
		return
	}
	switch y := g.operand(c.y); c.op {
	case "==":
		g.jump(otherwise, code.IfEqual, x, y)
	case "<":
		g.jump(otherwise, code.IfLess, x, y)
	case "=<":
		g.jump(otherwise, code.IfLessEq, x, y)
	case ">":
		g.jump(otherwise, code.IfLess, y, x)
	default:
		g.jump(otherwise, code.IfLessEq, y, x)
	}
}

func (g *generator) match(t *match, d destination) {
	// In `case X#Y of A#B`, the pair is never made.
	tuple, spread := t.subject.(*record)
	spread = spread && !slices.ContainsFunc(t.clauses, func(c *clause) bool { return !spreads(c.pattern, tuple.shape) })
	var subject int
	var parts []int
	if spread {
		parts = inPlaces(g.operands(tuple.fields), tuple.places)
	} else {
		subject = g.operand(t.subject)
	}
	var end label
	defer g.reach(&end)
	index := clauseIndex{}
	if !spread {
		index = g.startIndex(t.clauses, subject)
	}
	for _, c := range t.clauses {
		index.reached(g)
		scope := g.mark()
		c.next = &label{}
		if s, ok := c.pattern.(*structure); ok && spread {
			g.fields(s, func(place int) int { return parts[place] }, c.next)
		} else {
			g.pattern(c.pattern, subject, c.next)
		}
		g.term(c.body, d)
		g.release(scope)
		if len(c.next.jumps) == 0 {
			return
		}
		if !d.tail {
			g.jump(&end, code.Jump, 0, 0)
		}
		g.reach(c.next)
	}
	index.reached(g)
	if t.unmatched != nil {
		if spread {
			subject = g.temporary()
			g.emitList(code.Record, subject, 0, parts, tuple.shape.Header)
		}
		g.place(t.unmatched, subject)
	}
	g.term(t.otherwise, d)
}

func spreads(p pattern, shape *store.Shape) bool {
	s, isStructure := p.(*structure)
	return p == anything{} || isStructure && s.shape == shape
}

func (g *generator) fields(s *structure, register func(place int) int, otherwise *label) {
	for i, field := range s.fields {
		g.pattern(field, register(s.places[i]), otherwise)
	}
}

func (g *generator) pattern(p pattern, subject int, otherwise *label) {
	switch p := p.(type) {
	case binder:
		g.place(p.v, subject)
	case bothOf:
		g.pattern(p.left, subject, otherwise)
		g.pattern(p.right, subject, otherwise)
	case equalTo:
		if k, ok := isImmediate(p.value); ok {
			g.jump(otherwise, code.IfEqualK, subject, 0, k)
		} else {
			g.jump(otherwise, code.IfEqual, subject, g.operand(p.value))
		}
	case *structure:
		first := g.temporaries(p.shape.Width)
		if p.shape.IsCons() {
			g.jump(otherwise, code.MatchCons, subject, first)
		} else {
			g.jump(otherwise, code.MatchRecord, subject, first, p.shape.Header)
		}
		g.fields(p, func(place int) int { return first + place }, otherwise)
	case *tested:
		g.place(p.v, subject)
		g.condition(p.cond, otherwise)
		for i, part := range p.parts {
			g.pattern(p.fields[i], g.operand(part), otherwise)
		}
	}
}
