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
	threadNamed   // a list of named semaphores; see noteUse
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
	thread.Init(threadNamed, heap.Nil)
	return thread
}

// without returns one of a thread's lists less an entity.
func without(s *store.Store, list, entity Word) Word {
	rest := list
	for rest != heap.Nil && rest.Head() != entity {
		rest = rest.Tail()
	}
	if rest == heap.Nil {
		return list
	}
	var later []Word
	for ; list != rest; list = list.Tail() {
		later = append(later, list.Head())
	}
	return s.ListOnto(later, rest.Tail())
}

// End lets those who join a thread go on.
func End(s *store.Store, thread Word) { s.Unify(thread.Field(threadEnded), heap.Unit) }

// Join makes me wait for the end of another thread. That is dataflow, and needs no queue.
func Join(s *store.Store, me, other Word) Word {
	newWaiter(s, me, other, other.Field(threadEnded))
	return Queued
}
