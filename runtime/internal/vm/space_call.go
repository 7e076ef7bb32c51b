package vm

import (
	"fmt"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// This file is what builtins can do with computation spaces, and may not do inside one.

// Spaces returns the calling worker's agent.
func (c *Call) Spaces() *space.Agent { return c.w.spaces() }

// Inject starts a thread in a child of the current space that applies proc to its root.
func (c *Call) Inject(child, proc Word) space.Outcome {
	return c.Spaces().Inject(child, func(root Word) {
		if t := c.w.newCall(proc, root); t != nil {
			c.w.join(t, child)
			c.w.queue.push(t)
		}
	})
}

// HasRoomBelow reports whether the current space may have a child. If not, the run has ended with a limit.
func (c *Call) HasRoomBelow() bool {
	if c.Depth >= store.MaxDepth-1 {
		c.Limit(fmt.Errorf("computation spaces are nested more than %d deep", store.MaxDepth-1))
	}
	return c.w.stop != halts
}

// AtTopLevel runs act as if the calling thread were in no space.
func (c *Call) AtTopLevel(act func()) {
	defer func(own store.Situation) { c.Situation = own }(c.Situation)
	c.Situation = store.Situation{}
	act()
}

// Start starts a thread in the current space.
func (c *Call) Start(proc Word, args ...Word) {
	w := c.w
	if t := w.newCall(proc, args...); t != nil {
		if w.Depth != 0 {
			w.enrol(t, w.Space)
		}
		w.queue.push(t)
	}
}

// Choose waits for the current space to be stable, and unless count is 1, to be committed to one
// of so many alternatives. It returns that one's number, or 0 if one of others is bound first.
func (c *Call) Choose(count int, others ...Word) Word {
	w, offer := c.w, &c.w.thread.extra().choice
	for i := range others {
		if others[i] = w.Localize(others[i]); !others[i].IsRef() {
			*offer = choice{}
			return heap.Int(0)
		}
	}
	if chosen := offer.low; offer.made {
		*offer = choice{}
		return heap.Int(chosen)
	}
	if offer.high == 0 {
		*offer = choice{low: 1, high: count}
	}
	// The wait never ends through this variable, but whoever could make the space stable seems to provide it.
	var stability Word
	if w.Depth == 0 {
		stability = w.NewVerdict(0)
	} else {
		stability = w.spaces().Ask(w.Space, true)
	}
	if stability.IsRef() {
		w.stopFor(ring.OnValue, append(others, stability)...)
	} else {
		w.stop = finishes // the space has failed
	}
	return heap.Stopped
}

func (w *worker) newCall(proc Word, args ...Word) *Thread {
	t := w.newThread(proc)
	for i := 0; t != nil && i < len(args); i++ {
		t.fp.Plus(i).Init(args[i])
	}
	return t
}

// startHelper starts a thread in the current space that calls a procedure of the library.
func (w *worker) startHelper(name string, args ...Word) {
	w.call.Start(w.m.options.Library.Procedure(name), args...)
}

// owns reports whether the running thread may change an entity, and raises if not.
func (w *worker) owns(entity Word) bool {
	if w.Owns(entity) {
		return true
	}
	w.kernelError("globalState", w.Atom(store.TypeOf(entity).String()))
	return false
}

// staysInside reports whether a builtin changes nothing outside the current space, and raises if it would.
func (w *worker) staysInside(c *Call) bool {
	switch p := c.primitive; {
	case p.TopLevelOnly:
		w.kernelError("globalState", w.Atom(p.Name))
		return false
	case p.Access > code.Reads || p.Effect == code.Sends || p.Effect == code.Controls || p.Writes:
		return w.owns(c.Args[0])
	}
	return true
}

// reviseArguments is for a builtin that has walked into an outer variable which its space has bound.
func (w *worker) reviseArguments() {
	if in := code.Instr(w.pc.Peek()); in.Op() == code.Builtin || in.Op() == code.BuiltinFun {
		for i := range in.B() {
			register := code.ListItem(in.List(w.pc), i)
			w.set(register, w.spaces().AsSeen(w.get(register)))
		}
	}
}
