package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// The fields of a thread's handle, which outlives the thread.
const (
	ThreadNumber = iota
	ThreadIndex
	ThreadEntry
	threadEnded // a variable
	threadInbox
	threadOutbox

	// Only the thread itself changes these.
	threadWaiter
	threadHeld    // a list of mutexes, the latest first
	threadExcused // the mutex that it was without when an exception ended its Condition.wait

	threadFields
)

// NewThread makes the handle of a thread.
func NewThread(s *store.Store, number uint64, index, entry uint32) Word {
	thread := s.NewFilled(heap.KindThread, threadFields, absent)
	thread.Init(ThreadNumber, heap.Int(int64(number)))
	thread.Init(ThreadIndex, heap.Int(int(index)))
	thread.Init(ThreadEntry, heap.Int(int(entry)))
	thread.Init(threadEnded, s.NewVar())
	thread.Init(threadHeld, heap.Nil)
	return thread
}

// End lets those who join a thread go on.
func End(s *store.Store, thread Word) { s.Unify(thread.Field(threadEnded), heap.Unit) }

// Join makes me wait for the end of another thread. That is dataflow, and needs no queue.
func Join(s *store.Store, me, other Word) Word {
	newWaiter(s, me, other, other.Field(threadEnded))
	return Queued
}
