package compile

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
)

// When a constructor binds a variable, Oz binds it first and computes the fields
// afterwards. That is what makes `X|{Loop}` a last call and a stream. Fields that
// take computing start as holes.
//
// Arithmetic on determined values cannot block, so there it is done first. That
// saves a variable, and another worker never sees the hole.

const (
	maxHoles      = 64 // a constructor with more is computed first and bound afterwards
	maxHoleWidth  = 255
	maxShortList  = 16
	maxEarlyReads = 8
)

// hole is a field that is computed after its constructor is bound.
type hole struct {
	value    term
	register int
	inRecord bool
}

func (g *generator) construct(t term, d destination) {
	if pair, ok := t.(*list); ok {
		if register, ok := g.opened[pair]; ok {
			g.finish(d, register)
			return
		}
	}
	holes := findHoles(t, false, nil)
	if !d.binds() || len(holes) == 0 || len(holes) > maxHoles {
		g.finish(d, g.build(t, g.target(d), nil, nil))
		return
	}
	early, reads := earlyHoles(holes)
	late := holes[early:]
	for i := range late {
		late[i].register = g.temporary()
	}
	// The result register itself takes the last hole where it can, ready for a loop.
	if n := len(late) - 1; d.kind == toResult && n >= 0 && (late[n].inRecord || isOpenPair(t, late[n].value)) {
		late[n].register = d.register
	}
	if early == 0 {
		g.bindSkeleton(t, d, holes)
	} else {
		var unbound, join label
		for _, v := range reads {
			scope := g.mark()
			g.jump(&unbound, code.IfBound, g.operand(v), 0)
			g.release(scope)
		}
		g.bindSkeleton(t, d, late)
		g.jump(&join, code.Jump, 0, 0)
		g.reach(&unbound)
		for i := range holes[:early] {
			holes[i].register = g.temporary()
		}
		g.bindSkeleton(t, d, holes)
		g.fillHoles(holes[:early], destination{equation: d.equation})
		g.reach(&join)
	}
	g.fillHoles(late, d)
}

func (g *generator) fillHoles(holes []hole, d destination) {
	for i, h := range holes {
		g.term(h.value, destination{toVariable, h.register, d.tail && i == len(holes)-1, d.equation})
	}
	if len(holes) == 0 {
		g.finish(destination{tail: d.tail}, 0)
	}
}

func isOpenPair(t, tail term) bool {
	l, ok := t.(*list)
	return ok && len(l.heads) == 1 && l.tail == tail
}

// findHoles appends the fields of t that are not made at once, in source order.
func findHoles(t term, inRecord bool, holes []hole) []hole {
	switch t := t.(type) {
	case *constant, *use, *fresh, *closure:
		return holes
	case *withResult:
		if _, isThread := t.body.(*closure); isThread {
			return holes
		}
	case *record:
		for _, field := range t.fields {
			holes = findHoles(field, len(t.fields) <= maxHoleWidth, holes)
		}
		return holes
	case *list:
		for _, head := range t.heads {
			holes = findHoles(head, false, holes)
		}
		return findHoles(t.tail, false, holes)
	}
	return append(holes, hole{value: t, inRecord: inRecord})
}

// earlyHoles counts the leading holes that are plain arithmetic, and lists the variables that they read.
func earlyHoles(holes []hole) (count int, reads []term) {
	for _, h := range holes {
		more, ok := arithmeticReads(h.value, slices.Clip(reads))
		if !ok || len(more) > maxEarlyReads {
			break
		}
		count, reads = count+1, more
	}
	return count, reads
}

func arithmeticReads(t term, reads []term) ([]term, bool) {
	switch t := t.(type) {
	case nil, *constant:
		return reads, true
	case *use:
		if !slices.ContainsFunc(reads, func(r term) bool { return r.(*use).v == t.v }) {
			reads = append(reads, t)
		}
		return reads, true
	case *operation:
		if t.op >= code.Add && t.op <= code.Negate {
			if reads, ok := arithmeticReads(t.x, reads); ok {
				return arithmeticReads(t.y, reads)
			}
		}
	}
	return nil, false
}

