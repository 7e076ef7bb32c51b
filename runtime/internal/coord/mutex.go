package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	mutexHolder     = entityFields + iota // a thread's handle
	mutexSite                             // where the holder acquired it
	mutexReleasedAt                       // the time of its last release, which orders the events of its holders
	mutexFields
)

// NewMutex makes a free mutex.
func NewMutex(s *store.Store) Word { return newEntity(s, store.Mutex, mutexFields) }

// Holder returns the handle of the thread that holds a mutex, and where it acquired it.
func Holder(mutex Word) (thread Word, site uint32, held bool) {
	thread = mutex.Field(mutexHolder)
	return thread, uint32(mutex.Field(mutexSite).Int()), thread != absent
}

// ReleasedAt returns the time that its last holder gave to SetReleasedAt. Only the holder may call either.
func ReleasedAt(mutex Word) int64 { return int64(mutex.Field(mutexReleasedAt).Int()) }

// SetReleasedAt comes just before a release.
func SetReleasedAt(mutex Word, now int64) { mutex.Init(mutexReleasedAt, heap.Int(now)) }

// Holds reports whether me holds a mutex. While me runs, nobody else can change that.
func Holds(me, mutex Word) bool { return mutex.Field(mutexHolder) == me }

// Lock returns heap.None, or if the mutex is held, Queued or with wait unset heap.False.
// The thread calls Entered once it has the mutex.
func Lock(s *store.Store, me, mutex Word, wait bool) Word {
	defer enter(mutex).Leave()
	switch {
	case mutex.Field(mutexHolder) == absent:
		s.Set(mutex, mutexHolder, me)
		s.Set(mutex, mutexSite, heap.Int(int(s.Site)))
		return heap.None
	case wait:
		return enqueue(s, me, mutex, absent)
	}
	return heap.False
}

// Entered adds a mutex to those that a thread is shown to hold.
func Entered(s *store.Store, me, mutex Word) {
	s.Set(me, threadHeld, s.Cons(mutex, me.Field(threadHeld)))
	Excuse(s, me, mutex)
}

// Excuse reports, once, whether an exception ended a Condition.wait and left me without this
// mutex. Its `finally` cannot know that, and must be allowed to release it.
func Excuse(s *store.Store, me, mutex Word) bool {
	return me.Field(threadExcused) == mutex && s.Exchange(me, threadExcused, absent) == mutex
}

// Unlock frees a mutex that me holds.
func Unlock(s *store.Store, me, mutex Word) {
	defer enter(mutex).Leave()
	unlock(s, me, mutex)
}

func unlock(s *store.Store, me, mutex Word) {
	s.Set(me, threadHeld, without(s, me.Field(threadHeld), mutex))
	passOn(s, mutex)
}

func passOn(s *store.Store, mutex Word) {
	next := waitersOf(mutex).first()
	if next == absent {
		s.Set(mutex, mutexHolder, absent)
		return
	}
	s.Set(mutex, mutexHolder, next.Field(waiterThread))
	s.Set(mutex, mutexSite, next.Field(waiterSite))
	serve(s, mutex, next, next.Field(waiterValue), next.Field(waiterStamp))
}
