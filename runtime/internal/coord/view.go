package coord

import (
	"iter"
	"slices"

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
	// Walks says that it is the lazy computation of a list of facts.
	Walks bool
}

// WaitOf returns a thread's wait, unless it has none or has been served.
func WaitOf(thread Word) (Wait, bool) {
	waiter := thread.Field(threadWaiter)
	if waiter == absent || !store.Deref(waiter.Field(waiterTicket)).IsRef() {
		return Wait{}, false
	}
	w := Request(thread)
	if waiter.Field(waiterState) == signalled {
		w.Entity = Guardian(w.Entity)
	}
	if store.SortOf(w.Entity) == store.Mutex {
		w.On = w.Entity.Field(mutexHolder)
	}
	return w, true
}

// Request is the part of a waiting thread's Wait that never changes, which it can read while others run.
func Request(thread Word) Wait {
	waiter := thread.Field(threadWaiter)
	wish := waiter.Field(waiterWish)
	w := Wait{Entity: waiter.Field(waiterEntity), Site: uint32(waiter.Field(waiterSite).Int())}
	switch store.SortOf(w.Entity) {
	case store.Facts:
		w.Pattern, w.Site = wish.Field(queryPattern), uint32(wish.Field(querySite).Int())
		w.Walks = wish.Field(queryWalks) == heap.True
		w.Serves = w.Walks || Openness(wish.Field(queryOpenness).Int()) != Ground
	case store.Inbox:
		w.Serves = true
	case store.Outbox:
		w.On, w.Serves = w.Entity.Field(boxOwner), wish == heap.False
	case store.Semaphore, store.Mutex, store.Condition:
	default:
		w.On = w.Entity
	}
	return w
}

// Held returns the mutexes that a thread holds, the latest first.
func Held(thread Word) []Word {
	held, _ := store.AppendItems(nil, thread.Field(threadHeld))
	return held
}

// NamedInUse returns the named semaphores that a thread has acquired and not released since, apart from one that it waits for.
func NamedInUse(thread Word) []Word {
	used, _ := store.AppendItems(nil, thread.Field(threadNamed))
	wait, _ := WaitOf(thread)
	return slices.DeleteFunc(used, func(semaphore Word) bool { return semaphore == wait.Entity })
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
		return waiter.Field(waiterWish).Field(queryMatch)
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

// Item is a fact in a database, or a message in a mailbox.
type Item struct {
	node   Word
	isFact bool
}

// Value returns the message, or makes the fact's term.
func (i Item) Value(s *store.Store) Word {
	if i.isFact {
		return termOf(s, i.node)
	}
	return i.node.Field(messageValue)
}

// Parts returns the values that the item is made of, without allocating. They must not be changed.
func (i Item) Parts() []Word {
	if i.isFact {
		return i.node.Slot(factParts).Words(i.node.Size() - factParts)
	}
	return i.node.Slot(messageValue).Words(1)
}

// Contents yields the items of a database or a mailbox, in order.
func Contents(entity Word) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		nodes, sort := messagesOf(entity), store.SortOf(entity)
		isFact := sort == store.Facts
		if isFact {
			nodes = allFacts(entity)
		} else if sort != store.Inbox && sort != store.Outbox {
			return
		}
		for node := range nodes.all() {
			if (!isFact || node.Field(factState) == present) && !yield(Item{node, isFact}) {
				return
			}
		}
	}
}
