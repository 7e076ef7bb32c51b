package coord

import (
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	semaphorePermits = entityFields + iota
	semaphoreStamp   // of all releases, since permits cannot be told apart
	semaphoreFields
)

// NewSemaphore makes a semaphore.
func NewSemaphore(s *store.Store, permits int) Word {
	semaphore := newEntity(s, store.Semaphore, semaphoreFields)
	semaphore.Init(semaphorePermits, heap.Int(permits))
	return semaphore
}

// Permits returns the number of free permits.
func Permits(s *store.Store, semaphore Word) int {
	defer enter(semaphore).leave()
	learn(s, semaphore.Field(semaphoreStamp))
	return semaphore.Field(semaphorePermits).Int()
}

// TakePermit returns heap.None or Queued.
func TakePermit(s *store.Store, me, semaphore Word) Word {
	defer enter(semaphore).leave()
	if semaphore.Field(semaphorePermits) == heap.Int(0) {
		return enqueue(s, me, semaphore, absent)
	}
	add(semaphore, semaphorePermits, -1)
	learn(s, semaphore.Field(semaphoreStamp))
	return heap.None
}

// GivePermit adds a permit.
func GivePermit(s *store.Store, semaphore Word) {
	defer enter(semaphore).leave()
	setPermits(s, semaphore, semaphore.Field(semaphorePermits).Int()+1)
}

// SetPermits replaces the number of permits. Waiters get theirs out of it.
func SetPermits(s *store.Store, semaphore Word, permits int) {
	defer enter(semaphore).leave()
	setPermits(s, semaphore, permits)
}

func setPermits(s *store.Store, semaphore Word, permits int) {
	stamp := hazard.Join(s, semaphore.Field(semaphoreStamp), publish(s))
	s.Set(semaphore, semaphoreStamp, stamp)
	for waiters := waitersOf(semaphore); permits > 0 && waiters.first() != absent; permits-- {
		serve(s, semaphore, waiters.first(), absent, stamp)
	}
	s.Set(semaphore, semaphorePermits, heap.Int(min(permits, heap.MaxInt)))
}
