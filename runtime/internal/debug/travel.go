package debug

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

var errNoHistory = errors.New("only a recording, or a launched program on one worker without `hazards`, can go back")

// journey takes the machine to a moment before the last checkpoint, which is where the program stands.
type journey func(world *vm.World) (*sighting, error)

func (e *Engine) canGoBack() error {
	switch {
	case e.hasEnded():
		return ErrEnded
	case e.history == nil:
		return errNoHistory
	case e.stopped == nil || e.history.travelling:
		return ErrRunning
	}
	return nil
}

func (e *Engine) goBack(world *vm.World, how Resumption) error {
	if err := e.canGoBack(); err != nil {
		return err
	}
	if how.Motion == ReverseContinue {
		return e.history.setOut(world, e.history.toBreakpoint)
	}
	way, err := e.history.stepBack(world, how.Thread)
	if err != nil {
		return err
	}
	return e.history.setOut(world, way)
}

// setOut starts a journey, which can take long, and ends in a Stop event.
func (h *history) setOut(world *vm.World, way journey) error {
	if h.settle(world); len(h.checkpoints) == 0 {
		return errors.New("the program cannot go back while it waits for a process, a pipe or a terminal")
	}
	h.travelling = true
	h.interrupted.Store(false)
	go h.machine.Pause(func(world *vm.World) {
		if !h.isDetached && !h.hasEnded() {
			h.travel(world, way)
		}
		h.travelling = false
	})
	return nil
}

func (h *history) travel(world *vm.World, way journey) {
	h.view.clear()
	h.take(world)
	past, gap := slices.Clone(h.checkpoints), h.gap
	origin := past[len(past)-1]
	arrival, err := h.attempt(world, way)
	if h.hasEnded() {
		return
	}
	if err != nil {
		h.checkpoints, h.gap = past, gap
		h.restore(world, origin)
		stop := *h.stopped
		stop.Description = "the program has stayed where it was: " + err.Error()
		arrival = &sighting{pendingStop: pendingStop{Stop: stop}, asked: stop.Reason != AtPause && stop.Reason != AtDataBreakpoint}
		h.log(stop.Description)
	} else {
		h.leaveBehind(past)
	}
	if t := world.Workers()[0].Thread; t != nil && arrival.asked && t.Raising() == heap.None {
		h.passGlobals(h.machine.TopFrame(t))
		t.Pass()
	}
	for t := range world.Threads() {
		if t.Retries() { // the way here had no breakpoints to hear of its first try
			t.Pass()
		}
	}
	if world.HasSolo() {
		h.solo(world, nil, false)
	}
	h.thin()
	h.setTraps(h.standingTraps())
	h.stop(world, arrival.Stop)
}

func (h *history) attempt(world *vm.World, way journey) (arrival *sighting, err error) {
	defer h.run.SetPassage(h.run.SetPassage(run.Again))
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	return way(world)
}

// leaveBehind lets go of what belongs to the part of the past that is now the future.
func (h *history) leaveBehind(past []checkpoint) {
	now, origin := h.machine.Position(), past[len(past)-1].Position
	if h.present == nil || h.present.Reductions < origin.Reductions {
		h.present = &origin
	}
	for _, c := range past {
		kept := slices.ContainsFunc(h.checkpoints, func(k checkpoint) bool { return k.Checkpoint == c.Checkpoint })
		if c.changed && !kept && c.Position.Reductions >= now.Reductions {
			h.present = &c.Position
			h.run.ForgetAfter(c.mark)
			h.log("this is before a change that you made, which is now undone")
			break
		}
	}
	h.trail = slices.DeleteFunc(h.trail, func(s stride) bool { return s.to.Reductions > now.Reductions || s.from == now })
	maps.DeleteFunc(h.heirs, func(at vm.Position, _ uint64) bool { return at.Reductions > now.Reductions })
	h.pending = nil
	clear(h.seenHangs)
	for _, point := range h.watches.points {
		// A variable has no identity by which to find it at an earlier time.
		if target := h.watches.targets[point.spec.Data]; point.Verified && target.entity == 0 && target.upcoming == nil && target.pin.Word == heap.None {
			point.Verified, point.Message = false, "the program has gone back to before this was set; set it again"
			lost := point.Breakpoint
			h.events.add(Event{Breakpoint: &lost})
		}
	}
}

// toLatest goes to the last moment that one of the searches accepts, trying each in turn, or else to the start.
func (h *history) toLatest(world *vm.World, searches ...search) (*sighting, error) {
	for _, wanted := range searches {
		if found, err := h.latest(world, wanted); err != nil {
			return nil, err
		} else if found != nil {
			return found, h.visit(world, found)
		}
	}
	start := &sighting{at: h.checkpoints[0].Position}
	start.Stop = Stop{Reason: AtEntry, Description: "there is no going further back: " + h.gap}
	h.log(start.Description)
	return start, h.visit(world, start)
}

