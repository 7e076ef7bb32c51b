package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineSystem defines the part of System that looks into the machine.
func (r registry) defineSystem() {
	r.fun("System.eq", func(c *vm.Call) Word { return heap.Bool(c.Args[0] == c.Args[1]) }, store.Peek, store.Peek)
	r.fun("System.onToplevel", func(c *vm.Call) Word { return heap.Bool(c.Depth == 0) })
	r.fun("System.printName", printName, store.Value)
	r.proc("System.gcDo", alone(func(_ *vm.Call, world *vm.World) Word {
		world.Collect()
		return heap.None
	}))
	r.fun("System.nbSusps", alone(func(c *vm.Call, world *vm.World) Word {
		waiting := map[*vm.Thread]bool{}
		if c.Args[0].IsRef() {
			for _, attached := range store.Attachments(nil, c.Args[0]) {
				if attached.Ticket != 0 {
					waiting[world.Waiter(attached.Ticket)] = true
				}
			}
		}
		delete(waiting, nil) // for waits that are over
		return c.Integer(envOf(c).observe("nbSusps", int64(len(waiting))))
	}), store.Peek)
}

// alone makes a builtin that runs with the world stopped.
func alone(act func(*vm.Call, *vm.World) Word) vm.Func {
	return func(c *vm.Call) Word {
		world := c.Alone()
		if world == nil {
			return heap.Stopped
		}
		return act(c, world)
	}
}

func printName(c *vm.Call) Word {
	switch w := c.Args[0]; {
	case w.IsAtom():
		return w
	case w.IsBool() || w == heap.Unit:
		return c.Atom(c.Print(w, store.PrintOptions{}))
	case store.Procedure.Has(w):
		return store.ProcName(w)
	case store.Class.Has(w):
		return w.Field(store.ClassName)
	}
	return c.Atom("")
}
