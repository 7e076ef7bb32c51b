package debug

import (
	"fmt"
	"path/filepath"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// detachedFrames returns the innermost frames of the user's code in a detached coroutine.
func detachedFrames(world *vm.World, coroutine Word) (frames []vm.Frame) {
	for f := range world.DetachedFrames(coroutine) {
		if !f.Proto.Library {
			if frames = append(frames, f); len(frames) == maxNamed {
				break
			}
		}
	}
	return frames
}

// coroutineChildren gives a coroutine's state and, if it is detached, its stack.
func coroutineChildren(world *vm.World, coroutine Word) []child {
	children := []child{{name: "state", text: store.CoroutineStateName(coroutine.Field(store.CoroutineState))}}
	for i, f := range detachedFrames(world, coroutine) {
		place := framePlace(f)
		children = append(children, child{
			name: fmt.Sprintf("#%d %s", i, frameName(f.Proto)), text: fmt.Sprintf("%s:%d", filepath.Base(place.File), place.Line),
			value: coroutine, detachedFrame: i + 1,
		})
	}
	return children
}

// detachedVariables lists the variables of a coroutine's frame, counted from 1.
func detachedVariables(world *vm.World, coroutine Word, frame int) (children []child) {
	frames := detachedFrames(world, coroutine)
	if frame > len(frames) {
		return nil // it has run since
	}
	for _, v := range visible(frames[frame-1]) {
		c := child{name: v.Text, value: v.Value}
		if v.Value == heap.None {
			c.text = "_"
		}
		children = append(children, c)
	}
	return children
}

// Resuming takes a step along to the next component, if the frame where it would end is being left.
func (h hooks) Resuming(t *vm.Thread, depth int) {
	h.hookMu.Lock()
	defer h.hookMu.Unlock()
	if s := h.steps[t]; s != nil && s.reach > depth {
		s.reach, s.home = everywhere, 0
		t.Follow(s.reach)
	}
}
