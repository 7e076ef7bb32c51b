package store

import (
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// A kinded variable can only become an integer of its domain. Its first waiter is an
// immutable record of that domain and of its propagators. So narrowing it, binding it
// and adding a propagator are each one compare-and-swap on its cell, and none is lost.

// The fields of that record. A list of propagators ends in 0.
const (
	kindDomain   = iota
	kindOnChange // the propagators to run when it is narrowed or bound
	kindOnValue  // those to run only when it is bound
)

// A propagator's first field is its state, which is Spent once it can have no more effect.
const (
	PropagatorState = 0
	Spent           = Word(1 << 3)
)

// kindOf splits the content of an unbound variable's cell into its record, or 0, and its other waiters.
func kindOf(content Word) (kind, waiters Word) {
	switch {
	case !content.IsMeta():
		return 0, 0
	case content.Flags()&flagKinded == 0:
		return 0, content.Waiters()
	}
	return content.Waiters().Head(), content.Waiters().Tail()
}

// DomainOf dereferences w, and if that is a kinded variable also returns its domain. Otherwise that is Empty.
func DomainOf(w Word) (Word, domain.Set) {
	for w.IsRef() {
		switch content := w.Addr().Load(); {
		case content.IsMeta() && content.Flags()&flagKinded != 0:
			return w, domain.Set(content.Waiters().Head().Field(kindDomain))
		case content == w || content.IsMeta() && content.Flags()&flagStamped == 0:
			return w, domain.Empty
		}
		w = follow(w)
	}
	return w, domain.Empty
}

// IsKinded reports whether w is an unbound variable with a domain.
func IsKinded(w Word) bool { return flagsOf(w)&flagKinded != 0 }

// cut takes values away: those outside lo..hi, the hole, and unless set is Empty those outside it.
type cut struct {
	lo, hi, hole int
	set          domain.Set
}

const noHole = -1

func (c cut) admits(n int) bool {
	return c.lo <= n && n <= c.hi && n != c.hole && (c.set == domain.Empty || c.set.Has(n))
}

func (c cut) apply(region *heap.Region, d domain.Set) domain.Set {
	switch {
	case c.set != domain.Empty:
		return d.Intersect(region, c.set)
	case c.hole != noHole:
		return d.Without(region, c.hole)
	}
	return d.Clip(region, c.lo, c.hi)
}

// Tell makes w a member of a set. The variable must be one of the current space's own; see Localize.
func (s *Store) Tell(w Word, set domain.Set) Outcome {
	if set == domain.Empty {
		return Clashed
	}
	return s.narrow(w, cut{0, domain.Sup, noHole, set})
}

// Clip keeps an integer or a kinded variable from lo to hi. It reports false if that leaves no value.
func (s *Store) Clip(w Word, lo, hi int) bool {
	return s.narrow(w, cut{lo, hi, noHole, domain.Empty}) == Unified
}

// Exclude keeps an integer or a kinded variable from being n. It reports false if that leaves no value.
func (s *Store) Exclude(w Word, n int) bool {
	if w = Deref(w); n < 0 || w.IsInt() {
		return w != heap.Int(n)
	}
	return s.narrow(w, cut{0, domain.Sup, n, domain.Empty}) == Unified
}

func (s *Store) narrow(w Word, c cut) Outcome {
	for {
		if w = Deref(w); !w.IsRef() {
			if w.IsInt() && c.admits(w.Int()) {
				return Unified
			}
			return Clashed
		}
		switch content := w.Addr().Load(); {
		case content == w:
			s.attach(w, heap.None, 0)
		case !content.IsMeta() || content.Flags()&flagStamped != 0:
		case content.Flags()&flagReadOnly != 0:
			return Blocked
		default:
			if outcome, done := s.tryNarrow(w, content, c); done {
				return outcome
			}
		}
	}
}

func (s *Store) tryNarrow(v, content Word, c cut) (outcome Outcome, done bool) {
	kind, waiters := kindOf(content)
	var before domain.Set
	var onChange, onValue Word
	if kind == 0 {
		before = domain.Of(s.Region, domain.Range{Hi: domain.Sup})
	} else {
		before, onChange, onValue = domain.Set(kind.Field(kindDomain)), kind.Field(kindOnChange), kind.Field(kindOnValue)
	}
	after := c.apply(s.Region, before)
	switch {
	case after == domain.Empty:
		return Clashed, true
	case after == before && kind != 0:
		return Unified, true
	case after.Size() == 1:
		done = s.bind(v, content, heap.Int(after.Min()))
		s.settle()
		return Unified, done
	}
	// A smaller domain can decide `==`, and a space below must hear of it.
	woken := len(s.Woken)
	var kept []Word
	for ; waiters != 0; waiters = waiters.Tail() {
		if waiter := waiters.Head(); waiter.IsInt() || waiter.Is(heap.KindTie) {
			s.Woken = append(s.Woken, waiter)
		} else {
			kept = append(kept, waiter)
		}
	}
	if !s.rekind(v, content, after, onChange, onValue, s.ListOnto(kept, 0)) {
		s.Woken = s.Woken[:woken]
		return Unified, false
	}
	s.stir(onChange)
	return Unified, true
}

func (s *Store) rekind(v, content Word, d domain.Set, onChange, onValue, waiters Word) bool {
	kind := s.NewObject(heap.KindDomain, Word(d), onChange, onValue)
	return s.Bind(v.Addr(), content, heap.Suspension(content.Flags()|flagKinded, s.Cons(kind, waiters)))
}

func (s *Store) stir(propagators Word) {
	if propagators != 0 {
		s.Stirred = append(s.Stirred, propagators)
	}
}

// Enlist has a propagator stirred when the kinded variable w is bound, or with onChange set also when it is narrowed.
func (s *Store) Enlist(w, propagator Word, onChange bool) {
	for w = Deref(w); w.IsRef(); w = Deref(w) {
		content := w.Addr().Load()
		kind, waiters := kindOf(content)
		if kind == 0 {
			continue // it has been bound in this very moment
		}
		changes, values := kind.Field(kindOnChange), kind.Field(kindOnValue)
		if onChange {
			changes = s.Cons(propagator, changes)
		} else {
			values = s.Cons(propagator, values)
		}
		if s.rekind(w, content, domain.Set(kind.Field(kindDomain)), changes, values, waiters) {
			return
		}
	}
}

// passKind stirs the propagators of a variable that has been bound, and if that is to another, moves them there.
func (s *Store) passKind(kind, value Word) {
	for _, field := range []int{kindOnChange, kindOnValue} {
		for list := kind.Field(field); list != 0 && value.IsRef(); list = list.Tail() {
			if !isSpent(list.Head()) {
				s.Enlist(value, list.Head(), field == kindOnChange)
			}
		}
		s.stir(kind.Field(field))
	}
}

func isSpent(propagator Word) bool { return propagator.Field(PropagatorState) == Spent }

// mayEqual reports whether the domains of a variable and of another value leave them a chance to be equal.
func (s *Store) mayEqual(v, other Word) bool {
	_, own := DomainOf(v)
	other, theirs := DomainOf(other)
	switch {
	case own == domain.Empty:
		return true
	case other.IsRef():
		return theirs == domain.Empty || own.Intersect(s.Region, theirs) != domain.Empty
	}
	return other.IsInt() && own.Has(other.Int())
}

// CountWatchers counts the propagators that depend on w.
func CountWatchers(w Word) (count int) {
	if w = Deref(w); !w.IsRef() {
		return 0
	}
	kind, _ := kindOf(w.Addr().Load())
	for field := kindOnChange; kind != 0 && field <= kindOnValue; field++ {
		for list := kind.Field(field); list != 0; list = list.Tail() {
			if !isSpent(list.Head()) {
				count++
			}
		}
	}
	return count
}
