package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// controls is what only a thread that has been named by Thread.this needs.
// Others change it only while the world is stopped.
type controls struct {
	handle    Word
	injected  []Word
	suspended bool
}

func (c *controls) pending() bool { return c != nil && (c.suspended || len(c.injected) > 0) }

// The fields of a thread's handle.
const (
	handleNumber = 0
	handleIndex  = 1
)

// ThreadHandle returns the Oz value that stands for the calling thread.
func (c *Call) ThreadHandle() Word {
	t := c.w.thread
	if c.w.controlsOf(t).handle == none {
		t.handle = c.NewObject(heap.KindThread, heap.Int(int64(t.Number)), heap.Int(int(t.index)))
	}
	return t.handle
}

// HandleNumber returns the number of the thread that a handle stands for.
func HandleNumber(handle Word) uint64 { return uint64(handle.Field(handleNumber).Int()) }

// ThreadOf returns the thread that a handle stands for, or nil if it has ended.
func (world *World) ThreadOf(handle Word) *Thread {
	if t := world.ThreadAt(handle.Field(handleIndex).Int()); t.Number == HandleNumber(handle) {
		return t
	}
	return nil
}

// Suspended reports whether the thread has been suspended and not resumed.
func (t *Thread) Suspended() bool { return t.controls != nil && t.suspended }

// Injected returns the exceptions that the thread will raise when it next runs.
func (t *Thread) Injected() []Word {
	if t.controls == nil {
		return nil
	}
	return t.injected
}

// Suspend keeps a thread from running until it is resumed.
func (world *World) Suspend(t *Thread) { world.w.controlsOf(t).suspended = true }

// Resume undoes Suspend.
func (world *World) Resume(t *Thread) {
	if world.w.controlsOf(t).suspended = false; t.Blocked() == ring.OnResume {
		world.interrupt(t)
	}
}

// Inject raises an exception in a thread, wherever it is.
func (world *World) Inject(t *Thread, exception Word) {
	c := world.w.controlsOf(t)
	if c.injected = append(c.injected, exception); t.Blocked() != ring.OnTurn {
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

func (w *worker) controlsOf(t *Thread) *controls {
	if t.controls == nil {
		t.controls = &controls{handle: none}
	}
	w.touch(t)
	return t.controls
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
	world.w.ready(t)
}

// obeyControls suspends the running thread or raises what was injected into it.
// It reports whether the thread keeps its turn.
func (w *worker) obeyControls() bool {
	t := w.thread
	if !t.pending() {
		return true
	}
	w.declineLock()
	if t.suspended {
		w.stopFor(ring.OnResume)
	} else {
		t.finish = nil
		w.raise(t.injected[0])
		t.injected = t.injected[1:]
	}
	return w.stop == goesOn || w.handleStop()
}
