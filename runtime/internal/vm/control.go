package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func (e *extras) pending() bool {
	return e != nil && (e.raising != 0 || e.suspended || len(e.injected) > 0 || e.isDoomed())
}

// ThreadHandle returns the Oz value that stands for the calling thread.
func (c *Call) ThreadHandle() Word {
	t := c.w.thread
	if t.extra().handle == 0 {
		t.handle = coord.NewThread(c.Store, t.Number, t.index, t.Entry)
		t.handle.Addr().Init(store.WithDepth(t.handle.Header(), c.Depth))
	}
	return t.handle
}

// HandleNumber returns the number of the thread that a handle stands for.
func HandleNumber(handle Word) uint64 { return uint64(handle.Field(coord.ThreadNumber).Int()) }

// ThreadOf returns the thread that a handle stands for, or nil if it has ended.
func (world *World) ThreadOf(handle Word) *Thread {
	if t := world.ThreadAt(handle.Field(coord.ThreadIndex).Int()); t.Number == HandleNumber(handle) {
		return t
	}
	return nil
}

// Suspended reports whether the thread has been suspended and not resumed.
func (t *Thread) Suspended() bool { return t.extras != nil && t.suspended }

// Injected returns the exceptions that the thread will raise when it next runs.
func (t *Thread) Injected() []Word {
	if t.extras == nil {
		return nil
	}
	return t.injected
}

// Suspend keeps a thread from running until it is resumed.
func (world *World) Suspend(t *Thread) { t.extra().suspended = true }

// Resume undoes Suspend.
func (world *World) Resume(t *Thread) {
	if t.extra().suspended = false; t.Blocked() == ring.OnResume {
		world.interrupt(t)
	}
}

// Inject raises an exception in a thread, wherever it is.
func (world *World) Inject(t *Thread, exception Word) {
	world.w.touch(t)
	if t.extra().injected = append(t.Injected(), exception); t.Blocked() != ring.OnTurn {
		world.interrupt(t)
	}
}

// Terminate injects the exception that ends a thread silently, running its `finally` clauses.
func (world *World) Terminate(t *Thread) {
	world.Inject(t, world.w.exception("system", world.Term("kernel", world.Atom("terminate"))))
}

func (w *worker) isTermination(exception Word) bool {
	for _, label := range []string{"system", "kernel"} {
		if exception = store.Deref(exception); !exception.IsRecord() || w.Label(exception) != w.Atom(label) {
			return false
		}
		exception, _ = w.Select(exception, heap.Int(1))
	}
	return store.Deref(exception) == w.Atom("terminate")
}

// interrupt ends a thread's wait early.
func (world *World) interrupt(t *Thread) {
	wait := t.Blocked()
	if wait == 0 {
		return
	}
	if m := world.Machine; wait == ring.OnInput {
		m.mu.Lock()
		m.inputs--
		m.mu.Unlock()
	}
	t.status.Add(1)
	world.w.readyBecause(t, ring.Interrupted)
}

// obeyControls suspends the running thread or raises what was injected into it.
// It reports whether the thread keeps its turn.
func (w *worker) obeyControls() bool {
	t := w.thread
	if t.extra().isDoomed() {
		w.fail()
		return w.proceeds()
	}
	lands := t.suspended || t.raising == 0
	if w.guide != nil {
		lands = w.landsHere()
	}
	if w.sequencer != nil {
		w.locate()
	}
	if lands && !w.gate(code.Interrupts, none, none) {
		return w.proceeds()
	}
	w.declineLock()
	switch raising := t.raising; {
	case !lands:
		t.raising, t.passed = 0, false
		w.throw(raising.Head(), raising.Tail())
	case t.suspended:
		w.stopFor(ring.OnResume)
	case len(t.injected) > 0:
		t.finish, t.passed = nil, false
		w.withdraw()
		w.raise(t.injected[0])
		t.injected = t.injected[1:]
	default:
		w.passing.Departure = "nothing has interrupted it"
	}
	return w.proceeds()
}
