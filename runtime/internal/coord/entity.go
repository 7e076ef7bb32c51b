// Package coord holds the state of fact databases, semaphores, mutexes, conditions and
// mailboxes. All of it is in the Oz heap, so a checkpoint of the heap has it too.
//
// An operation never blocks. It succeeds, or queues a waiter and returns Queued. Whoever
// frees what the waiter wants hands it over directly, and binds the waiter's ticket. So
// who gets what depends only on the order of the operations, which is what a recording keeps.
package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

// Queued is the result of an operation that has left its thread waiting. See Finish.
const Queued = heap.NoVar

// absent is in a field that holds nothing. It is also the stamp of one who has seen nothing.
const absent Word = 0

// The fields of every coordinator, after its identity.
const (
	entityLatch   = 1
	entityWaiters = 2 // and the next: the ends of a chain
	entityFields  = 4
)

func newEntity(s *store.Store, sort store.Sort, fields int) Word {
	entity := s.NewBoxed(heap.Header(heap.KindCoordinator, fields, uint32(sort)))
	entity.Init(0, s.NewID())
	for i := 1; i < fields; i++ {
		entity.Init(i, absent)
	}
	return entity
}

// Guardian returns the entity whose latch and gate cover this one. A condition
// shares those of its mutex, since waiting and signalling change both.
func Guardian(entity Word) Word {
	if store.SortOf(entity) == store.Condition {
		return entity.Field(conditionMutex)
	}
	return entity
}

// enter takes the latch for one operation. Each entity has its own: with Store.Guard,
// two busy databases could share a stripe and take turns for no reason.
func enter(entity Word) heap.Latch { return Guardian(entity).Slot(entityLatch).Enter() }

func add(object Word, field, n int) int {
	sum := object.Field(field).Int() + n
	object.Init(field, heap.Int(sum))
	return sum
}

// publish returns the running thread's stamp, for others to come after.
func publish(s *store.Store) Word {
	s.Stamped = s.Stamped || s.Stamp != absent
	return s.Stamp
}

// learn orders the running thread after a stamp.
func learn(s *store.Store, stamp Word) {
	if stamp != absent && s.Seen != nil {
		s.Seen(stamp)
	}
}
