package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// Coordinate runs an operation of package coord as one step, and gives it the thread's handle.
// If that queues the thread, the builtin blocks. When it is run again it comes here
// for the result, which is no further step: who gets what was settled by the giver's.
func (c *Call) Coordinate(entity Word, operation func(me Word) Word) Word {
	me := c.ThreadHandle()
	if !coord.IsWaiting(me) {
		if !c.w.gate(code.Coordinates, coord.Guardian(entity), hazard.Whole) {
			return heap.Stopped
		}
		if result := operation(me); result != coord.Queued {
			return result
		}
		c.w.passing.Counts = true
	}
	return c.finishWait(me)
}

// Join waits for the end of another thread.
func (c *Call) Join(other Word) Word {
	me := c.ThreadHandle()
	if !coord.IsWaiting(me) {
		coord.Join(c.Store, me, other)
	}
	return c.finishWait(me)
}

func (c *Call) finishWait(me Word) Word {
	result, done := coord.Finish(c.Store, me)
	if !done {
		return c.Wait(result)
	}
	return result
}

// Entered notes that the thread has got a mutex, with a call that could have waited or not.
func (c *Call) Entered(mutex Word, couldWait bool) {
	coord.Entered(c.Store, c.ThreadHandle(), mutex)
	if w := c.w; w.detector != nil {
		acquire := w.detector.AcquireAtOnce
		if couldWait {
			acquire = w.detector.Acquire
		}
		acquire(w.Store, w.thread.order(), mutex, w.actor())
		w.Stamp = w.thread.stamp()
	}
}

// Leaving notes that the thread is about to free a mutex.
func (c *Call) Leaving(mutex Word) {
	if w := c.w; w.detector != nil {
		w.detector.Release(w.thread.order(), mutex)
	}
}

// Handle returns the Oz value that stands for the thread, if it has ever needed one.
func (t *Thread) Handle() (handle Word, found bool) {
	if t.extras == nil {
		return 0, false
	}
	return t.handle, t.handle != 0
}

// withdraw takes the running thread out of a queue, just before an injected exception is raised.
// No instruction lies between the two, so nothing that it was handed can be lost.
func (w *worker) withdraw() {
	if me, found := w.thread.Handle(); found {
		coord.Withdraw(w.Store, me)
		w.wakeAll()
	}
}

// releaseJoiners is called as the running thread ends.
func (w *worker) releaseJoiners() {
	if me, found := w.thread.Handle(); found {
		w.Stamp = w.thread.stamp()
		coord.End(w.Store, me)
		w.Stamp = 0
		w.wakeAll()
	}
}
