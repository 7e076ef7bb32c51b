package lib

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineSpace() {
	r.typeTest("Space.is", store.Space)
	r.fun("Space.new", func(c *vm.Call) Word {
		if !isScript(c, 0) || !c.HasRoomBelow() {
			return heap.Stopped
		}
		child := c.Spaces().New()
		c.Inject(child, c.Args[0])
		return child
	}, store.Procedure)
	r.fun("Space.ask", func(c *vm.Call) Word { return awaited(c, c.Spaces().Ask(c.Args[0], false)) }, store.Space)
	r.fun("Space.askVerbose", func(c *vm.Call) Word { return awaited(c, c.Spaces().AskVerbose(c.Args[0])) }, store.Space)
	// {Boot.verdict S} is what askVerbose will give once S is stable.
	r.fun("Boot.verdict", func(c *vm.Call) Word { return c.Spaces().Ask(c.Args[0], true) }, store.Space)
	r.fun("Space.clone", func(c *vm.Call) Word {
		if !c.HasRoomBelow() {
			return heap.Stopped
		}
		c.TakesAsLongAs(cloneCalls)
		outcome, clone := c.Spaces().Clone(c.Args[0])
		return spaceResult(c, outcome, clone)
	}, store.Space)
	r.backing("Boot.merge", "Space.merge", func(c *vm.Call) Word {
		outcome, parts := c.Spaces().Merge(c.Args[0])
		if outcome == space.Failed {
			return c.Propagate(false, heap.None)
		}
		return spaceResult(c, outcome, parts)
	}, store.Space)
	r.proc("Space.commit", commit, store.Space, store.SmallInt|store.Compound)
	r.proc("Space.inject", func(c *vm.Call) Word {
		if !isScript(c, 1) {
			return heap.Stopped
		}
		return spaceResult(c, c.Inject(c.Args[0], c.Args[1]), heap.None)
	}, store.Space, store.Procedure)
	r.proc("Space.kill", func(c *vm.Call) Word { return spaceResult(c, c.Spaces().Kill(c.Args[0]), heap.None) }, store.Space)
	r.defineChoices()

	for _, name := range []string{"Space.new", "Space.inject", "Space.commit", "Boot.merge", "Boot.startOutside"} {
		r[name].Effect = code.Spawns // they number threads
	}
	r["Space.kill"].Effect = code.Fails
	r["Space.commit"].Ready = readyWhen(func(c *vm.Call) []Word { return []Word{c.Spaces().Ask(c.Args[0], false)} })
	r["Boot.merge"].Ready = readyWhen(func(c *vm.Call) []Word { return []Word{c.Spaces().AskVerbose(c.Args[0])} })
	r["Value.waitOr"].Ready = readyWhen(func(c *vm.Call) []Word { return c.Args[:2] })
	r["Record.waitOr"].Ready = readyWhen(func(c *vm.Call) []Word { return fieldsOf(c.Args[0]) })
}

// readyWhen makes a Primitive.Ready that waits until one of some values is bound.
func readyWhen(values func(*vm.Call) []Word) vm.Func {
	return func(c *vm.Call) Word {
		if all := values(c); len(all) > 0 && !slices.ContainsFunc(all, func(w Word) bool { return !c.Read(w).IsRef() }) {
			return c.Wait(all...)
		}
		return heap.None
	}
}

func (r registry) defineChoices() {
	r.fun("Space.choose", func(c *vm.Call) Word {
		if c.Int(0) < 1 {
			return c.Propagate(false, heap.None)
		}
		return c.Choose(c.Int(0))
	}, store.SmallInt)
	r.proc("Space.waitStable", func(c *vm.Call) Word { return withoutResult(c.Choose(1)) })
	// {Boot.waitStableOr Xs} is true if the current space is stable before one of Xs is bound.
	r.fun("Boot.waitStableOr", func(c *vm.Call) Word {
		if chosen := c.Choose(1, c.Items(0)...); chosen != heap.Stopped {
			return heap.Bool(chosen == heap.Int(1))
		}
		return heap.Stopped
	}, store.List)
	// {Boot.noVerdict} stands for that of guards which can never be decided.
	r.fun("Boot.noVerdict", func(c *vm.Call) Word { return c.NewVerdict(c.Depth) })
	// {Boot.startOutside F X} binds X to {F} at the top level. F captures nothing.
	r.proc("Boot.startOutside", func(c *vm.Call) Word {
		c.AtTopLevel(func() { c.Start(c.Machine().Program.ProtoOf(c.Args[0]).Template, c.Args[1]) })
		return heap.None
	}, store.Procedure, store.Any)
}

func awaited(c *vm.Call, status Word) Word {
	if status.IsRef() {
		return c.Wait(status)
	}
	return status
}

func isScript(c *vm.Call, i int) bool {
	if store.ProcArity(c.Args[i]) != 1 {
		c.TypeError(i, "procedure of one argument")
		return false
	}
	return true
}

func commit(c *vm.Call) Word {
	low, high := c.Args[1], c.Args[1]
	if !low.IsInt() {
		if !c.IsPair(low) || low.Size() != 2 {
			return c.TypeError(1, "integer or pair of integers")
		}
		var ok bool
		if low, ok = c.Expect(1, c.Args[1].Field(0), store.SmallInt); !ok {
			return heap.Stopped
		}
		if high, ok = c.Expect(1, c.Args[1].Field(1), store.SmallInt); !ok {
			return heap.Stopped
		}
	}
	outcome, detail := c.Spaces().Commit(c.Args[0], low.Int(), high.Int())
	return withoutResult(spaceResult(c, outcome, detail))
}

// spaceResult acts on the outcome of an operation on the space in argument 0. A failed space takes any of them quietly.
func spaceResult(c *vm.Call, outcome space.Outcome, word Word) Word {
	switch outcome {
	case space.Wait:
		return c.Wait(word)
	case space.Merged:
		return c.KernelError("spaceMerged", c.Args[0])
	case space.NoChoice:
		return c.KernelError("spaceNoChoice", c.Args[0])
	case space.NoAlternative:
		return c.KernelError("spaceAltRange", c.Args[0], c.Args[1], word)
	}
	return word
}

// markOutside says which builtins change what a computation space may not own.
func (r registry) markOutside() {
	for _, name := range []string{"Space.commit", "Space.inject", "Space.kill", "Boot.merge", "BitArray.set", "BitArray.clear", "BitArray.conj", "BitArray.disj", "BitArray.nimpl"} {
		r[name].Writes = true
	}
	for name, builtin := range r {
		switch module, feature, _ := strings.Cut(builtin.Name, "."); module {
		case "OS", "Facts", "Semaphore", "Mutex", "Condition", "Mailbox", "Coroutine", "WeakDictionary":
			builtin.TopLevelOnly = feature != "is"
		default:
			builtin.TopLevelOnly = builtin.Switches || strings.HasSuffix(name, "Coroutine")
		}
	}
	for _, name := range []string{"Property.put", "Application.exit", "Boot.whenLost", "Boot.getC", "Boot.getS", "Boot.atEnd", "Boot.unGetC", "Boot.nextFact"} {
		r[name].TopLevelOnly = true
	}
	for _, name := range []string{"OS.rand", "OS.time", "OS.localTime", "OS.gmTime", "OS.getEnv"} {
		r[name].TopLevelOnly = false
	}
}

// Procedure returns a procedure of the library, for the machine to call.
func (env *Env) Procedure(name string) Word { return env.static(name).Word }

// cloneCalls is about how many procedure calls take as long as cloning a small space and propagating in it.
const cloneCalls = 200
