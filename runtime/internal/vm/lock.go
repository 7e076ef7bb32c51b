package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A lock's state names its holder, with one more bit that is set while it may
// have waiters. Without them, entering and leaving are one compare-and-swap each.
// With them, the lock passes straight to the longest waiter, under its Guard.
// Its depth is 0 until the new holder has run.
const contended = Word(1 << 3)

func heldBy(t *Thread) Word { return heap.Int(int(t.index+1) << 1) }

// LockHolder returns the thread that holds a lock, or nil.
func (world *World) LockHolder(lock Word) *Thread {
	state := lock.Field(store.LockState)
	if state == 0 {
		return nil
	}
	return world.ThreadAt(state.Int()>>1 - 1)
}

func (w *worker) acquire(lock Word) bool {
	me, state := heldBy(w.thread), lock.Slot(store.LockState)
	if state.Load()&^contended != me {
		if w.Depth != 0 && !w.owns(lock) || !w.gate(code.Locks, lock, unit) {
			return false
		}
		if state.Load() != 0 || !state.CompareAndSwap(0, me) {
			w.stopFor(ring.OnLock, lock)
			return false
		}
	}
	depth := lock.Field(store.LockDepth)
	lock.Init(store.LockDepth, depth+heap.Int(1))
	w.thread.countLock(1)
	if depth == 0 {
		w.now = max(w.now, int64(lock.Field(store.LockReleasedAt).Int())) // the last holder's clock may be ahead
		w.emit(ring.LockAcquired, w.thread, uint64(store.IDOf(lock)), 0)
		w.touched(lock, unit)
		if w.detector != nil {
			w.detector.Acquire(w.Store, w.thread.order(), lock, w.actor())
		}
	}
	return true
}

func (w *worker) release(lock Word) bool {
	depth := lock.Field(store.LockDepth) - heap.Int(1)
	if depth == 0 && !w.gate(code.Unlocks, lock, unit) {
		return false
	}
	w.thread.countLock(-1)
	if lock.Init(store.LockDepth, depth); depth == 0 {
		w.emit(ring.LockReleased, w.thread, uint64(store.IDOf(lock)), 0)
		lock.Init(store.LockReleasedAt, heap.Int(w.now))
		if w.detector != nil {
			w.detector.Release(w.thread.order(), lock)
		}
		w.passOn(lock)
	}
	return true
}

// declineLock gives up a lock that was passed to the running thread just before it was interrupted.
func (w *worker) declineLock() {
	t := w.thread
	if lock := t.waitOn; lock.Is(heap.KindLock) &&
		lock.Field(store.LockState)&^contended == heldBy(t) && lock.Field(store.LockDepth) == 0 {
		w.passOn(lock)
	}
	t.waitOn = none
}

func (w *worker) passOn(lock Word) {
	state := lock.Slot(store.LockState)
	if state.CompareAndSwap(heldBy(w.thread), 0) {
		return
	}
	guard := w.Guard(lock)
	guard.Lock()
	defer guard.Unlock()
	for {
		front := lock.Field(store.LockFront)
		if front == heap.Nil {
			for back := w.Exchange(lock, store.LockBack, heap.Nil); back != heap.Nil; back = back.Tail() {
				front = w.Cons(back.Head(), front)
			}
		}
		if front == heap.Nil {
			state.Swap(0)
			return
		}
		w.Set(lock, store.LockFront, front.Tail())
		if next := w.m.threads.claim(front.Head()); next != nil {
			state.Swap(heldBy(next) | contended)
			// A releaser that went on would queue for the lock again, and the convoy would never end.
			w.readyConsumer(next)
			w.yield = w.yield || w.m.passesMessages()
			return
		}
	}
}

// joinLockQueue reports false if the lock has become free.
func (w *worker) joinLockQueue(lock, ticket Word) bool {
	guard := w.Guard(lock)
	guard.Lock()
	defer guard.Unlock()
	for state := lock.Slot(store.LockState); ; {
		held := state.Load()
		if held == 0 {
			return false
		}
		if state.CompareAndSwap(held, held|contended) {
			w.Set(lock, store.LockBack, w.Cons(ticket, lock.Field(store.LockBack)))
			return true
		}
	}
}
