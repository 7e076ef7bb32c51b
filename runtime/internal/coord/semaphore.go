package coord

import (
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	semaphorePermits = entityFields + iota
	semaphoreStamp   // of all releases, since permits cannot be told apart
	semaphoreName    // an atom, or absent
	semaphoreFields
)

// NewSemaphore makes a semaphore.
func NewSemaphore(s *store.Store, permits int) Word {
	semaphore := newEntity(s, store.Semaphore, semaphoreFields)
	semaphore.Init(semaphorePermits, heap.Int(permits))
	return semaphore
}

// NewNamedSemaphore makes the semaphore of an atom.
func NewNamedSemaphore(s *store.Store, name Word) Word {
	semaphore := NewSemaphore(s, 1)
	semaphore.Init(semaphoreName, name)
	return semaphore
}

// NameOf returns the atom of a named semaphore.
func NameOf(entity Word) (name Word, named bool) {
	if store.SortOf(entity) != store.Semaphore {
		return absent, false
	}
	return entity.Field(semaphoreName), entity.Field(semaphoreName) != absent
}

// maxNamedInUse keeps an acquire cheap in a thread that never releases. The oldest are forgotten.
const maxNamedInUse = 64

// noteUse keeps the list of the named semaphores that me has acquired, or is acquiring, and has
// not released since. No register need lead to them, so this is how a diagnosis knows who could release one.
func noteUse(s *store.Store, me, semaphore Word, acquires bool) {
	if _, named := NameOf(semaphore); !named {
		return
	}
	used := without(s, me.Field(threadNamed), semaphore)
	if acquires {
		if length, _ := store.ListLength(used, maxNamedInUse); length == maxNamedInUse {
			all, _ := store.AppendItems(nil, used)
			used = s.List(all[:maxNamedInUse/2]...)
		}
		used = s.Cons(semaphore, used)
	}
	s.Set(me, threadNamed, used)
}

// Permits returns the number of free permits.
func Permits(s *store.Store, semaphore Word) int {
	defer enter(semaphore).Leave()
	learn(s, semaphore.Field(semaphoreStamp))
	return semaphore.Field(semaphorePermits).Int()
}

// TakePermit returns heap.None or Queued.
func TakePermit(s *store.Store, me, semaphore Word) Word {
	noteUse(s, me, semaphore, true)
	defer enter(semaphore).Leave()
	if semaphore.Field(semaphorePermits) == heap.Int(0) {
		return enqueue(s, me, semaphore, absent)
	}
	add(semaphore, semaphorePermits, -1)
	learn(s, semaphore.Field(semaphoreStamp))
	return heap.None
}

// GivePermit adds a permit.
func GivePermit(s *store.Store, me, semaphore Word) {
	noteUse(s, me, semaphore, false)
	defer enter(semaphore).Leave()
	setPermits(s, semaphore, semaphore.Field(semaphorePermits).Int()+1)
}

// SetPermits replaces the number of permits. Waiters get theirs out of it.
func SetPermits(s *store.Store, semaphore Word, permits int) {
	defer enter(semaphore).Leave()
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
