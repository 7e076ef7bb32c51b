// Package run joins the compiler, the machine, the library and the diagnosis into a run of a program.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	goruntime "runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/tracefile"
	"github.com/oztools/oztools/runtime/internal/explain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/lib"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/replay"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// DefaultMaxHeap is the limit on live data and stacks, unless another is given.
const DefaultMaxHeap = 2 << 30

// Options configures a run. Zero values are defaults.
type Options struct {
	vm.Options
	Args           []string
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Hazards        bool
	Strict         bool
	// Dir is where the program starts, and Outside stands in for the real system, as in lib.Env.
	Dir     string
	Outside outside.World
	// Publish offers the run to other processes, and keeps its findings in the user's cache.
	Publish bool
	// Interactive says that code will be fed while the machine runs.
	Interactive bool
	// OnFinding is called for each finding as it arises, one at a time.
	OnFinding func(finding.Finding)
	// Trace, if set, receives a trace file.
	Trace io.Writer
	// Record, if set, receives a recording.
	Record io.Writer

	replayed *recording.Recording
}

// Result is how a run ended.
type Result struct {
	Status   int
	Findings []finding.Finding
}

// Run is a program on a machine.
type Run struct {
	*Loader
	options    Options
	machine    *vm.Machine
	env        *lib.Env
	console    *console
	inspector  *inspect.Inspector
	trace      *tracefile.Writer
	recorder   *replay.Recorder
	replay     *replay.Player
	publisher  *publisher
	outputErr  atomic.Pointer[error]
	supervisor atomic.Pointer[Supervisor]
	watcher    sync.WaitGroup
	draining   atomic.Bool // no more code will come, so the run ends when it comes to rest
	feeding    sync.Mutex
	journal    *journal // nil unless the run can go back

	variables map[*resolve.Symbol]*vm.Pin // what open scripts have declared; used while the world is stopped

	// Under the console's mutex.
	findings []finding.Finding
	hangs    map[string]int // the index in findings of the hang at each set of places
}

// New starts a machine, with no threads, for what a loader compiles.
func New(loader *Loader, options Options) *Run {
	r := assemble(loader, options)
	r.watcher.Go(r.watch)
	if r.trace != nil {
		r.watcher.Go(r.flushTrace)
	}
	if r.recorder != nil {
		r.watcher.Go(r.flushRecording)
	}
	if options.Publish {
		r.publish()
	}
	return r
}

func assemble(loader *Loader, options Options) *Run {
	r := &Run{Loader: loader, options: options, inspector: inspect.New(loader.compiler.Program), variables: map[*resolve.Symbol]*vm.Pin{}, hangs: map[string]int{}}
	r.console = &console{out: tee{r, cmp.Or(options.Stdout, io.Discard), false}, broken: func(err error) {
		r.outputErr.Store(&err)
		go r.machine.Stop()
	}}
	r.env = &lib.Env{
		Stdout: r.console, Stderr: sideChannel{r.console, tee{r, cmp.Or(options.Stderr, io.Discard), true}},
		Stdin: cmp.Or(options.Stdin, io.Reader(strings.NewReader(""))), Args: options.Args,
		Compiler: loader.compiler, LoadFunctor: r.loadFunctor, Dir: options.Dir, Outside: options.Outside,
	}
	settings := options.Options
	settings.Workers = cmp.Or(settings.Workers, goruntime.GOMAXPROCS(0))
	settings.MaxHeap = cmp.Or(settings.MaxHeap, DefaultMaxHeap)
	settings.Library = r.env
	if options.Hazards {
		settings.Hazards = hazardReporter{r}
	}
	settings.Uncaught = func(s *store.Store, t *vm.Thread, raised vm.Raised) {
		r.report(explain.Exception(s, loader.compiler.Program, t, raised))
	}
	if options.replayed != nil {
		r.startReplay(&settings)
	} else if options.Record != nil {
		r.startRecording(&settings)
	}
	if options.Trace != nil {
		r.startTrace(&settings)
	}
	r.machine = vm.New(loader.compiler.Program, settings)
	return r
}

