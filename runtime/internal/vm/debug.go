package vm

import (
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
	Touched(t *Thread, entity, key Word) bool
	// Bound says that a variable given to World.WatchVariable was bound, perhaps to another.
	Bound(t *Thread, watch int) bool
	// Started says that a followed thread has started another, or made a lazy computation start.
	Started(parent, child *Thread, site uint32)
	// Left says that a followed thread is about to block or end.
	Left(t *Thread, ended bool) bool
	// Held is called once the machine has begun to hold. It must not block.
	Held()
}

// Attach gives the machine a debugger, or with nil takes it away.
func (world *World) Attach(debugger Debugger) {
	world.Machine.debugging = debugger != nil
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

// Depth returns the bytes of stack in use up to a frame of t.
func (t *Thread) Depth(f Frame) int { return int(f.fp - t.stackBase()) }

func (t *Thread) isFollowed() bool { return t.extras != nil && t.followed != 0 }

func (w *worker) followsClosely() bool {
	t := w.thread
	return t.extras != nil && int(w.fp-t.stackBase()) <= t.followed
}

// stepsSingly reports whether the next instruction must not go to the fast loop.
func (w *worker) stepsSingly() bool {
	return w.thread.extras != nil && w.thread.passed || w.followsClosely()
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
	if w.debugger != nil {
		w.holdIf(w.debugger.Touched(w.thread, entity, key))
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
func (w *worker) reportWatches() {
	for _, watch := range w.watchesDue {
		w.holdIf(w.debugger != nil && w.debugger.Bound(w.thread, watch))
	}
	w.watchesDue = w.watchesDue[:0]
}

// announce lets the debugger stop at an exception. If it does, the thread raises it when it goes on.
func (w *worker) announce(exception, trace Word) bool {
	var catcher syntaxCatch
	for f := range w.m.framesFrom(w.pc, w.fp) {
		if catcher = catcherAt(f); catcher != noCatch {
			break
		}
	}
	caught, stage := catcher != noCatch, announcedUncaught
	if caught {
		stage = announcedCaught
	}
	if catcher == hiddenCatch || trace.Field(traceAnnounced) >= stage || w.isTermination(exception) {
		return false
	}
	trace.Init(traceAnnounced, stage)
	if !w.holdIf(w.debugger.Raising(w.Store, w.thread, raisedFrom(exception, trace), caught)) {
		return false
	}
	w.thread.extra().raising = w.Cons(exception, trace)
	return true
}

const (
	announcedCaught   Word = 1 << 3
	announcedUncaught Word = 2 << 3
)

type syntaxCatch uint8

const (
	noCatch syntaxCatch = iota
	userCatch
	hiddenCatch // the library's, or that of a loop's `break`
)

func catcherAt(f Frame) syntaxCatch {
	for _, h := range f.Proto.Handlers {
		switch {
		case f.Offset < h.From || f.Offset >= h.To || h.Kind == code.Cleanup:
		case h.Kind == code.Catch && !f.Proto.Library:
			return userCatch
		default:
			return hiddenCatch
		}
	}
	return noCatch
}

// Raising returns the exception that a thread is stopped at, or heap.None.
func (t *Thread) Raising() Word {
	if t.extras == nil || t.raising == 0 {
		return heap.None
	}
	return t.raising.Head()
}
