package lib

import (
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// These builtins pass their gates in Call.Coordinate, since the entity is not always an argument.
func (r registry) defineCoordination() {
	for _, sort := range []store.Sort{store.Facts, store.Semaphore, store.Mutex, store.Condition} {
		r.fun(sort.Module()+".is", func(c *vm.Call) Word { return heap.Bool(store.SortOf(c.Args[0]) == sort) }, store.Value)
	}
	r.defineFacts()
	r.defineSemaphore()
	r.defineMutex()
	r.defineCondition()
	r.defineMailbox()
	r.proc("Thread.join", func(c *vm.Call) Word {
		if c.Args[0] == c.ThreadHandle() {
			return misuse(c, "joinsItself", c.Args[0])
		}
		return c.Join(c.Args[0])
	}, store.Thread)
}

// How a builtin declares the coordinator in its first argument. A diagnosis
// counts on a thread to end another's wait only if it has a call of the first kind ahead.
const (
	mayWake    = store.Value
	wakesNoOne = store.Peek
)

// expecting makes a builtin that first waits for argument 0, and checks its sort.
func expecting(sort store.Sort, run vm.Func) vm.Func {
	return func(c *vm.Call) Word {
		if store.SortOf(c.Args[0]) != sort {
			return c.Refuse(0, c.Args[0], sort.String())
		}
		return run(c)
	}
}

// stepOn makes a builtin that is one operation on the coordinator in argument 0.
func stepOn(sort store.Sort, operation func(c *vm.Call, me, entity Word) Word) vm.Func {
	return expecting(sort, func(c *vm.Call) Word {
		return c.Coordinate(c.Args[0], func(me Word) Word { return operation(c, me, c.Args[0]) })
	})
}

func misuse(c *vm.Call, kind string, culprit Word) Word {
	return c.Raise(c.Exception("error", c.Term("coordination", c.Atom(kind), culprit)))
}

func (r registry) defineSemaphore() {
	const count = "integer of 0 or more"
	r.fun("Semaphore.new", func(c *vm.Call) Word {
		if c.Int(0) < 0 {
			return c.TypeError(0, count)
		}
		return coord.NewSemaphore(c.Store, c.Int(0))
	}, store.SmallInt)
	r.fun("Boot.newNamedSemaphore", func(c *vm.Call) Word { return coord.NewNamedSemaphore(c.Store, c.Args[0]) }, store.Atom)
	r.proc("Semaphore.acquire", stepOn(store.Semaphore, func(c *vm.Call, me, semaphore Word) Word {
		return coord.TakePermit(c.Store, me, semaphore)
	}), wakesNoOne)
	r.proc("Semaphore.release", stepOn(store.Semaphore, func(c *vm.Call, me, semaphore Word) Word {
		coord.GivePermit(c.Store, me, semaphore)
		return heap.None
	}), mayWake)
	r.fun("Semaphore.value", stepOn(store.Semaphore, func(c *vm.Call, _, semaphore Word) Word {
		return heap.Int(coord.Permits(c.Store, semaphore))
	}), wakesNoOne)
	r.proc("Semaphore.set", stepOn(store.Semaphore, func(c *vm.Call, _, semaphore Word) Word {
		if c.Int(1) < 0 {
			return c.TypeError(1, count)
		}
		coord.SetPermits(c.Store, semaphore, c.Int(1))
		return heap.None
	}), mayWake, store.SmallInt)
}

func (r registry) defineMailbox() {
	post := func(c *vm.Call, box, value Word) Word {
		return c.Coordinate(box, func(Word) Word {
			coord.Post(c.Store, box, value)
			return heap.None
		})
	}
	fetch := func(c *vm.Call, box Word, reply bool) Word {
		return c.Coordinate(box, func(me Word) Word { return coord.Fetch(c.Store, me, box, reply) })
	}
	send := func(c *vm.Call) Word { return post(c, coord.Box(c.Store, c.Args[0], store.Inbox), c.Args[1]) }
	receive := func(reply bool) vm.Func {
		return func(c *vm.Call) Word { return fetch(c, coord.Box(c.Store, c.Args[0], store.Outbox), reply) }
	}
	r.proc("Mailbox.send", send, store.Thread, store.Any)
	r.fun("Mailbox.receive", receive(false), store.Thread)
	r.proc("Mailbox.produce", func(c *vm.Call) Word {
		return post(c, coord.Box(c.Store, c.ThreadHandle(), store.Outbox), c.Args[0])
	}, store.Any)
	r.fun("Mailbox.consume", func(c *vm.Call) Word { return fetch(c, coord.Box(c.Store, c.ThreadHandle(), store.Inbox), false) })
	r.backing("Boot.receiveReply", "Mailbox.sendReceive", receive(true), store.Thread)
}
