package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineDataflow defines the part of Value that waits, needs and fails.
func (r registry) defineDataflow() {
	r.proc("Value.wait", func(c *vm.Call) Word {
		if c.Args[0].IsRef() {
			return c.Wait(c.Args[0])
		}
		return heap.None
	}, store.Peek)
	r.proc("Value.waitOr", func(c *vm.Call) Word {
		if c.Args[0].IsRef() && c.Args[1].IsRef() {
			return c.Wait(c.Args[0], c.Args[1])
		}
		return heap.None
	}, store.Peek, store.Peek)
	r.proc("Value.waitQuiet", func(c *vm.Call) Word {
		if _, failed := store.Failure(c.Args[0]); c.Args[0].IsRef() && !failed {
			return c.WaitQuiet(c.Args[0])
		}
		return heap.None
	}, store.Peek)
	r.proc("Value.waitNeeded", func(c *vm.Call) Word {
		if !store.IsNeeded(c.Args[0]) {
			return c.WaitNeeded(c.Args[0])
		}
		c.SeeNeed(c.Args[0])
		return heap.None
	}, store.Peek)
	r.fun("Value.isNeeded", func(c *vm.Call) Word {
		needed := store.IsNeeded(c.Args[0])
		c.SeeNeed(c.Args[0])
		return heap.Bool(needed)
	}, store.Peek)
	r.proc("Value.makeNeeded", func(c *vm.Call) Word {
		c.Need(c.Args[0])
		return heap.None
	}, store.Peek)
	r.fun("Value.!!", func(c *vm.Call) Word { return c.View(c.Args[0]) }, store.Peek)
	r.fun("Value.failed", func(c *vm.Call) Word { return c.Failed(c.Args[0]) }, store.Any)
}
