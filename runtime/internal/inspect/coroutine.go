package inspect

import (
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

const maxChainPlaces = 8

// CoroutineTitle names a coroutine on a chain by its part and its procedure, as in "resumed coroutine Player".
func CoroutineTitle(world *vm.World, co *vm.Coroutine) string {
	title := "system"
	if !co.IsSystem() {
		title = store.CoroutineStateName(co.Value().Field(store.CoroutineState)) + " coroutine"
	}
	if name := world.AtomName(co.Value().Field(store.CoroutineName)); name != "" {
		title += " " + name
	}
	return title
}

// operatingChain returns the place that each of a thread's coroutines returns to, innermost first.
func operatingChain(world *vm.World, t *vm.Thread) (chain []tracer.Place) {
	if !t.InCoroutine() {
		return nil
	}
	var left *vm.Coroutine
	for f := range world.Machine.Frames(t) {
		if left != nil && !f.Proto.Library {
			place := PlaceOf(world.Machine.Program, f.Site())
			place.Note = ThreadName(world.Machine.Program, t) + " is inside the " + CoroutineTitle(world, left) + ", which returns here"
			if chain, left = append(chain, place), nil; len(chain) == maxChainPlaces {
				break
			}
		}
		if left == nil {
			left = f.Starts
		}
	}
	return chain
}
