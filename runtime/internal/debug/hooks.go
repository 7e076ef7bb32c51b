package debug

import (
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/explain"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// hooks is the engine as the machine and the run see it.
type hooks struct{ *Engine }

// pendingStop is a reason to stop that a worker has found. Whether its
// breakpoints really stop the program is decided once all the workers have.
type pendingStop struct {
	Stop
	candidates []*breakpoint
	lapses     bool // it is dropped if no thread is left to look at
}

func (e *Engine) propose(stop pendingStop) bool {
	e.hookMu.Lock()
	defer e.hookMu.Unlock()
	e.pending = append(e.pending, stop)
	return true
}

func (h hooks) Held() {
	select {
	case h.wake <- struct{}{}:
	default:
	}
}

func (h hooks) hold() {
	h.machine.Hold()
	h.Held()
}

func (h hooks) Before(t *vm.Thread, f vm.Frame) (holds bool) {
	at := location{f.Proto, f.Offset}
	if holdsGlobals(f.Proto) && leavesFrame(f.Proto.Instr(f.Offset)) {
		h.keepGlobals(f)
	}
	if candidates := h.breakpoints.at[at]; candidates != nil {
		holds = h.propose(pendingStop{Stop: Stop{Thread: t.Number}, candidates: candidates})
	}
	if reason, arrived := h.advance(t, f); arrived {
		holds = h.propose(pendingStop{Stop: Stop{Reason: reason, Thread: t.Number}})
	}
	return holds
}

func (h hooks) Raising(s *store.Store, t *vm.Thread, raised vm.Raised, caught bool) bool {
	if caught && !h.filters.Caught || !caught && !h.filters.Uncaught {
		return false
	}
	f := explain.Raising(s, h.program, t, raised, caught)
	return h.propose(pendingStop{Stop: Stop{Reason: AtException, Thread: t.Number, Description: f.Message, Finding: &f, Caught: caught}})
}

func (h hooks) Touched(t *vm.Thread, entity, key Word) bool {
	candidates := h.watches.touched(entity, key)
	return candidates != nil && h.propose(pendingStop{Stop: Stop{Thread: t.Number}, candidates: candidates})
}

func (h hooks) Bound(t *vm.Thread, watch int) bool {
	candidates := h.watches.bound(watch)
	return candidates != nil && h.propose(pendingStop{Stop: Stop{Thread: t.Number}, candidates: candidates})
}

func (h hooks) Output(stderr bool, text []byte) {
	if stderr {
		h.events.write(Stderr, string(text))
	} else {
		h.events.write(Stdout, string(text))
	}
}

func (h hooks) Reported(f finding.Finding) { h.events.add(Event{Finding: &f}) }

func (h hooks) Hazard(f finding.Finding, thread uint64) {
	if h.filters.Hazard {
		h.propose(pendingStop{Stop: Stop{Reason: AtHazard, Thread: thread, Description: f.Message, Finding: &f}})
		h.hold()
	}
}

func (h hooks) Looked(world *vm.World, s *tracer.Snapshot, hangs []tracer.Hang) {
	for _, hang := range hangs {
		if h.filters.Hang && !h.seenHangs[hang.Key] {
			h.seenHangs[hang.Key] = true
			h.propose(pendingStop{Stop: Stop{Reason: AtHang, Thread: hang.Cause, Description: hang.Finding.Message, Finding: &hang.Finding}})
			h.hold()
		}
	}
	if len(h.steps) > 0 && !h.machine.Held() && h.giveUpSteps(world, s.AtRest) {
		h.hold()
	}
}

func (h hooks) Compiled() { h.hold() }

func (h hooks) Ended(result run.Result, err error) {
	exit := &Exit{Status: result.Status}
	if err != nil {
		exit.Error = err.Error()
	}
	h.exit.Store(exit)
	h.events.add(Event{Exit: exit})
	h.events.close()
}