func (h *history) stepBack(world *vm.World, number uint64) (journey, error) {
	now := h.machine.Position()
	var undone *stride
	if n := len(h.trail); n > 0 && h.trail[n-1].to == now && (number == h.stopped.Thread || number == h.trail[n-1].thread) {
		undone = &h.trail[n-1]
	}
	t, err := findThread(world, number)
	if err != nil {
		return nil, err
	}
	searches := []search{h.previousStatement(t), h.statementBeforeStart(t)}
	return func(world *vm.World) (*sighting, error) {
		if undone != nil {
			if to := (&sighting{at: undone.from, interval: h.intervalOf(world, undone.from), asked: true}); to.interval >= 0 {
				to.Stop = Stop{Reason: AtStep, Thread: undone.thread}
				return to, h.visit(world, to)
			}
		}
		return h.toLatest(world, searches...)
	}, nil
}

func statementsIn(protos []*code.Proto) (all []location) {
	for _, proto := range protos {
		for offset, site := range proto.Sites {
			if site.Statement != nil {
				all = append(all, location{proto, offset})
			}
		}
	}
	return all
}

func stepStop(t *vm.Thread, f vm.Frame, wanted bool) *pendingStop {
	if !wanted || f.Proto.Library || f.Proto.Sites[f.Offset].Statement == nil {
		return nil
	}
	return &pendingStop{Stop: Stop{Reason: AtStep, Thread: t.Number}}
}

// previousStatement is stepping over, in reverse.
func (h *history) previousStatement(t *vm.Thread) search {
	number, isPiece, depth, frames := t.Number, t.TopLevel, everywhere, h.userFrames(t, maxTrappedFrames)
	protos := h.breakpoints.protos
	if len(frames) > 0 {
		depth = t.Depth(frames[0])
		// Only the procedures on the stack can hold it, unless a last call has replaced one.
		protos = slices.DeleteFunc(slices.Clone(protos), func(proto *code.Proto) bool {
			return !frames[0].Elided() && !slices.ContainsFunc(frames, func(f vm.Frame) bool { return f.Proto == proto })
		})
	}
	return search{
		traps: statementsIn(protos), near: true,
		before: func(t *vm.Thread, f vm.Frame) *pendingStop {
			return stepStop(t, f, t.Number == number && t.Depth(f) <= depth)
		},
		exhausted: func(at vm.Position) bool { return at.Threads < number && !isPiece },
	}
}

// statementBeforeStart leads from the start of a thread to its creator, or from a piece to the one before.
func (h *history) statementBeforeStart(t *vm.Thread) search {
	number, parent, isPiece := t.Number, t.Parent, t.TopLevel
	return search{traps: statementsIn(h.breakpoints.protos), near: true, before: func(t *vm.Thread, f vm.Frame) *pendingStop {
		if isPiece {
			return stepStop(t, f, t.TopLevel && t.Number < number && holdsGlobals(f.Proto))
		}
		return stepStop(t, f, t.Number == parent && h.machine.Position().Threads < number)
	}}
}

func (h *history) toBreakpoint(world *vm.World) (*sighting, error) {
	if len(h.breakpoints.at)+len(h.watches.points) == 0 {
		return h.toLatest(world)
	}
	return h.toLatest(world, search{
		traps: h.standingTraps(), near: true,
		before: func(t *vm.Thread, f vm.Frame) *pendingStop {
			if candidates := h.breakpoints.at[location{f.Proto, f.Offset}]; candidates != nil {
				return &pendingStop{Stop: Stop{Thread: t.Number}, candidates: candidates}
			}
			return h.dataStop(t, f.Site()-1, h.watches.defined(definition{location{f.Proto, f.Offset}, t.Number, t.Depth(f)}))
		},
		touched: func(t *vm.Thread, entity, key Word, site uint32) *pendingStop {
			return h.dataStop(t, site, h.watches.touched(entity, key))
		},
		bound: func(t *vm.Thread, watch int, site uint32) *pendingStop {
			return h.dataStop(t, site, h.watches.bound(watch))
		},
		confirm: func(stop *pendingStop) bool { return h.hitBackwards(world, stop) },
	})
}

// hitBackwards is hit without hit counts and log points, which have no meaning in reverse.
func (h *history) hitBackwards(world *vm.World, stop *pendingStop) bool {
	for _, point := range stop.candidates {
		target := h.watches.targets[point.spec.Data]
		if point.spec.Log != "" || target != nil && target.entity == 0 && store.Deref(target.pin.Word).IsRef() {
			continue
		}
		if point.spec.Condition != "" {
			if holds, err := h.conditionHolds(world, h.scopeOf(world, stop.Thread), point.spec.Condition); err == nil && !holds {
				continue
			}
		}
		if point.what != "" {
			stop.Description = point.what + stop.culprit
		}
		stop.Reason, stop.Breakpoints = point.reason, append(stop.Breakpoints, point.ID)
	}
	return len(stop.Breakpoints) > 0
}
