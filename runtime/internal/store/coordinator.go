package store

import "github.com/oztools/oztools/runtime/internal/heap"

// Sort tells coordinators apart. Package coord has their layouts.
type Sort uint32

// The sorts. No program sees a mailbox, which it names by its thread.
const (
	Facts Sort = iota + 1
	Semaphore
	Mutex
	Condition
	Inbox
	Outbox
)

// SortOf returns the sort of a dereferenced word, or 0 if it is no coordinator.
func SortOf(w Word) Sort {
	if !w.Is(heap.KindCoordinator) {
		return 0
	}
	return Sort(w.Header().HeaderAux())
}

// String returns the name that Oz gives the type.
func (s Sort) String() string {
	return [...]string{"", "facts", "semaphore", "mutex", "condition", "mailbox", "mailbox"}[s]
}

// Module returns the name of the module that works on the sort.
func (s Sort) Module() string {
	return [...]string{"", "Facts", "Semaphore", "Mutex", "Condition", "Mailbox", "Mailbox"}[s]
}
