package lib

import (
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func priorityNames() []string { return []string{"low", "medium", "high"} }

func (r registry) defineThread() {
	r.typeTest("Thread.is", store.Thread)
	r.fun("Thread.this", (*vm.Call).ThreadHandle)
	r.fun("Thread.getThisPriority", func(c *vm.Call) Word { return priorityOf(c, c.Thread()) })
	r.proc("Thread.setThisPriority", func(c *vm.Call) Word { return setPriority(c, c.Thread(), 0) }, store.Atom)
	r.proc("Thread.preempt", func(c *vm.Call) Word {
		if vm.HandleNumber(c.Args[0]) == c.Thread().Number {
			c.Yield()
		}
		return heap.None
	}, store.Thread)

	r.fun("Thread.state", withThread(func(c *vm.Call, _ *vm.World, t *vm.Thread) Word {
		switch {
		case t == nil:
			return c.Atom("terminated")
		case t.Blocked() == 0 || t.Blocked() == ring.OnResume:
			return c.Atom("runnable")
		}
		return c.Atom("blocked")
	}), store.Thread)
	r.fun("Thread.isSuspended", withLiveThread(func(_ *vm.Call, _ *vm.World, t *vm.Thread) Word {
		return heap.Bool(t.Suspended())
	}), store.Thread)
	r.fun("Thread.getPriority", withLiveThread(func(c *vm.Call, _ *vm.World, t *vm.Thread) Word {
		return priorityOf(c, t)
	}), store.Thread)
	r.proc("Thread.setPriority", withLiveThread(func(c *vm.Call, _ *vm.World, t *vm.Thread) Word {
		return setPriority(c, t, 1)
	}), store.Thread, store.Atom)
	r.proc("Thread.injectException", withLiveThread(func(c *vm.Call, world *vm.World, t *vm.Thread) Word {
		world.Inject(t, c.Args[1])
		return heap.None
	}), store.Thread, store.Value)

	// With parallel workers a thread can end at any moment, so these take no offence at one that has.
	for name, control := range map[string]func(*vm.World, *vm.Thread){
		"suspend": (*vm.World).Suspend, "resume": (*vm.World).Resume, "terminate": (*vm.World).Terminate,
	} {
		r.proc("Thread."+name, withThread(func(_ *vm.Call, world *vm.World, t *vm.Thread) Word {
			if t != nil {
				control(world, t)
			}
			return heap.None
		}), store.Thread)
	}
}

const deadNote = "dead"

type threadFunc func(c *vm.Call, world *vm.World, t *vm.Thread) Word

// withThread stops the world and finds the thread of argument 0, which is nil if it has ended.
func withThread(act threadFunc) vm.Func {
	return alone(func(c *vm.Call, world *vm.World) Word { return act(c, world, world.ThreadOf(c.Args[0])) })
}

func withLiveThread(act threadFunc) vm.Func {
	return withThread(func(c *vm.Call, world *vm.World, t *vm.Thread) Word {
		// In a replay the thread can be ahead of or behind where it was.
		step, dead := c.Step(), t == nil
		if step != nil && step.Replayed {
			dead = string(step.Note) == deadNote
		} else if step != nil && dead {
			step.Note = append(step.Note, deadNote...)
		}
		switch {
		case dead:
			return c.KernelError("deadThread", c.Args[0])
		case t == nil:
			return heap.None
		}
		return act(c, world, t)
	})
}

func priorityOf(c *vm.Call, t *vm.Thread) Word { return c.Atom(priorityNames()[t.Priority-vm.Low]) }

func setPriority(c *vm.Call, t *vm.Thread, arg int) Word {
	i := slices.Index(priorityNames(), c.AtomName(c.Args[arg]))
	if i < 0 {
		return c.TypeError(arg, "low, medium or high")
	}
	t.Priority = vm.Low + vm.Priority(i)
	return heap.None
}
