// Package replay keeps the machine's gates in two ways: it records a run, and it plays one again.
package replay

import (
	"sync"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Recorder writes the steps of all threads in one order. Workers run in parallel between steps.
type Recorder struct {
	*recording.Writer
	// Director, if set, keeps the gates, and the recorder only looks on.
	Director vm.Sequencer
	Outside  outside.World

	mu sync.Mutex
}

// Begin is for vm.Sequencer.
func (r *Recorder) Begin(t *vm.Thread, step *vm.Step) bool {
	if r.Director != nil && !r.Director.Begin(t, step) {
		return false
	}
	r.mu.Lock()
	return true
}

// End is for vm.Sequencer.
func (r *Recorder) End(step *vm.Step, taken bool) []*vm.Thread {
	if taken && step.Effect != code.Binds {
		r.Step(step.Thread, uint8(step.Effect), step.Line, step.Note)
	}
	r.mu.Unlock()
	if r.Director != nil {
		return r.Director.End(step, taken)
	}
	return nil
}

// Do is for outside.World.
func (r *Recorder) Do(request outside.Request) outside.Answer {
	answer := r.Outside.Do(request)
	if request.Op != outside.Shutdown {
		request.Data = nil // a replay writes nothing, so it does not need this
		r.Answer(recording.Exchange{Request: request, Answer: answer})
	}
	return answer
}
