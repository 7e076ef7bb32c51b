package hazard

import (
	"maps"
	"slices"

	"github.com/oztools/oztools/runtime/internal/store"
)

// Bounds on the search for a cycle, which runs whenever a lock is taken inside another in a new way.
const (
	maxNestings    = 16 // remembered for one pair of locks
	maxSearchSteps = 4096
)

type heldLock struct {
	id   store.ID
	site uint32
}

// Nesting is a thread taking one lock while it holds another.
type Nesting struct {
	Actor
	OuterSite uint32
}

type nesting struct {
	Nesting
	held  []heldLock
	epoch epoch
	clock []epoch
}

// Acquire notes that a thread has entered a lock that it did not hold.
func (d *Detector) Acquire(s *store.Store, t *Thread, lock Word, actor Actor) {
	d.mu.Lock()
	defer d.mu.Unlock()
	id, e := store.IDOf(lock), d.entity(lock)
	t.Stamp = restamp(s, t.Stamp, join(s, clockIn(t.Stamp, withLocks), *e.released), clockIn(t.Stamp, withoutLocks))
	for _, outer := range t.held {
		d.nest(s, t, outer, id, actor)
	}
	t.held = append(t.held, heldLock{id, actor.Stack[0]})
}

// Release notes that a thread is about to leave a lock for good.
func (d *Detector) Release(t *Thread, lock Word) {
	d.mu.Lock()
	defer d.mu.Unlock()
	*d.entity(lock).released = clockIn(t.Stamp, withLocks)
	d.endSegment(t, withLocks)
	t.held = slices.DeleteFunc(t.held, func(h heldLock) bool { return h.id == store.IDOf(lock) })
}

func (d *Detector) nest(s *store.Store, t *Thread, outer heldLock, inner store.ID, actor Actor) {
	now, e := d.segment(s, t, withoutLocks), d.entities[outer.id]
	known := e.inner[inner]
	i := slices.IndexFunc(known, func(n *nesting) bool {
		return chainOf(n.epoch) == chainOf(now) && n.Stack[0] == actor.Stack[0] && slices.Equal(n.held, t.held)
	})
	if i >= 0 && known[i].epoch == now {
		return
	}
	n := &nesting{Nesting{actor, outer.site}, slices.Clone(t.held), now, slices.Clone(epochs(t.Stamp.Tail()))}
	switch {
	case i >= 0:
		known[i] = n
	case e.inner == nil:
		e.inner = map[store.ID][]*nesting{inner: {n}}
	default:
		e.inner[inner] = append(known[max(len(known)+1-maxNestings, 0):], n)
	}
	search := cycleSearch{Detector: d, goal: outer.id, steps: maxSearchSteps, path: []*nesting{n}}
	search.from(inner)
}

// cycleSearch looks for nestings that could all be half done at once, and lead back to goal.
type cycleSearch struct {
	*Detector
	goal  store.ID
	path  []*nesting
	steps int
}

func (c *cycleSearch) from(lock store.ID) {
	e := c.entities[lock]
	if e == nil || len(e.inner) == 0 {
		return
	}
	next := []store.ID{c.goal}
	if len(e.inner) <= c.steps {
		next = slices.Sorted(maps.Keys(e.inner))
	}
	for _, inner := range next {
		for _, n := range e.inner[inner] {
			if c.steps--; c.steps < 0 || slices.ContainsFunc(c.path, n.excludes) {
				continue
			}
			if c.path = append(c.path, n); inner == c.goal {
				c.report()
			} else {
				c.from(inner)
			}
			c.path = c.path[:len(c.path)-1]
		}
	}
}

// excludes reports whether two nestings are ordered, or are inside a common lock.
func (n *nesting) excludes(other *nesting) bool {
	return covers(n.clock, other.epoch) || covers(other.clock, n.epoch) ||
		slices.ContainsFunc(n.held, func(a heldLock) bool {
			return slices.ContainsFunc(other.held, func(b heldLock) bool { return a.id == b.id })
		})
}

func (c *cycleSearch) report() {
	low, high := c.path[0].Stack[0], c.path[0].Stack[0]
	cycle := make([]Nesting, len(c.path))
	for i, n := range c.path {
		cycle[i], low, high = n.Nesting, min(low, n.Stack[0]), max(high, n.Stack[0])
	}
	if c.firstTime(low, high) {
		c.host.Inversion(cycle)
	}
}
