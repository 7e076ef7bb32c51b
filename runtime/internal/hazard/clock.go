// Package hazard finds races and lock-order inversions in a run in which nothing went wrong.
//
// It tracks happens-before with vector clocks, under two orders: all that the
// contract counts, for races, and the same without locks, for lock order.
//
// A clock counts along chains and not threads. A thread's accesses between two
// releases are one segment, and a segment joins any chain whose last segment it
// comes after. So a million threads that take turns share one entry. Clocks live
// in the Oz heap, where they die with the bindings that carry them.
package hazard

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

// epoch is a chain's number, then the number of a segment on it. It reads as an Oz integer.
type epoch = Word

const chainShift = 38

func chainOf(e epoch) int { return int(e >> chainShift) }

// A clock is 0, or a vector of epochs sorted by chain.
func epochs(clock Word) []epoch {
	if clock == 0 {
		return nil
	}
	return clock.Slot(0).Words(clock.Size())
}

// covers reports whether the segment e happened before whoever has these epochs.
func covers(clock []epoch, e epoch) bool {
	low, high := 0, len(clock)
	for low < high {
		if middle := (low + high) / 2; clock[middle] < e {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low < len(clock) && chainOf(clock[low]) == chainOf(e)
}

func coversAll(clock, other []epoch) bool {
	for _, e := range other {
		if !covers(clock, e) {
			return false
		}
	}
	return true
}

func merge(s *store.Store, a, b []epoch) Word {
	merged := make([]epoch, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case chainOf(a[0]) == chainOf(b[0]):
			merged, a, b = append(merged, max(a[0], b[0])), a[1:], b[1:]
		case a[0] < b[0]:
			merged, a = append(merged, a[0]), a[1:]
		default:
			merged, b = append(merged, b[0]), b[1:]
		}
	}
	return s.NewObject(heap.KindVector, append(append(merged, a...), b...)...)
}

func join(s *store.Store, a, b Word) Word {
	switch {
	case a == b || coversAll(epochs(a), epochs(b)):
		return a
	case coversAll(epochs(b), epochs(a)):
		return b
	}
	return merge(s, epochs(a), epochs(b))
}

// The two orders.
const (
	withLocks = iota
	withoutLocks
	orders
)

// A stamp is 0, or a pair of one clock for each order.
func clockIn(stamp Word, order int) Word {
	if stamp == 0 {
		return 0
	}
	return store.FieldAt(stamp, order)
}

func restamp(s *store.Store, stamp, full, unlocked Word) Word {
	if full == clockIn(stamp, withLocks) && unlocked == clockIn(stamp, withoutLocks) {
		return stamp
	}
	return s.Cons(full, unlocked)
}

// Join returns the stamp of one who has seen all that a and b have.
func Join(s *store.Store, a, b Word) Word {
	if a == 0 || b == 0 || a == b {
		return max(a, b)
	}
	return restamp(s, a, join(s, a.Head(), b.Head()), join(s, a.Tail(), b.Tail()))
}

type chain struct {
	last epoch
	open bool // a thread is still in the last segment
}

// segment returns the epoch of what a thread does now, and starts a segment if it has none open.
func (d *Detector) segment(s *store.Store, t *Thread, order int) epoch {
	if t.open[order] != 0 {
		return t.open[order]
	}
	clock, chains := epochs(clockIn(t.Stamp, order)), &d.chains[order]
	number := len(*chains)
	for _, e := range clock {
		if c := (*chains)[chainOf(e)]; c.last == e && !c.open {
			number = chainOf(e)
			break
		}
	}
	if number == len(*chains) {
		*chains = append(*chains, chain{last: Word(number) << chainShift})
	}
	c := &(*chains)[number]
	c.last, c.open = c.last+heap.Int(1), true
	clocks := [orders]Word{clockIn(t.Stamp, withLocks), clockIn(t.Stamp, withoutLocks)}
	clocks[order] = merge(s, clock, []epoch{c.last})
	t.Stamp, t.open[order] = s.Cons(clocks[0], clocks[1]), c.last
	return c.last
}

func (d *Detector) endSegment(t *Thread, order int) {
	if e := t.open[order]; e != 0 {
		d.chains[order][chainOf(e)].open, t.open[order] = false, 0
	}
}
