package fd

import (
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// The fields of a propagator for Distinct: how many members are unbound as far as it
// knows, then each member with its offset. Those members come first.
const (
	distinctOpen = firstField + iota
	distinctMembers
)

// Distinct posts that the sums of each variable and its offset all differ.
func (p *Solver) Distinct(variables []Word, offsets []int) {
	fields := []Word{heap.Int(len(variables))}
	for i, variable := range variables {
		fields = append(fields, variable, heap.Int(offsets[i]))
	}
	p.post(distinct, false, fields...)
}

func (p *Solver) runDistinct(propagator Word) verdict {
	member := func(i int) (Word, int) {
		return store.Deref(propagator.Field(distinctMembers + 2*i)), propagator.Field(distinctMembers + 2*i + 1).Int()
	}
	count := propagator.Field(distinctOpen).Int()
	before := count
	for i := 0; i < count; i++ {
		value, offset := member(i)
		if value.IsRef() {
			continue
		}
		count--
		last, lastOffset := member(count)
		p.Set(propagator, distinctMembers+2*i, last)
		propagator.Init(distinctMembers+2*i+1, heap.Int(lastOffset))
		for j := range count {
			if other, otherOffset := member(j); !p.Exclude(other, value.Int()+offset-otherOffset) {
				return broken
			}
		}
		i = -1
	}
	propagator.Init(distinctOpen, heap.Int(count))
	// If no value has come, it is new, or two of its variables may have been unified.
	for i := 0; i < count && count == before; i++ {
		variable, offset := member(i)
		for j := range i {
			if other, otherOffset := member(j); other == variable && otherOffset == offset {
				return broken
			}
		}
	}
	return verdictOf(true, count <= 1)
}

// Distance posts that |x-y| has a relation to d.
func (p *Solver) Distance(x, y Word, relation Relation, d Word) {
	if relation == Equal || relation == AtLeast || relation == Above {
		p.post(distance, true, x, y, d, heap.Int(int(relation)))
		return
	}
	for _, sign := range []int{1, -1} {
		p.Relate([]Product{{sign, []Word{x}}, {-sign, []Word{y}}, {-1, []Word{d}}}, relation, Always)
	}
}

// runDistance keeps each of x and y within reach of one side of the other, which can cut a hole.
func (p *Solver) runDistance(propagator Word) verdict {
	x, y, d := propagator.Field(firstField), propagator.Field(firstField+1), propagator.Field(firstField+2)
	relation := Relation(propagator.Field(firstField + 3).Int())
	xLo, xHi := bounds(x)
	yLo, yHi := bounds(y)
	dLo, dHi := bounds(d)
	nearest, furthest := max(xLo-yHi, yLo-xHi, 0), max(xHi-yLo, yHi-xLo)
	decided := xLo == xHi && yLo == yHi
	if relation != Equal {
		strict := 0
		if relation == Above {
			strict = 1
		}
		decided = decided || nearest >= dHi+strict
		nearest, furthest, dLo, dHi = 0, furthest-strict, dLo+strict, domain.Sup
	}
	beside := func(w Word, lo, hi int) bool {
		return p.confine(w, domain.Range{Lo: lo - dHi, Hi: hi - dLo}, domain.Range{Lo: lo + dLo, Hi: hi + dHi})
	}
	return verdictOf(p.Clip(d, nearest, furthest) && beside(x, yLo, yHi) && beside(y, xLo, xHi), decided)
}

// Element posts that value is item number index, from 1, of some integers.
func (p *Solver) Element(index Word, items []Word, value Word) {
	p.post(element, true, append([]Word{index, value}, items...)...)
}

func (p *Solver) runElement(propagator Word) verdict {
	index, value := propagator.Field(firstField), propagator.Field(firstField+1)
	var places []domain.Range
	p.ranges = p.ranges[:0]
	for i := 1; firstField+1+i < propagator.Size(); i++ {
		if item := propagator.Field(firstField + 1 + i).Int(); admits(index, i) && admits(value, item) {
			places, p.ranges = append(places, domain.Range{Lo: i, Hi: i}), append(p.ranges, domain.Range{Lo: item, Hi: item})
		}
	}
	decided := len(places) == 1
	return verdictOf(p.confine(index, places...) && p.confine(value, p.ranges...), decided)
}

// Member posts that truth, which is 0 or 1, says whether x is in a set.
func (p *Solver) Member(x Word, set domain.Set, truth Word) {
	p.post(membership, true, x, Word(set), truth)
}

func (p *Solver) runMembership(propagator Word) verdict {
	x, own := store.DomainOf(propagator.Field(firstField))
	set, truth := domain.Set(propagator.Field(firstField+1)), store.Deref(propagator.Field(firstField+2))
	switch {
	case truth == heap.Int(0):
		return verdictOf(p.Tell(x, set.Complement(p.Region)) == store.Unified, true)
	case truth.IsInt():
		return verdictOf(p.Tell(x, set) == store.Unified, true)
	case x.IsInt() && set.Has(x.Int()), x.IsRef() && own.Intersect(p.Region, set) == own:
		return verdictOf(p.Clip(truth, 1, 1), true)
	case x.IsInt(), own.Intersect(p.Region, set) == domain.Empty:
		return verdictOf(p.Clip(truth, 0, 0), true)
	}
	return open
}
