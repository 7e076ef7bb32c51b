package debug

import (
	"github.com/oztools/oztools/runtime/internal/vm"
)

// view holds what frame IDs and variable references stand for. Numbers are never
// used twice, so a stale one is refused rather than taken for something else.
type view struct {
	frames              []frameRef
	nodes               []node
	firstFrame, firstID int
}

// frameRef finds a frame again. Index counts from the innermost.
type frameRef struct {
	thread uint64
	index  int
}

const noFrame = -1

// node is something with children: a scope of a frame, or a pinned value.
type node struct {
	scope      scopeKind
	frame      int
	pin        *vm.Pin
	name       string
	expression string

	detachedFrame int // as in a child
}

func (v *view) clear() {
	for _, n := range v.nodes {
		if n.pin != nil {
			n.pin.Unpin()
		}
	}
	*v = view{firstFrame: v.firstFrame + len(v.frames), firstID: v.firstID + len(v.nodes)}
}

// maxRunningView bounds the references of a viewer that keeps looking at a running program.
const maxRunningView = 10_000

func (e *Engine) refreshView() {
	if e.stopped == nil && len(e.view.frames)+len(e.view.nodes) > maxRunningView {
		e.view.clear()
	}
}

func (v *view) addFrame(ref frameRef) int {
	v.frames = append(v.frames, ref)
	return v.firstFrame + len(v.frames)
}

func (v *view) addNode(n node) int {
	v.nodes = append(v.nodes, n)
	return v.firstID + len(v.nodes)
}

func (v *view) node(ref int) (node, error) {
	if i := ref - v.firstID - 1; i >= 0 && i < len(v.nodes) {
		return v.nodes[i], nil
	}
	return node{}, errStale
}

// pin keeps a value for the user to look at, which is no way for the program to reach it.
func (e *Engine) pin(w Word) *vm.Pin {
	pin := e.machine.Pin(w)
	pin.Passive = true
	return pin
}

// frame finds a frame. For ID 0 and for a line of a stack that is no call, its Proto is nil.
func (e *Engine) frame(world *vm.World, id int) (*vm.Thread, vm.Frame, error) {
	if id == 0 {
		return nil, vm.Frame{}, nil
	}
	i := id - e.view.firstFrame - 1
	if i < 0 || i >= len(e.view.frames) {
		return nil, vm.Frame{}, errStale
	}
	ref := e.view.frames[i]
	t, err := findThread(world, ref.thread)
	if err != nil || ref.index == noFrame {
		return t, vm.Frame{}, err
	}
	index := 0
	for f := range e.machine.Frames(t) {
		if index == ref.index && !f.Proto.Library {
			return t, f, nil
		}
		index++
	}
	return nil, vm.Frame{}, errStale
}
