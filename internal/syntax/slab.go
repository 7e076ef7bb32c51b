package syntax

import "math/big"

// nodeSlabs allocates the commonest nodes in batches. They all die with the tree.
type nodeSlabs struct {
	vars     slab[Var]
	atoms    slab[Atom]
	ints     slab[Int]
	numbers  slab[big.Int]
	calls    slab[Call]
	binaries slab[Binary]
	fields   slab[Field]
	blocks   slab[Block]
	lists    slab[Node]
}

// slab hands out values of T from chunks that grow, so that a one-line input stays small.
type slab[T any] struct {
	free  []T
	chunk int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.chunk = min(2*s.chunk+4, 256)
		s.free = make([]T, max(n, s.chunk))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

func (s *slab[T]) new() *T { return &s.take(1)[0] }

func (s *slab[T]) of(value T) *T {
	p := s.new()
	*p = value
	return p
}

func (s *slab[T]) copyOf(values []T) []T {
	if len(values) == 0 {
		return nil
	}
	taken := s.take(len(values))
	copy(taken, values)
	return taken
}
