// Package fd has the propagators for finite domain constraints, and runs them.
//
// A propagator locks nothing. Whoever changes one of its variables claims it and runs it,
// or if another worker has it, marks it dirty. That worker cannot let go of a dirty one, so
// a change that arrives while a propagator runs is never missed.
package fd

import (
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

// The states of a propagator, beside store.Spent. Between instructions, none is claimed.
const (
	resting = Word(0)
	claimed = Word(2 << 3)
	dirty   = Word(3 << 3)
)

// firstField is where a propagator's own fields start.
const firstField = store.PropagatorState + 1

// sort is in a propagator's header.
type sort uint32

const (
	polynomial sort = iota
	distinct
	distance
	element
	membership
)

// verdict is what a run of a propagator has found.
type verdict uint8

const (
	open verdict = iota
	entailed
	broken
)

func verdictOf(holds, decided bool) verdict {
	switch {
	case !holds:
		return broken
	case decided:
		return entailed
	}
	return open
}

// Solver runs propagators for one worker. Their variables are integers or kinded, and belong to its current space.
type Solver struct {
	*store.Store
	// Live is for its owner to read and reset: the propagators made, less those that were spent.
	Live int

	queue   []Word
	terms   []term
	factors []factor
	ranges  []domain.Range
}

// maxRuns bounds one propagation, since no collection or pause can come during it.
const maxRuns = 50_000

// Propagate runs the propagators in the store's Stirred until they change nothing more, and reports
// whether all can still hold. If that takes too long, unfinished is a list to stir again; otherwise it is 0.
func (p *Solver) Propagate() (holds bool, unfinished Word) {
	holds = true
	p.claimStirred()
	next := 0
	// A space fails as a whole, but at the top level the other constraints live on.
	for ; next < len(p.queue) && next < maxRuns && (holds || p.Depth == 0); next++ {
		propagator := p.queue[next]
		state := propagator.Slot(store.PropagatorState)
		state.Swap(claimed)
		if found := p.run(propagator); found != open {
			state.Swap(store.Spent)
			p.Live--
			holds = holds && found != broken
			p.claimStirred()
		} else if p.claimStirred(); !state.CompareAndSwap(claimed, resting) {
			p.queue = append(p.queue, propagator)
		}
	}
	for _, propagator := range p.queue[next:] {
		propagator.Slot(store.PropagatorState).Swap(resting)
		unfinished = p.Cons(propagator, unfinished)
	}
	p.queue = p.queue[:0]
	return holds, unfinished
}

func (p *Solver) claimStirred() {
	for _, list := range p.Stirred {
		for ; list != 0; list = list.Tail() {
			p.claim(list.Head())
		}
	}
	p.Stirred = p.Stirred[:0]
}

func (p *Solver) claim(propagator Word) {
	for state := propagator.Slot(store.PropagatorState); ; {
		switch was := state.Load(); {
		case was == dirty, was == store.Spent, was == claimed && state.CompareAndSwap(claimed, dirty):
			return
		case was == resting && state.CompareAndSwap(resting, claimed):
			p.queue = append(p.queue, propagator)
			return
		}
	}
}

func (p *Solver) run(propagator Word) verdict {
	switch sort(propagator.Header().HeaderAux()) {
	case polynomial:
		return p.runPolynomial(propagator)
	case distinct:
		return p.runDistinct(propagator)
	case distance:
		return p.runDistance(propagator)
	case element:
		return p.runElement(propagator)
	}
	return p.runMembership(propagator)
}

// post makes a propagator, which the next Propagate runs. It wakes when a variable
// among its fields is bound, or with onChange set also when one is narrowed.
func (p *Solver) post(s sort, onChange bool, fields ...Word) {
	propagator := p.NewBoxed(heap.Header(heap.KindPropagator, firstField+len(fields), uint32(s)))
	propagator.Init(store.PropagatorState, claimed)
	for i, field := range fields {
		propagator.Init(firstField+i, field)
	}
	for _, field := range fields {
		p.Enlist(field, propagator, onChange)
	}
	p.queue = append(p.queue, propagator)
	p.Live++
}

// bounds returns the least and the greatest value of an integer or a kinded variable.
func bounds(w Word) (lo, hi int) {
	w, d := store.DomainOf(w)
	if w.IsInt() {
		return w.Int(), w.Int()
	}
	return d.Min(), d.Max()
}

// admits reports whether an integer or a kinded variable can be n.
func admits(w Word, n int) bool {
	w, d := store.DomainOf(w)
	return w == heap.Int(n) || d.Has(n)
}

// confine keeps w within some ranges, and reports whether that leaves it a value.
func (p *Solver) confine(w Word, ranges ...domain.Range) bool {
	return p.Tell(w, domain.Of(p.Region, ranges...)) == store.Unified
}
