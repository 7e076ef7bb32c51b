package witness

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/finding"
)

// Bounds on the search for a cycle of lock orders.
const (
	mostNestings = 256
	mostSearched = 4096
)

// event is a point in a thread's history. It follows previous and from.
type event struct {
	thread         *thread
	previous, from *event
	number         int
}

func (r *trial) advance(t *thread, from *event) {
	r.events++
	t.event = r.memory.events.Of(event{t, t.event, from, r.events})
}

// precedes reports whether a is sure to come before b. When that is too costly to tell, it says yes.
func (r *trial) precedes(a, b *event) bool {
	seen := map[*event]bool{}
	for pending := []*event{b}; len(pending) > 0; {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if e == nil || seen[e] {
			continue
		}
		if seen[e] = true; e.thread == a.thread && e.number >= a.number || len(seen) > longestWalk {
			return true
		}
		pending = append(pending, e.previous, e.from)
	}
	return false
}

type heldLock struct {
	lock *term
	name string
	when moment
}

// nesting is the taking of one lock while another is held.
type nesting struct {
	outer, inner heldLock
	held         []heldLock
	event        *event
}

func (r *trial) acquire(t *thread, s *kernel.Stmt) {
	named := r.lookup(t.top().env, s.Args[0])
	x := r.read(t, named, s.Args[0])
	if x == nil {
		return
	}
	if x.more().holder != nil && x.holder != t {
		r.block(t, x, s.Args[0])
		return
	}
	taken := heldLock{x, lockName(named, s), t.now()}
	if x.holder == nil && !t.unordered {
		r.advance(t, nil)
		for _, outer := range t.held {
			repeats := func(n nesting) bool { return n.outer.lock == outer.lock && n.inner.lock == x && n.event.thread == t }
			if len(r.nestings) < mostNestings && !slices.ContainsFunc(r.nestings, repeats) {
				r.nestings = append(r.nestings, nesting{outer, taken, slices.Clone(t.held), t.event})
			}
		}
	}
	x.holder, t.held = t, append(t.held, taken)
	r.enter(t, s.Body).within = s
}

func lockName(x *term, s *kernel.Stmt) string {
	name := cmp.Or(nameOf(x.variable), nameOf(s.Args[0]))
	if def := s.Args[0].Def; name == "" && def != nil && def.Op == kernel.Select {
		return def.At.Text()
	}
	if deref(x).kind == object {
		return "the lock of " + cmp.Or(name, "an object")
	}
	return cmp.Or(name, "a lock")
}

func (r *trial) release(t *thread) {
	x := t.held[len(t.held)-1].lock
	if t.held = t.held[:len(t.held)-1]; !holds(t.held, x) {
		x.holder = nil
		r.wake(x)
	}
}

func holds(held []heldLock, x *term) bool {
	return slices.ContainsFunc(held, func(h heldLock) bool { return h.lock == x })
}

// diagnoseLockOrder reports each ring of nestings that could all be under way at once.
func (r *trial) diagnoseLockOrder() {
	budget := mostSearched
	var extend func(ring []nesting, candidates []nesting) bool
	extend = func(ring []nesting, candidates []nesting) bool {
		last := ring[len(ring)-1]
		if last.inner.lock == ring[0].outer.lock {
			r.reportLockOrder(ring)
			return true
		}
		for _, n := range candidates {
			if n.outer.lock != last.inner.lock || budget <= 0 {
				continue
			}
			budget -= len(ring)
			if !slices.ContainsFunc(ring, func(m nesting) bool { return r.exclusive(m, n) }) && extend(append(ring, n), candidates) {
				return true
			}
		}
		return false
	}
	for i, n := range r.nestings {
		extend([]nesting{n}, r.nestings[i+1:])
	}
}

func (r *trial) exclusive(a, b nesting) bool {
	return slices.ContainsFunc(a.held, func(h heldLock) bool { return holds(b.held, h.lock) }) ||
		r.precedes(a.event, b.event) || r.precedes(b.event, a.event)
}

func (r *trial) reportLockOrder(ring []nesting) {
	fault := Fault{
		Kind:    finding.LockOrder,
		Message: fmt.Sprintf("two threads take %s and %s in opposite orders, so they can deadlock", ring[0].outer.name, ring[0].inner.name),
		Hint:    "take the locks in the same order everywhere, or take one common lock around them",
	}
	if len(ring) > 2 {
		fault.Message = fmt.Sprintf("%d threads each hold a lock and take the next one's, so they can deadlock", len(ring))
	}
	var calls []Note
	for i, n := range ring {
		text := "takes " + n.inner.name + " while holding " + n.outer.name
		fault.Places = append(fault.Places, Note{r.visible(n.inner.when), "one thread " + text})
		calls = append(calls, Note{r.departure(n.inner.when, ring[(i+1)%len(ring)].inner.when.site), "this call " + text})
		if note := (Note{r.visible(n.outer.when), n.outer.name + " is taken here"}); !slices.Contains(fault.Related, note) {
			fault.Related = append(fault.Related, note)
		}
	}
	fault.Places = append(fault.Places, calls...)
	r.add(fault)
}
