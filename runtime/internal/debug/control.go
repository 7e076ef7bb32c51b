package debug

import (
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// announcePending stops at the first pending stop that holds up, and reports whether there was one.
func (e *Engine) announcePending(world *vm.World) bool {
	for len(e.pending) > 0 && !e.hasEnded() {
		next := e.pending[0]
		e.pending = e.pending[1:]
		if !e.holdsUp(world, &next) {
			continue
		}
		// A step that ends at a breakpoint is one stop, and any other stop ends a step.
		e.pending = slices.DeleteFunc(e.pending, func(p pendingStop) bool { return p.Reason == AtStep || p.Reason == AtEntry })
		e.stop(world, next.Stop)
		return true
	}
	return false
}

func (e *Engine) holdsUp(world *vm.World, stop *pendingStop) bool {
	switch {
	case stop.candidates != nil:
		return e.hit(world, stop)
	case stop.hang != "":
		return e.seenHangs[stop.hang] != "" // or else it has been repaired
	case stop.ended:
		return !e.stepOnFrom(world, stop)
	}
	return true
}

func (e *Engine) stop(world *vm.World, stop Stop) {
	e.machine.Hold()
	e.endSteps(world)
	e.history.arrived()
	if _, err := findThread(world, stop.Thread); err != nil {
		stop.Thread = e.mostInteresting(world)
	}
	e.stopped = &stop
	e.run.Flush()
	e.events.add(Event{Stop: &stop})
}

// mostInteresting picks a running thread, or else the oldest that can run, or else the oldest.
func (e *Engine) mostInteresting(world *vm.World) uint64 {
	for _, w := range world.Workers() {
		if w.Thread != nil {
			return w.Thread.Number
		}
	}
	var best *vm.Thread
	for t := range world.Threads() {
		if best == nil || (t.Blocked() == 0) == (best.Blocked() == 0) && t.Number < best.Number || t.Blocked() == 0 && best.Blocked() != 0 {
			best = t
		}
	}
	if best == nil {
		return 0
	}
	return best.Number
}

// Pause stops the program, in the given thread if that exists. A Stop event follows, unless it had stopped already.
func (e *Engine) Pause(thread uint64) (struct{}, error) {
	e.history.interrupt()
	return paused(e, func(world *vm.World) (done, error) {
		if e.hasEnded() {
			return done{}, ErrEnded
		}
		if e.stopped == nil && !e.announcePending(world) {
			e.stop(world, Stop{Reason: AtPause, Thread: thread})
		}
		return done{}, nil
	})
}

// Resume lets a stopped program go on.
func (e *Engine) Resume(how Resumption) (struct{}, error) {
	return paused(e, func(world *vm.World) (done, error) {
		switch {
		case e.hasEnded():
			return done{}, ErrEnded
		case how.Motion == StepBack || how.Motion == ReverseContinue:
			return done{}, e.goBack(world, how)
		case e.history.isTravelling():
			return done{}, ErrRunning
		case e.stopped == nil && (how.Motion != Continue || how.Alone):
			return done{}, ErrRunning
		case e.stopped == nil:
			return done{}, nil
		}
		if err := e.beginMotion(world, how); err != nil {
			return done{}, err
		}
		last := e.stopped
		e.history.resumed(how, last)
		e.stopped = nil
		e.view.clear()
		switch {
		case e.announcePending(world):
		case last.Reason == AtHang && how.Motion == Continue && !how.Alone && e.endsAtHang(world):
			e.machine.End()
		default:
			e.release(world)
		}
		return done{}, nil
	})
}

// release lets the program go on, once any new code has its breakpoints.
func (e *Engine) release(world *vm.World) {
	e.placeNewCode()
	e.history.settle(world)
	world.Release()
}

// endsAtHang reports whether going on could not change how the run ends. Only a
// program that was launched to be debugged is ended for that.
func (e *Engine) endsAtHang(world *vm.World) bool {
	return e.launched && !e.run.Interactive() && slices.ContainsFunc(e.run.Hangs(world), func(h tracer.Hang) bool {
		return e.seenHangs[h.Key] == finding.Error
	})
}

// changed is called when the user has changed the program's state, which may have repaired a hang.
func (e *Engine) changed(world *vm.World) {
	e.watches.rearm(world)
	if len(e.seenHangs) == 0 && len(e.run.Findings()) == 0 {
		return
	}
	hangs := e.run.Hangs(world)
	for key := range e.seenHangs {
		if !slices.ContainsFunc(hangs, func(h tracer.Hang) bool { return h.Key == key }) {
			delete(e.seenHangs, key)
		}
	}
}

// SetFilters says what stops the program besides breakpoints. At first, uncaught exceptions and hangs do.
func (e *Engine) SetFilters(filters Filters) (struct{}, error) {
	return paused(e, func(*vm.World) (done, error) {
		e.filters = filters
		return done{}, nil
	})
}

// Freezing keeps a thread from running, or lets it run again.
type Freezing struct {
	Thread uint64 `json:"thread"`
	Frozen bool   `json:"frozen"`
}

// Freeze carries out a Freezing.
func (e *Engine) Freeze(f Freezing) (struct{}, error) {
	return paused(e, func(world *vm.World) (done, error) {
		if e.run.Replaying() {
			return done{}, errRecorded
		}
		t, err := findThread(world, f.Thread)
		if err == nil {
			world.Freeze(t, f.Frozen)
			e.history.change(world)
		}
		return done{}, err
	})
}

func (e *Engine) beginMotion(world *vm.World, how Resumption) error {
	how.Alone = how.Alone && !e.run.Replaying() // the recording says who runs
	switch how.Motion {
	case StepToEntry:
		how.Thread = e.mostInteresting(world)
		if how.Thread == 0 {
			return nil
		}
	case Continue:
		if !how.Alone {
			return nil
		}
	case StepOver, StepOut:
		how.Target = 0
	case StepIn:
	default:
		return fmt.Errorf("there is no motion %q", how.Motion)
	}
	t, err := findThread(world, how.Thread)
	if err != nil {
		return err
	}
	if t.Frozen() {
		return fmt.Errorf("%s is frozen", e.threadName(t))
	}
	if how.Motion == Continue && t.Blocked() != 0 {
		return fmt.Errorf("%s cannot run alone, because it is blocked", e.threadName(t))
	}
	e.stepsAlone = how.Alone
	if e.beginStep(world, t, how); how.Alone {
		e.solo(world, t, how.Motion != Continue)
	}
	return nil
}

// TerminateThreads terminates every thread, as Thread.terminate would.
func (e *Engine) TerminateThreads(done) (struct{}, error) {
	if e.run.Replaying() {
		return done{}, errRecorded
	}
	e.run.TerminateAll()
	return paused(e, func(world *vm.World) (done, error) {
		if e.history != nil && e.stopped == nil {
			e.history.forget("before this, the threads were terminated") // it has run on since
		}
		e.history.change(world)
		return done{}, nil
	})
}
