package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineList defines the few parts of List that neither call back nor walk a stream.
func (r registry) defineList() {
	r.fun("List.make", func(c *vm.Call) Word { return unboundList(c, heap.Nil) }, store.Int)
	r.fun("List.withTail", func(c *vm.Call) Word { return unboundList(c, c.Args[1]) }, store.Int, store.Any)
	r.backing("Boot.listToRecord", "List.toRecord", listToRecord, store.Literal, store.List)
	r.backing("Boot.listToTuple", "List.toTuple", func(c *vm.Call) Word {
		return c.Tuple(c.Args[0], c.Items(1)...)
	}, store.Literal, store.List)
}

// unboundList puts as many variables as the first argument says in front of tail.
func unboundList(c *vm.Call, tail Word) Word {
	n := clamped(c.Args[0])
	switch {
	case n < 0:
		return c.TypeError(0, "non-negative int")
	case !c.Fits(3 * n): // a pair and a variable each
		return heap.Stopped
	}
	for range n {
		tail = c.Cons(c.NewVar(), tail)
	}
	return tail
}

func listToRecord(c *vm.Call) Word {
	entries, ok := pairsIn(c, 1)
	if !ok {
		return heap.Stopped
	}
	return distinctRecord(c, entries)
}