// bindSkeleton binds d to t with the given holes, and leaves each hole's variable in its register.
func (g *generator) bindSkeleton(t term, d destination, holes []hole) {
	defer g.release(g.mark())
	var fetches []func()
	if n := len(holes) - 1; n >= 0 && holes[n].register == d.register && isOpenPair(t, holes[n].value) {
		g.bind(code.DeliverCons, d, g.field(t.(*list).heads[0], holes, &fetches))
	} else {
		g.bind(code.Deliver, d, g.build(t, g.temporary(), holes, &fetches))
	}
	for _, fetch := range fetches {
		fetch()
	}
}

func holeFor(t term, holes []hole) *hole {
	for i := range holes {
		if holes[i].value == t {
			return &holes[i]
		}
	}
	return nil
}

// field returns a register that holds a part of a constructor.
func (g *generator) field(t term, holes []hole, fetches *[]func()) int {
	if h := holeFor(t, holes); h != nil {
		g.emit(code.NewVar, h.register, 0, 0)
		return h.register
	}
	switch t.(type) {
	case *record, *list:
		if len(holes) > 0 {
			return g.build(t, g.temporary(), holes, fetches)
		}
	}
	return g.operand(t)
}

// build makes a record or a list in a register. The variables of holes inside
// records are loaded by the fetches, which the caller runs later.
func (g *generator) build(t term, register int, holes []hole, fetches *[]func()) int {
	if l, ok := t.(*list); ok {
		return g.buildList(l, register, holes, fetches)
	}
	r := t.(*record)
	fields := make([]int, len(r.fields))
	for i, field := range r.fields {
		_, isFresh := field.(*fresh)
		if h := holeFor(field, holes); h != nil && h.inRecord {
			fields[i] = code.Hole
			*fetches = append(*fetches, func() { g.emit(code.Field, h.register, register, r.places[i]) })
		} else if isFresh && len(fields) <= maxHoleWidth {
			fields[i] = code.Hole
		} else {
			fields[i] = g.field(field, holes, fetches)
		}
	}
	g.emitList(code.Record, register, 0, inPlaces(fields, r.places), r.shape.Header)
	return register
}

func (g *generator) buildList(l *list, register int, holes []hole, fetches *[]func()) int {
	if len(l.heads) > maxShortList {
		return g.buildLongList(l, register, holes, fetches)
	}
	heads := make([]int, len(l.heads))
	for i, head := range l.heads {
		heads[i] = g.field(head, holes, fetches)
	}
	op, tail := code.ConsOpen, 0
	if h := holeFor(l.tail, holes); h != nil {
		tail = h.register
	} else {
		op, tail = code.Cons, g.field(l.tail, holes, fetches)
	}
	for _, head := range slices.Backward(heads) {
		g.emit(op, register, head, tail)
		op, tail = code.Cons, register
	}
	return register
}

// buildLongList goes from the front, so that it needs only a few registers.
func (g *generator) buildLongList(l *list, register int, holes []hole, fetches *[]func()) int {
	first, end, pair, next := g.temporary(), g.temporary(), g.temporary(), g.temporary()
	for i, head := range l.heads {
		scope := g.mark()
		if value := g.field(head, holes, fetches); i == 0 {
			g.emit(code.ConsOpen, first, value, end)
		} else {
			g.emit(code.ConsOpen, pair, value, next)
			g.emit(code.Unify, end, pair, 0)
			g.move(end, next)
		}
		// A record with holes keeps its register until they are fetched.
		if len(holes) == 0 || len(findHoles(head, false, nil)) == 0 {
			g.release(scope)
		}
	}
	g.emit(code.Unify, end, g.field(l.tail, holes, fetches), 0)
	g.move(register, first)
	return register
}
