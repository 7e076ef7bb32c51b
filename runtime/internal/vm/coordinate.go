package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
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
		return c.WaitQuiet(result) // which also keeps it off the path of plain waits; see emitQueued
	}
	return result
}

// emitQueued records that the running thread blocks, if that is in a coordinator's queue or a join.
func (w *worker) emitQueued() (queued bool) {
	me, found := w.thread.Handle()
	if !found || !coord.IsWaiting(me) {
		return false
	}
	wait := coord.Request(me)
	id, reason := uint64(store.IDOf(wait.Entity)), reasonFor(wait)
	if wait.On != 0 {
		id = HandleNumber(wait.On)*(store.MaxSite+1) | uint64(wait.On.Field(coord.ThreadEntry).Int())
	} else if wait.Serves && !w.thread.TopLevel {
		reason |= ring.Serving
	}
	// A lazy list of facts waits where it was asked for, and not where it is needed.
	w.Site, wait.Site = wait.Site, w.Site
	w.emit(ring.ThreadBlocked, w.thread, id, uint64(reason))
	w.Site = wait.Site
	return true
}

func reasonFor(wait coord.Wait) ring.Wait {
	return [...]ring.Wait{
		0: ring.OnEnd, store.Facts: ring.OnFact, store.Semaphore: ring.OnPermit, store.Mutex: ring.OnLock,
		store.Condition: ring.OnSignal, store.Inbox: ring.OnInbox, store.Outbox: ring.OnOutbox,
	}[store.SortOf(wait.Entity)]
}

// Entered notes that the thread has got a mutex, with a call that could have waited or not.
func (c *Call) Entered(mutex Word, couldWait bool) {
	w := c.w
	coord.Entered(c.Store, c.ThreadHandle(), mutex)
	w.now = max(w.now, coord.ReleasedAt(mutex)) // the last holder's clock may be ahead
	w.emit(ring.LockAcquired, w.thread, uint64(store.IDOf(mutex)), 0)
	if w.detector != nil {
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
	w := c.w
	w.emit(ring.LockReleased, w.thread, uint64(store.IDOf(mutex)), 0)
	coord.SetReleasedAt(mutex, w.now)
	if w.detector != nil {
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
