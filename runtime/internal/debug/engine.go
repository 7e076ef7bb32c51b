package debug

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Word is an Oz value.
type Word = heap.Word

// Errors that a request can get.
var (
	ErrRunning  = errors.New("the program is running; pause it first")
	ErrEnded    = errors.New("the program has ended")
	errRecorded = errors.New("a recording cannot be changed; launch the program to try that")
	errStale    = errors.New("the program has moved on since that was shown")
)

// Engine debugs one run. Each request stops the world for as long as it takes,
// and that is what guards the engine's state. Workers read the state in their
// hooks, and take hookMu for the little that they write.
type Engine struct {
	run      *run.Run
	machine  *vm.Machine
	program  *code.Program
	launched bool
	events   *eventQueue
	wake     chan struct{}
	detached chan struct{}
	exit     atomic.Pointer[Exit]

	filters     Filters
	breakpoints breakpoints
	watches     watches
	traps       []location
	stopped     *Stop
	seenHangs   map[string]finding.Severity
	view        view
	compiled    map[evaluationKey]*compiled
	isDetached  bool
	stepsAlone  bool
	history     *history // nil if the session cannot go back

	hookMu      sync.Mutex
	pending     []pendingStop
	steps       map[*vm.Thread]*step
	packedSteps map[uint64]*step // by thread number, while their spaces are stable
	globals     []global
}

// Attach starts to debug a run. A launched run is the engine's own: it is held
// until the first Resume, and waits rather than lose output.
func Attach(r *run.Run, launched bool) (*Engine, error) {
	e := &Engine{
		run: r, machine: r.Machine(), program: r.Machine().Program, launched: launched,
		events: newEventQueue(launched), wake: make(chan struct{}, 1), detached: make(chan struct{}),
		filters: Filters{Uncaught: true, Hang: true}, seenHangs: map[string]finding.Severity{}, compiled: map[evaluationKey]*compiled{},
	}
	if !r.Supervise(hooks{e}) {
		return nil, errors.New("another debugger is attached to this program")
	}
	e.machine.Pause(func(world *vm.World) {
		world.Attach(hooks{e})
		r.Env().RememberBrowsed = true
		e.placeBreakpoints()
		if launched {
			e.machine.Hold()
			e.keepHistory(world)
			e.stopped = &Stop{Reason: AtEntry}
		}
	})
	go e.serveHolds()
	return e, nil
}

// Detach leaves the program running as if it had never been debugged.
func (e *Engine) Detach() {
	e.events.close()
	e.machine.Pause(func(world *vm.World) {
		if e.isDetached {
			return
		}
		e.isDetached = true
		close(e.detached)
		e.endSteps(world)
		e.setTraps(nil)
		e.view.clear()
		e.watches.keepOnly(nil)
		for _, g := range e.globals {
			g.pin.Unpin()
		}
		for t := range world.Threads() {
			if t.Frozen() {
				world.Freeze(t, false)
			}
		}
		e.run.Env().RememberBrowsed = false
		world.KeepHistory(nil)
		world.Attach(nil)
		world.Release()
		e.run.Unsupervise()
	})
}

// Terminate ends the program. An Exit event follows.
func (e *Engine) Terminate() { e.machine.Exit(statusTerminated) }

// statusTerminated is what a shell reports for a process that SIGTERM ended.
const statusTerminated = 143

// Events waits for news. It returns none after the Exit event, or when ctx ends.
func (e *Engine) Events(ctx context.Context) []Event { return e.events.take(ctx) }

// paused serves a request with the world stopped.
func paused[T any](e *Engine, serve func(*vm.World) (T, error)) (result T, err error) {
	e.machine.Pause(func(world *vm.World) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("internal error: %v", fault)
			}
		}()
		if e.isDetached {
			err = errors.New("the debugger has detached")
			return
		}
		result, err = serve(world)
	})
	return result, err
}

// done is the result of a request that has none.
type done = struct{}

func (e *Engine) hasEnded() bool {
	select {
	case <-e.machine.Done():
		return true
	default:
		return false
	}
}

// serveHolds looks into each hold that a worker has begun.
func (e *Engine) serveHolds() {
	for {
		select {
		case <-e.detached:
			return
		case <-e.machine.Done():
			return
		case <-e.wake:
			if _, err := paused(e, func(world *vm.World) (done, error) {
				e.placeNewCode()
				if e.stopped == nil && e.machine.Held() && !e.announcePending(world) {
					e.release(world)
				}
				return done{}, nil
			}); err != nil {
				e.events.write(Log, err.Error()+"\n")
			}
		}
	}
}

func findThread(world *vm.World, number uint64) (*vm.Thread, error) {
	for t := range world.Threads() {
		if t.Number == number {
			return t, nil
		}
	}
	return nil, fmt.Errorf("there is no thread %d; it may have ended", number)
}
