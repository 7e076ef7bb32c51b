// Package slab allocates in batches the many small values that die together, such as a tree's nodes.
package slab

// Slab hands out values of T from chunks that grow, so that a one-line input stays small.
// Its zero value is ready to use.
type Slab[T any] struct {
	free  []T
	chunk int
}

// Take returns n zero values, with no room for more.
func (s *Slab[T]) Take(n int) []T {
	if n > len(s.free) {
		s.chunk = min(2*s.chunk+4, 256)
		s.free = make([]T, max(n, s.chunk))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// New returns a zero value.
func (s *Slab[T]) New() *T { return &s.Take(1)[0] }

// Of returns a copy of a value.
func (s *Slab[T]) Of(value T) *T {
	p := s.New()
	*p = value
	return p
}

// CopyOf returns a copy of some values, or nil if there are none.
func (s *Slab[T]) CopyOf(values []T) []T {
	if len(values) == 0 {
		return nil
	}
	taken := s.Take(len(values))
	copy(taken, values)
	return taken
}

// Append is the built-in append, but takes a list's first n places from the slab.
func (s *Slab[T]) Append(list []T, n int, value T) []T {
	if list == nil {
		list = s.Take(n)[:0]
	}
	return append(list, value)
}
