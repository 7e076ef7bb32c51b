package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/fd"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
)

// Solver returns the calling worker's solver. Call Propagate after posting to it or narrowing.
func (c *Call) Solver() *fd.Solver { return &c.w.solver }

// Propagate returns result if the constraints can still hold, as consistent says of those just told.
func (c *Call) Propagate(consistent bool, result Word) Word {
	if c.w.propagate() && consistent {
		return result
	}
	c.w.fail()
	return heap.Stopped
}

// propagate runs the propagators that have been stirred or posted, and reports whether they can hold.
func (w *worker) propagate() bool {
	holds, unfinished := w.solver.Propagate()
	if w.Depth != 0 && w.solver.Live != 0 {
		space.CountPropagators(w.Space, w.solver.Live)
	}
	if w.solver.Live = 0; unfinished != 0 && (holds || w.Depth == 0) {
		w.startHelper("Boot.propagate", unfinished)
	}
	return holds
}

// fail is for a constraint that cannot hold. It ends a space at once, and at the top level raises failure.
func (w *worker) fail() {
	if w.Depth == 0 {
		w.raise(w.failure())
		return
	}
	// The order matters only if it cuts other threads short.
	if w.sequencer != nil && space.IsShared(w.Space) && !space.HasFailed(w.Space) && !w.gate(code.Fails, none, none) {
		w.thread.failing = true
		return
	}
	w.spaces().Kill(w.Space)
	w.stop = finishes
}
