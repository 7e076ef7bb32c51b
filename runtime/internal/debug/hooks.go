package debug

import (
	"fmt"
	"path/filepath"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/explain"
	"github.com/oztools/oztools/runtime/internal/inspect"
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
	culprit    string // who changed watched data, and where
	hang       string // its key
	ended      bool   // the stepping thread has ended, so another must be found to stop in
	wasPiece   bool
}

func (e *Engine) propose(stop pendingStop) bool {
	e.hookMu.Lock()
	defer e.hookMu.Unlock()
	e.pending = append(e.pending, stop)
	return true
}

// WantsNames is false for a viewer that only watches, since the name of a stream holds every message.
func (h hooks) WantsNames() bool {
	return h.launched || h.stopped != nil || h.filters != Filters{} || len(h.breakpoints.at)+len(h.steps)+len(h.watches.points) > 0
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
	h.passGlobals(f)
	holds = h.proposeData(t, f.Site()-1, h.watches.defined(definition{at, t.Number, t.Depth(f)}))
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

func (h hooks) Touched(t *vm.Thread, entity, key Word, site uint32) bool {
	return h.proposeData(t, site, h.watches.touched(entity, key))
}

func (h hooks) Bound(t *vm.Thread, watch int, site uint32) bool {
	return h.proposeData(t, site, h.watches.bound(watch))
}

func (e *Engine) proposeData(t *vm.Thread, site uint32, candidates []*breakpoint) bool {
	return candidates != nil && e.propose(*e.dataStop(t, site, candidates))
}

// dataStop notes who made the change, because that thread may have moved on or ended by the stop.
func (e *Engine) dataStop(t *vm.Thread, site uint32, candidates []*breakpoint) *pendingStop {
	if candidates == nil {
		return nil
	}
	stop := &pendingStop{candidates: candidates, culprit: " by a timer"}
	if t != nil {
		stop.Thread, stop.culprit = t.Number, " by "+e.threadName(t)
		if place := inspect.PlaceOf(e.program, site); place.Line > 0 {
			stop.culprit += fmt.Sprintf(" at %s:%d", filepath.Base(place.File), place.Line)
		}
	}
	return stop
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
		// One that was a warning stops the program again when it turns into an error.
		if seen := h.seenHangs[hang.Key]; h.filters.Hang && seen != finding.Error && seen != hang.Finding.Severity {
			h.seenHangs[hang.Key] = hang.Finding.Severity
			h.propose(pendingStop{hang: hang.Key, Stop: Stop{Reason: AtHang, Thread: hang.Cause, Description: hang.Finding.Message, Finding: &hang.Finding}})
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
