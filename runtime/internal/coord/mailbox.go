package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A thread has an inbox that anyone can fill, and an outbox that anyone can empty.
const (
	boxOwner    = entityFields
	boxSent     = entityFields + 1
	boxMessages = entityFields + 2 // and the next: the ends of a chain
	boxFields   = entityFields + 4
)

// The fields of a message, after its two links.
const (
	messageRank = rankField + iota
	messageValue
	messageStamp
)

func messagesOf(box Word) chain { return chain{box, boxMessages, 0} }

// Box returns a thread's inbox or outbox, which the first to ask for it makes.
func Box(s *store.Store, thread Word, sort store.Sort) Word {
	slot := thread.Slot(threadInbox + int(sort-store.Inbox))
	if slot.Load() == absent {
		box := newEntity(s, sort, boxFields)
		box.Init(boxOwner, thread)
		s.Bind(slot, absent, box)
	}
	return slot.Load()
}

// Post puts a value in a mailbox.
func Post(s *store.Store, box, value Word) {
	defer enter(box).Leave()
	deliver(s, box, s.NewObject(heap.KindVector, absent, absent, heap.Int(add(box, boxSent, 1)), value, publish(s)))
}

func deliver(s *store.Store, box, message Word) {
	if waiter := waitersOf(box).first(); waiter != absent {
		serve(s, box, waiter, message, message.Field(messageStamp))
	} else {
		messagesOf(box).insertByRank(s, message)
	}
}

// Fetch returns the oldest value in a mailbox, or Queued. Reply says that me has asked for it.
func Fetch(s *store.Store, me, box Word, reply bool) Word {
	defer enter(box).Leave()
	message := messagesOf(box).first()
	if message == absent {
		return enqueue(s, me, box, heap.Bool(reply))
	}
	messagesOf(box).remove(s, message)
	learn(s, message.Field(messageStamp))
	return message.Field(messageValue)
}
