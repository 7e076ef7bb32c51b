package coord

import (
	"iter"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// This file is for those who read a stopped machine.

// Wait describes the operation that a thread is blocked in.
type Wait struct {
	// Entity is a coordinator, or the handle of the thread that is joined.
	Entity Word
	Site   uint32
	// On, unless 0, is the handle of the only thread that can end the wait.
	On Word
	// Pattern is that of a wait for a fact.
	Pattern Word
	// Serves says that it waits for whatever comes next, as a server does, and not for something that it needs.
	Serves bool
}

// WaitOf returns a thread's wait, unless it has none or has been served.
func WaitOf(thread Word) (Wait, bool) {
	waiter := thread.Field(threadWaiter)
	if waiter == absent || !store.Deref(waiter.Field(waiterTicket)).IsRef() {
		return Wait{}, false
	}
	wish := waiter.Field(waiterWish)
	w := Wait{Entity: waiter.Field(waiterEntity), Site: uint32(waiter.Field(waiterSite).Int())}
	if waiter.Field(waiterState) == signalled {
		w.Entity = Guardian(w.Entity)
	}
	switch store.SortOf(w.Entity) {
	case store.Facts:
		w.Pattern, w.Site = wish.Field(queryPattern), uint32(wish.Field(querySite).Int())
		w.Serves = wish.Field(queryGround) == heap.False
	case store.Mutex:
		w.On = w.Entity.Field(mutexHolder)
	case store.Inbox:
		w.Serves = true
	case store.Outbox:
		w.On, w.Serves = w.Entity.Field(boxOwner), wish == heap.False
	case store.Semaphore, store.Condition:
	default:
		w.On = w.Entity
	}
	return w, true
}

// Held returns the mutexes that a thread holds, the latest first.
func Held(thread Word) []Word {
	held, _ := store.AppendItems(nil, thread.Field(threadHeld))
	return held
}

// Boxes returns those of a thread's mailboxes that have been used.
func Boxes(thread Word) (boxes []Word) {
	for _, field := range []int{threadInbox, threadOutbox} {
		if box := thread.Field(field); box != absent {
			boxes = append(boxes, box)
		}
	}
	return boxes
}

// InHand returns the fact or the message that a thread has been served and has yet to pick up, or 0.
func InHand(thread Word) Word {
	waiter := thread.Field(threadWaiter)
	if waiter == absent || !waiter.Field(waiterValue).IsObject() {
		return absent
	}
	if store.SortOf(waiter.Field(waiterEntity)) == store.Facts {
		return waiter.Field(waiterValue).Field(factTerm)
	}
	return waiter.Field(waiterValue).Field(messageValue)
}

// Waiters yields the handle and the ticket of each thread in a coordinator's queue.
func Waiters(entity Word) iter.Seq2[Word, Word] {
	return func(yield func(thread, ticket Word) bool) {
		for waiter := range waitersOf(entity).all() {
			if !yield(waiter.Field(waiterThread), waiter.Field(waiterTicket)) {
				return
			}
		}
	}
}

// Contents yields the facts in a database or the messages in a mailbox, in order.
func Contents(entity Word) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		nodes, field := messagesOf(entity), messageValue
		if sort := store.SortOf(entity); sort == store.Facts {
			nodes, field = allFacts(entity), factTerm
		} else if sort != store.Inbox && sort != store.Outbox {
			return
		}
		for node := range nodes.all() {
			if !yield(node.Field(field)) {
				return
			}
		}
	}
}
