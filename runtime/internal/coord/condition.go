package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	conditionMutex = entityFields + iota
	// The thread and the site of the last signal, if nobody was waiting for it.
	conditionUnheard
	conditionUnheardSite
	conditionFields
)

// NewCondition makes a condition that belongs to a mutex.
func NewCondition(s *store.Store, mutex Word) Word {
	condition := newEntity(s, store.Condition, conditionFields)
	condition.Init(conditionMutex, mutex)
	return condition
}

// AwaitSignal frees the mutex, which me holds. The wait ends once me has been signalled and holds it again.
func AwaitSignal(s *store.Store, me, condition Word) Word {
	defer enter(condition).Leave()
	unlock(s, me, Guardian(condition))
	return enqueue(s, me, condition, absent)
}

// Signal moves the longest waiter, or all of them, to the queue of the mutex.
func Signal(s *store.Store, me, condition Word, all bool) {
	defer enter(condition).Leave()
	if waitersOf(condition).first() == absent {
		s.Set(condition, conditionUnheard, me)
		s.Set(condition, conditionUnheardSite, heap.Int(int(s.Site)))
		return
	}
	s.Set(condition, conditionUnheard, absent)
	signal(s, condition, all, publish(s))
}

func signal(s *store.Store, condition Word, all bool, stamp Word) {
	mutex := Guardian(condition)
	for waiter := range waitersOf(condition).all() {
		waitersOf(condition).remove(s, waiter)
		s.Set(waiter, waiterState, signalled)
		s.Set(waiter, waiterValue, heap.Bool(all))
		s.Set(waiter, waiterStamp, stamp)
		if waitersOf(mutex).push(s, waiter); !all {
			break
		}
	}
	if mutex.Field(mutexHolder) == absent {
		passOn(s, mutex)
	}
}

// leaveCondition does not take the mutex again, or a deadlocked thread could not be terminated.
func leaveCondition(s *store.Store, condition, waiter Word) {
	mutex := Guardian(condition)
	s.Set(waiter.Field(waiterThread), threadExcused, mutex)
	switch waiter.Field(waiterState) {
	case queued:
		waitersOf(condition).remove(s, waiter)
	case signalled:
		waitersOf(mutex).remove(s, waiter)
	default:
		passOn(s, mutex)
	}
	if signalledAlone := waiter.Field(waiterValue) == heap.False; signalledAlone {
		signal(s, condition, false, waiter.Field(waiterStamp))
	}
}

// Unheard returns who sent a condition's last signal and where, if no thread was waiting then.
func Unheard(condition Word) (thread Word, site uint32, found bool) {
	thread = condition.Field(conditionUnheard)
	return thread, uint32(condition.Field(conditionUnheardSite).Int()), thread != absent
}
