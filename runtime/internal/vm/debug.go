package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Debugger is told what threads do. Workers call it concurrently, each about the
// thread that it runs. A method that returns true holds the machine there.
type Debugger interface {
	// Before comes before an instruction that has a trap, or that a followed thread is about to run.
	Before(t *Thread, f Frame) bool
	// Raising comes before the stack is unwound.
	Raising(s *store.Store, t *Thread, raised Raised, caught bool) bool
	// Touched follows a write to a location, the entering of a lock or a send to a port.
	Touched(t *Thread, entity, key Word, site uint32) bool
	// Bound says that a variable given to World.WatchVariable was bound, perhaps to another.
	// The thread is nil if a timer bound it.
	Bound(t *Thread, watch int, site uint32) bool
	// Started says that a followed thread has started another, or made a lazy computation start.
	Started(parent, child *Thread, site uint32)
	// Resuming says that a followed thread is about to leave its frames beyond a depth for another component's.
	Resuming(t *Thread, depth int)
	// Packed says that a followed thread is being packed into its stable space, and Unpacked that any thread is back.
	Packed(t *Thread)
	Unpacked(t *Thread)
	// Left says that a followed thread is about to block or end.
	Left(t *Thread, ended bool) bool
	// Held is called once the machine has begun to hold. It must not block.
	Held()
	// WantsNames asks a collection to keep the variables in scope that the program no longer needs.
	WantsNames() bool
}

// Attach gives the machine a debugger, or with nil takes it away.
func (world *World) Attach(debugger Debugger) {
	for _, w := range world.Machine.workers {
		w.debugger = debugger
	}
}

// Hold keeps the workers at their safepoints, and the clock still, until Release.
// They have all arrived once Pause runs its function.
func (m *Machine) Hold() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.held {
		m.held = true
		m.heldAt.Store(int64(m.Now()) + 1)
		m.attention.Store(true)
	}
}

// Held reports whether the machine is held.
func (m *Machine) Held() bool { return m.heldAt.Load() != 0 }

// Release lets the workers go on when the world restarts.
func (world *World) Release() {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.held {
		m.held = false
		m.heldFor.Store(int64(m.sinceStart()) - m.heldAt.Load())
		m.heldAt.Store(0)
		m.work.Broadcast()
	}
}

func (w *worker) holdIf(wanted bool) bool {
	if wanted {
		w.m.Hold()
		w.debugger.Held()
	}
	return wanted
}

// Follow has the debugger see each instruction that t runs with at most depth
// bytes of stack in use. A depth of 0 ends that. Only t's worker may call it while the world runs.
func (t *Thread) Follow(depth int) { t.extra().followed = depth }

// Pass lets t run its next instruction without the debugger hearing of it.
func (t *Thread) Pass() { t.extra().passed = true }

// Retries reports whether t has blocked in its next instruction, and is yet to try it again. It needs a historian.
func (t *Thread) Retries() bool {
	return t.Blocked() != 0 && t.wait != ring.OnTurn ||
		t.waitOn.IsPointer() || t.waitOn == heap.Collected || t.extras != nil && t.finish != nil
}

// Depth returns the bytes of stack in use up to a frame of t.
func (t *Thread) Depth(f Frame) int { return t.depthAt(f.fp) }

func (t *Thread) isFollowed() bool { return t.extras != nil && t.followed != 0 }

func (w *worker) followsClosely() bool {
	t := w.thread
	return t.isFollowed() && t.depthAt(w.fp) <= t.followed
}

// stepsSingly reports whether the next instruction must not go to the fast loop.
func (w *worker) stepsSingly() bool {
	return w.thread.extras != nil && w.thread.passed || w.thread.waitOn != none || w.followsClosely() || w.m.travel.crawls
}

// intercepted reports whether the debugger holds the machine before the next instruction.
// It asks once, however often the instruction then blocks and is tried again.
func (w *worker) intercepted() bool {
	t := w.thread
	if t.extras != nil && t.passed || !code.Instr(w.pc.Peek()).Trapped() && !w.followsClosely() {
		return false
	}
	t.Pass()
	proto := w.m.Program.ProtoOf(w.get(code.FrameProcedure))
	return w.holdIf(w.debugger.Before(t, Frame{Proto: proto, Offset: w.pc.Minus(proto.Entry()), fp: w.fp}))
}

func (w *worker) touched(entity, key Word) {
	if w.debugger != nil || w.evaluation != nil {
		w.reportTouch(entity, key)
	}
}

func (w *worker) reportTouch(entity, key Word) {
	if w.evaluation != nil {
		w.evaluation.Wrote = true
	} else {
		w.holdIf(w.debugger.Touched(w.thread, entity, key, w.Site))
	}
}

// WatchVariable asks for Debugger.Bound when v is bound. It reports false if v is not an unbound variable.
func (world *World) WatchVariable(v Word, watch int) bool {
	// A blocked thread's status is odd, so no thread holds this ticket.
	return v.IsRef() && world.Await(v, store.Ticket(uint64(watch)<<(indexBits+1), false))
}

func (w *worker) reportWatch(ticket Word) {
	if number := store.TicketNumber(ticket); number>>indexBits&1 == 0 {
		w.watchesDue = append(w.watchesDue, int(number>>(indexBits+1)))
	}
}

// reportWatches is apart from reportWatch, which can run under the machine's mutex.
func (w *worker) reportWatches(binder *Thread) {
	for _, watch := range w.watchesDue {
		w.holdIf(w.debugger != nil && w.debugger.Bound(binder, watch, w.Site))
	}
	w.watchesDue = w.watchesDue[:0]
}
