package debug

import (
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func spaceSummary(s Word) string { return "<" + inspect.SpaceName(s) + ", " + space.State(s) + ">" }

func (e *Engine) spaceChildren(world *vm.World, s Word) []child {
	children := []child{{name: "state", text: space.State(s)}}
	if root, found := space.Root(s); found {
		children = append(children, child{name: "root", value: root})
	}
	if threads := world.Members(nil, s); len(threads) > 0 {
		children = append(children, e.threadList("threads", threads))
	}
	return children
}

// Packed keeps a step, since the record of its thread is about to be reused.
func (h hooks) Packed(t *vm.Thread) {
	h.hookMu.Lock()
	defer h.hookMu.Unlock()
	if s := h.steps[t]; s != nil {
		if delete(h.steps, t); h.packedSteps == nil {
			h.packedSteps = map[uint64]*step{}
		}
		h.packedSteps[t.Number] = s
	}
}

// Unpacked takes a step on into the alternative that the thread's own space is committed to.
func (h hooks) Unpacked(t *vm.Thread) {
	h.hookMu.Lock()
	defer h.hookMu.Unlock()
	if s := h.packedSteps[t.Number]; s != nil {
		delete(h.packedSteps, t.Number)
		h.follow(t, s)
		if h.stepsAlone {
			h.machine.MoveSolo(nil, t)
		}
	}
}
