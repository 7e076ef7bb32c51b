package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// The fields of a waiter, after its two links.
const (
	waiterThread = iota + 2
	waiterEntity
	waiterTicket // bound once it has been served
	waiterSite
	waiterState
	waiterWish  // a query for a fact, or true for a message that is a reply
	waiterValue // what it was served
	waiterStamp
	waiterFields
)

// The states of a waiter.
const (
	queued    = absent
	signalled = Word(1 << 3) // moved from a condition's queue to its mutex's
	served    = Word(2 << 3)
)

func waitersOf(entity Word) chain { return chain{entity, entityWaiters, 0} }

func newWaiter(s *store.Store, me, entity, ticket Word) Word {
	waiter := s.NewFilled(heap.KindVector, waiterFields, absent)
	waiter.Init(waiterThread, me)
	waiter.Init(waiterEntity, entity)
	waiter.Init(waiterTicket, ticket)
	waiter.Init(waiterSite, heap.Int(int(s.Site)))
	s.Set(me, threadWaiter, waiter)
	return waiter
}

func enqueue(s *store.Store, me, entity, wish Word) Word {
	waiter := newWaiter(s, me, entity, s.NewReadOnly())
	waiter.Init(waiterWish, wish)
	waitersOf(entity).push(s, waiter)
	return Queued
}

// serve takes a waiter off an entity's queue and wakes it. The ticket carries no stamp of
// its own: a mutex must not order its holders in the search for lock-order inversions.
func serve(s *store.Store, entity, waiter, value, stamp Word) {
	waitersOf(entity).remove(s, waiter)
	s.Set(waiter, waiterState, served)
	s.Set(waiter, waiterValue, value)
	s.Set(waiter, waiterStamp, stamp)
	own := s.Stamp
	s.Stamp = absent
	s.Fill(waiter.Field(waiterTicket), heap.Unit)
	s.Stamp = own
}

// IsWaiting reports whether a thread has an operation to finish.
func IsWaiting(me Word) bool { return me.Field(threadWaiter) != absent }

// Finish returns the result of the operation that returned Queued, or if done is false, the variable to wait for.
func Finish(s *store.Store, me Word) (result Word, done bool) {
	waiter := me.Field(threadWaiter)
	if ticket := s.Read(waiter.Field(waiterTicket)); ticket.IsRef() {
		return ticket, false
	}
	s.Set(me, threadWaiter, absent)
	learn(s, waiter.Field(waiterStamp))
	switch value := waiter.Field(waiterValue); store.SortOf(waiter.Field(waiterEntity)) {
	case store.Facts:
		return answer(s, waiter.Field(waiterWish), value), true
	case store.Inbox, store.Outbox:
		return value.Field(messageValue), true
	default:
		return heap.None, true
	}
}

// Withdraw ends a thread's operation early, if it is in one. What it was served goes to the next in line.
func Withdraw(s *store.Store, me Word) {
	waiter := s.Exchange(me, threadWaiter, absent)
	if waiter == absent || waiter.Field(waiterEntity).Is(heap.KindThread) {
		return
	}
	entity := waiter.Field(waiterEntity)
	defer enter(entity).Leave()
	switch sort, value := store.SortOf(entity), waiter.Field(waiterValue); {
	case sort == store.Condition:
		leaveCondition(s, entity, waiter)
	case waiter.Field(waiterState) == queued:
		waitersOf(entity).remove(s, waiter)
	case sort == store.Semaphore:
		setPermits(s, entity, entity.Field(semaphorePermits).Int()+1)
	case sort == store.Mutex:
		passOn(s, entity)
	case sort != store.Facts:
		deliver(s, entity, value)
	case value != absent && waiter.Field(waiterWish).Field(queryTakes) == heap.True:
		insert(s, entity, value)
	}
}
