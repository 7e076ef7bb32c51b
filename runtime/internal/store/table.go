package store

import "sync/atomic"

// Table is a list that only grows. Readers take no lock; writers must exclude each other.
type Table[T any] struct {
	items atomic.Pointer[[]T]
}

// All returns the items so far.
func (t *Table[T]) All() []T {
	if items := t.items.Load(); items != nil {
		return *items
	}
	return nil
}

// At returns item i.
func (t *Table[T]) At(i int) T { return (*t.items.Load())[i] }

// Add appends an item and returns its index.
func (t *Table[T]) Add(item T) int {
	items := append(t.All(), item)
	t.items.Store(&items)
	return len(items) - 1
}