// Start queues the pieces of a script.
func (r *Run) Start(script *Script, mode Mode) (pieces []*vm.Piece) {
	r.machine.Pause(func(world *vm.World) {
		r.tell(Supervisor.Compiled)
		if r.env.Program == "" {
			r.env.Program = script.Path
		}
		// A closed script's variables are held by its pieces alone, so each dies with its last use.
		variables := map[*resolve.Symbol]heap.Word{}
		for symbol, pin := range r.variables {
			variables[symbol] = pin.Word
		}
		for _, piece := range script.Pieces {
			var args []heap.Word
			for _, symbol := range piece.Shared {
				if _, known := variables[symbol]; !known {
					if variables[symbol] = world.NewVar(); mode.Open {
						r.variables[symbol] = r.machine.Pin(variables[symbol])
					}
				}
				args = append(args, variables[symbol])
			}
			pieces = append(pieces, world.AddPiece(piece.Proto.Template, args...))
		}
		for symbol, pin := range r.variables {
			if !r.canName(symbol) {
				pin.Unpin()
				delete(r.variables, symbol)
			}
		}
	})
	return pieces
}

func (r *Run) snapshot(world *vm.World) *tracer.Snapshot {
	return r.inspector.Snapshot(world, r.options.Interactive)
}

// Snapshot describes the run as it is now.
func (r *Run) Snapshot() (s *tracer.Snapshot) {
	r.machine.Pause(func(world *vm.World) {
		s = r.snapshot(world)
		s.Ports = inspect.Ports(world)
	})
	return s
}

// Wait lets the run go on until it ends or ctx does, and then explains what is left of it.
// The error is for a fault of the machine or its output, not of the program.
func (r *Run) Wait(ctx context.Context) (Result, error) {
	var cut error
	r.draining.Store(true)
	r.machine.Pause(func(*vm.World) {}) // makes a machine that is already at rest say so again
	select {
	case <-r.machine.Done():
	case <-ctx.Done():
		cut = ctx.Err()
	}
	return r.finish(cut, true)
}

// Close ends the run at once, without explaining its threads.
func (r *Run) Close() (Result, error) { return r.finish(nil, false) }

// Done is closed when the program has ended.
func (r *Run) Done() <-chan struct{} { return r.machine.Done() }

func (r *Run) finish(cut error, explained bool) (result Result, err error) {
	defer r.withdraw()
	defer func() { r.tell(func(s Supervisor) { s.Ended(result, err) }) }()
	ending := r.machine.Stop()
	r.watcher.Wait()
	r.env.Close()
	if ending.Fault != nil {
		r.console.close()
		return Result{Findings: r.findings}, internalError(ending.Fault)
	}
	var late string
	stopped := cut != nil || !explained || r.outputErr.Load() != nil
	replayed := r.replay != nil && !stopped && (!ending.Exited || r.replay.Over())
	r.machine.Pause(func(world *vm.World) {
		if replayed {
			r.concludeReplay(world, ending)
			return
		}
		late = r.lateOutput(world)
		_, _ = r.console.Write([]byte(late)) // the console reports its own failure
		if (explained || ending.Limit != nil) && !ending.Exited && r.outputErr.Load() == nil {
			r.conclude(world, ending, cut)
		}
	})
	r.console.close()
	result = Result{r.status(), r.findings}
	if ending.Exited {
		result.Status = ending.Status
	} else if errors.Is(cut, context.Canceled) {
		result.Status = statusInterrupted
	}
	if replayed {
		result, err = r.replayed(result)
	} else if r.recorder != nil {
		err = r.endRecording(result, stopped || ending.Exited || ending.Limit != nil, late)
	}
	if r.trace != nil {
		r.endTrace(result)
	}
	if err := r.outputErr.Load(); err != nil {
		return result, fmt.Errorf("cannot write the program's output: %w", *err)
	}
	return result, err
}

func internalError(fault error) error { return fmt.Errorf("internal error: %w", fault) }

func (r *Run) conclude(world *vm.World, ending vm.Ending, cut error) {
	s := r.snapshot(world)
	r.reportHangs(s)
	switch {
	case ending.Limit != nil:
		r.report(explain.Limit(world, ending, s))
	case errors.Is(cut, context.DeadlineExceeded):
		f := explain.Stopped(s, finding.Error, "the program ran out of time")
		f.Hint = "look for a loop that does not end, or allow more time with --timeout"
		r.report(f)
	case cut != nil:
		r.report(explain.Stopped(s, finding.Warning, "the program was interrupted"))
	}
}
