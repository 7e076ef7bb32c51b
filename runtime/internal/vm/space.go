package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// This file is all that the scheduler knows of computation spaces. A thread in one keeps
// the fast loop from binding and allocating, so that step can give each thing its home.

// membership is a thread's place in a space.
type membership struct {
	home           Word    // space.Top for a thread at the top level
	next, previous *Thread // in a ring, in the order of their creation
	choice         choice
	failing        bool // it was held at the gate before it could fail its space
}

// choice is the alternatives that a thread offers. High is 0 unless it is in Call.Choose.
type choice struct {
	low, high int
	made      bool
}

// Space returns the computation space that the thread is in, or space.Top.
func (t *Thread) Space() Word {
	if t.extras == nil {
		return space.Top
	}
	return t.home
}

// Alternatives returns the number of alternatives that a thread is offering: 1 if it only waits for stability.
func (t *Thread) Alternatives() int {
	if t.extras == nil || t.choice.high == 0 {
		return 0
	}
	return t.choice.high - t.choice.low + 1
}

func (e *extras) isDoomed() bool {
	return e.home != space.Top && (e.failing || space.HasFailed(e.home))
}

// restsIn reports whether a wait leaves a space without activity. A timer will end by itself.
func restsIn(wait ring.Wait) bool {
	return wait == ring.OnValue || wait == ring.OnNeed || wait == ring.OnLock
}

// spaces is made on first use.
func (w *worker) spaces() *space.Agent {
	if w.agent == nil {
		w.agent = space.NewAgent(w.Store, spaceHost{w})
	}
	return w.agent
}

// situate has the worker act in a space. Races are not looked for there.
func (w *worker) situate(home Word) {
	w.Situation = space.SituationIn(home)
	if w.fastRegion, w.bindBelow = w.Region, heap.OldAge; w.m.options.GateBindings {
		w.bindBelow = 0
	}
	if w.evaluation == nil {
		w.detector = w.m.detector
	}
	if home != space.Top {
		w.fastRegion, w.bindBelow, w.freshBytes, w.detector = &w.m.noRoom, 0, 0, nil
	}
}

// enrol makes a new thread a member of a space.
func (w *worker) enrol(t *Thread, home Word) { space.Admit(home, func() { w.join(t, home) }) }

// join and part need the space's latch.
func (w *worker) join(t *Thread, home Word) {
	if n := len(w.spareExtras); n > 0 && t.extras == nil {
		t.extras, w.spareExtras = w.spareExtras[n-1], w.spareExtras[:n-1]
		*t.extras = extras{}
	}
	if t.extra().home = home; w.m.firstMember(home) == nil {
		t.next, t.previous = t, t
		space.Members(home).Init(heap.Int(t.Index() + 1))
		return
	}
	t.next = w.m.firstMember(home)
	t.previous = t.next.previous
	t.previous.next, t.next.previous = t, t
}

func (w *worker) part(t *Thread) {
	t.previous.next, t.next.previous = t.next, t.previous
	if t.next == t {
		space.Members(t.home).Init(0)
	} else if w.m.firstMember(t.home) == t {
		space.Members(t.home).Init(heap.Int(t.next.Index() + 1))
	}
	if len(w.spareExtras) < slabThreads {
		w.spareExtras = append(w.spareExtras, t.extras)
	}
}

func (m *Machine) firstMember(home Word) *Thread {
	if first := space.Members(home).Peek().Int(); first != 0 {
		return m.threads.at(uint64(first - 1))
	}
	return nil
}

// nextMember returns the member after t, or nil.
func (m *Machine) nextMember(t *Thread) *Thread {
	if t.next == m.firstMember(t.home) {
		return nil
	}
	return t.next
}

// Members appends the threads of a space. A stable one has none.
func (world *World) Members(threads []*Thread, home Word) []*Thread {
	for t := world.Machine.firstMember(home); t != nil; t = world.Machine.nextMember(t) {
		threads = append(threads, t)
	}
	return threads
}

// ReadAs dereferences w as a thread would, so that it shows what the thread's space has bound. T may be nil.
func (world *World) ReadAs(t *Thread, w Word) Word {
	if t != nil {
		defer func(outer store.Situation) { world.Situation = outer }(world.Situation)
		world.Situation = space.SituationIn(t.Space())
	}
	return world.Read(w)
}

// deactivate counts one thread less in a space, after first. Those around it may then come to rest too.
func (w *worker) deactivate(home Word, first func()) {
	for ; home != space.Top; first = nil {
		home = w.spaces().Deactivate(home, first)
		w.wakeAll()
	}
}

// parkIn follows the blocking of a member, whose ticket is out.
func (w *worker) parkIn(home, ticket Word, wait ring.Wait) {
	if space.HasFailed(home) {
		if t := w.m.threads.claim(ticket); t != nil {
			w.ready(t)
		}
	}
	if restsIn(wait) {
		w.deactivate(home, nil)
	}
}

// localize turns the variables that the running thread is about to wait for into its space's own.
// It reports false if that space has bound one, so that the instruction must be tried again.
func (w *worker) localize(variables []Word) bool {
	for i, v := range variables {
		if variables[i] = w.Localize(v); !variables[i].IsRef() {
			w.budget--
			w.reviseArguments()
			return false
		}
	}
	return true
}

// follow brings the change of an outer variable down to a space.
func (w *worker) follow(tie Word) {
	change, found := w.spaces().Follow(tie)
	if !found {
		return
	}
	outer, stamp := w.Situation, w.Stamp
	w.Situation, w.Stamp = space.SituationIn(change.Space), 0
	var outcome store.Outcome
	if change.Narrowed == domain.Empty {
		outcome, _, _ = w.Unify(change.Proxy, change.Outer)
	} else {
		outcome = w.Tell(w.Localize(change.Proxy), change.Narrowed)
	}
	switch holds := w.propagate(); {
	case outcome == store.Clashed || !holds:
		w.spaces().Kill(change.Space)
	case outcome == store.Blocked:
		w.startHelper("Value.=", change.Proxy, change.Outer)
	}
	w.wakeAll()
	w.deactivate(change.Space, nil)
	w.Situation, w.Stamp = outer, stamp
}
