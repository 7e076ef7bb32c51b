// Package slab allocates in batches the many small values that die together, such as a tree's nodes.
package slab

// Slab hands out values of T from chunks that grow, so that a one-line input stays small.
// Its zero value is ready to use.
type Slab[T any] struct {
	chunk []T
	used  int
}

// Take returns n zero values, with no room for more.
func (s *Slab[T]) Take(n int) []T {
	if n > len(s.chunk)-s.used {
		s.grow(n)
	}
	s.used += n
	return s.chunk[s.used-n : s.used : s.used]
}

func (s *Slab[T]) grow(n int) {
	const longest = 255 // with the allocator's header, 256 values would spill into its next size
	s.chunk, s.used = make([]T, max(n, min(2*len(s.chunk)+3, longest))), 0
}

// New returns a zero value.
func (s *Slab[T]) New() *T {
	if s.used == len(s.chunk) {
		s.grow(1)
	}
	s.used++
	return &s.chunk[s.used-1]
}

// Recycle hands out the latest chunk again. No value that was taken before may still be in use.
func (s *Slab[T]) Recycle() {
	clear(s.chunk[:s.used])
	s.used = 0
}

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
