package lib

import (
	"io"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// maxRemembered bounds the printed values that are kept for a viewer.
const maxRemembered = 500

// Browsed is a value that was given to Browse or Inspect.
type Browsed struct {
	Number int // from 1, in the order of the calls
	Site   uint32
	Pin    *vm.Pin

	printed bool
}

// Printed reports whether the value has been printed, as it is once it is complete.
func (b Browsed) Printed() bool { return b.printed }

func browse(c *vm.Call) Word {
	if c.Depth != 0 {
		return show("\n")(c) // the space may be cloned or fail, so there is no one value to watch
	}
	env, complete := envOf(c), store.IsComplete(c.Args[0])
	if step := c.Step(); step != nil && step.Replayed {
		complete = len(step.Note) > 0
	} else if step != nil {
		step.Partial = !complete
	}
	if complete {
		text, ok := repeatablePrint(c, store.PrintOptions{})
		if !ok {
			return heap.Stopped
		}
		write(env.Stdout, text+"\n")
	}
	env.mu.Lock()
	defer env.mu.Unlock()
	if env.browseCount++; complete && !env.RememberBrowsed {
		return heap.None
	}
	pin := c.Machine().Pin(c.Args[0])
	pin.Passive = true
	if env.browsed = append(env.browsed, Browsed{env.browseCount, c.Site, pin, complete}); env.browseCount >= env.nextForgetting {
		env.forgetPrinted()
	}
	return heap.None
}

func (env *Env) forgetPrinted() {
	env.browsed = slices.DeleteFunc(env.browsed, func(b Browsed) bool {
		stale := b.printed && (!env.RememberBrowsed || b.Number <= env.browseCount-maxRemembered)
		if stale {
			b.Pin.Unpin()
		}
		return stale
	})
	env.nextForgetting = env.browseCount + max(maxRemembered, len(env.browsed))
}

// Browsed returns the values that are still partial and, with RememberBrowsed, the latest others.
func (env *Env) Browsed(*vm.World) []Browsed { return env.browsed }

// HasBrowsed reports whether the program has browsed anything, without stopping it.
func (env *Env) HasBrowsed() bool {
	env.mu.Lock()
	defer env.mu.Unlock()
	return env.browseCount > 0
}

// PrintBrowsed prints the values that were partial when they were browsed, as
// they now stand. Unless all is set, it leaves those that are still partial.
func (env *Env) PrintBrowsed(world *vm.World, all bool) { env.PrintBrowsedTo(env.Stdout, world, all) }

// PrintBrowsedTo is PrintBrowsed for another output.
func (env *Env) PrintBrowsedTo(out io.Writer, world *vm.World, all bool) {
	for i, b := range env.browsed {
		if !b.printed && (all || store.IsComplete(b.Pin.Word)) {
			write(out, world.Print(b.Pin.Word, store.PrintOptions{})+"\n")
			env.browsed[i].printed = true
		}
	}
	env.forgetPrinted()
}
