// Package runtime runs Oz programs on parallel workers, and explains those that hang or fail.
//
// A program is loaded into a [Machine], and [Machine.Wait] sees it to its end.
// Machines share nothing, so several can run in one process.
package runtime

import (
	"context"
	"io"

	"github.com/oztools/oztools/runtime/internal/debug"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Finding is one problem in a program.
type Finding = tracer.Finding

// CompileError says why source text cannot be run.
type CompileError = run.CompileError

// Result is how a run ended: its exit status, and its findings in the order in which they arose.
type Result = run.Result

// Schedule is the order in which a worker runs its threads.
type Schedule = vm.Policy

// The schedules.
const (
	// FIFO is first in, first out, as in Mozart.
	FIFO = vm.FIFO
	// Message runs a consumer straight after the thread that woke it.
	Message = vm.Message
)

// MaxWorkers is the most workers that the commands accept.
const MaxWorkers = 1024

// Options configures a machine. Each field's zero value is its default.
type Options struct {
	// Workers is the number of threads that run at once; by default, the number of cores.
	Workers int
	// Schedule is by default FIFO on one worker, and Message on several.
	Schedule Schedule
	// Seed, if set, gives one worker a pseudo-random schedule that is the same every time.
	Seed *uint64
	// MaxHeap limits live data and stacks, in bytes; by default to 2 GB.
	MaxHeap int64
	// Hazards also looks for races and lock-order inversions.
	Hazards bool
	// Strict gives a run that has only warnings the status 3.
	Strict bool
	// NoEvents turns the event rings off.
	NoEvents bool
	// Trace, if set, receives every event as a file for [tracer.NewReader], whatever NoEvents says.
	// Workers wait for its writes. After one fails it gets no more, and the run goes on.
	Trace io.Writer
	// Record, if set, receives a recording for [Replay]. A machine made by New is not recorded.
	// If a write fails, the run goes on and Wait returns the error.
	Record io.Writer
	// Publish lets the user's other tools, such as `ozdbg ps`, find and inspect the run, and
	// keeps its findings in the user's cache. They can find one machine in a process.
	Publish bool

	// Args are the program's command-line arguments.
	Args []string
	// By default the program reads nothing, and what it writes is dropped.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// OnFinding is called for each finding as it arises, in order with the program's
	// output. It must not call the machine.
	OnFinding func(Finding)
}

func (o Options) internal() run.Options {
	options := run.Options{
		Options: vm.Options{Workers: max(o.Workers, 0), Policy: o.Schedule, MaxHeap: max(o.MaxHeap, 0), NoEvents: o.NoEvents},
		Args:    o.Args, Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, Hazards: o.Hazards, Strict: o.Strict, OnFinding: o.OnFinding,
		Trace:   o.Trace,
		Record:  o.Record,
		Publish: o.Publish,
	}
	if o.Seed != nil {
		options.Schedule = vm.Seeded(*o.Seed)
	}
	return options
}

// Machine is a running program. Its methods are safe for concurrent use.
type Machine struct {
	run *run.Run
}

// Load compiles a file and starts it. If the file or one that it imports does
// not compile, the error is a *CompileError.
func Load(path string, options Options) (*Machine, error) {
	loader := run.NewLoader()
	script, err := loader.CompileFile(path)
	if err != nil {
		return nil, err
	}
	return start(run.New(loader, options.internal()), script), nil
}

func start(r *run.Run, script *run.Script) *Machine {
	debug.Serve(r)
	r.Start(script, run.Mode{})
	return &Machine{r}
}

// New returns a machine that has no program, for code that is fed to it.
func New(options Options) *Machine {
	internal := options.internal()
	internal.Interactive, internal.Record = true, nil
	m := &Machine{run.New(run.NewLoader(), internal)}
	debug.Serve(m.run)
	return m
}

// Source is text to feed.
type Source = run.Source

// Feed runs text on a machine made by New. The text sees what earlier text has
// declared. Feed returns when its top-level threads have ended or blocked, and
// describes those that blocked: they go on if later text binds what they wait for.
// If ctx ends first, they are terminated and the error is the context's.
func (m *Machine) Feed(ctx context.Context, source Source) ([]tracer.Thread, error) {
	return m.run.Feed(ctx, source)
}

// TerminateAll terminates every thread, as Thread.terminate would.
func (m *Machine) TerminateAll() { m.run.TerminateAll() }

// Done is closed when the program has called Application.exit or reached a limit,
// or when Wait has seen it come to rest.
func (m *Machine) Done() <-chan struct{} { return m.run.Done() }

// Close frees the machine without waiting for its threads. Call it or Wait, once.
func (m *Machine) Close() (Result, error) { return m.run.Close() }

// Wait lets the program run until no thread, timer or I/O can make progress, and
// frees the machine. If ctx ends first, a finding says what the threads were
// doing. Call it once. The error is for a fault of the machine or of Stdout.
func (m *Machine) Wait(ctx context.Context) (Result, error) { return m.run.Wait(ctx) }

// Snapshot pauses the workers for a moment and describes every thread.
func (m *Machine) Snapshot() *tracer.Snapshot { return m.run.Snapshot() }

// RecentEvents pauses the workers for a moment and returns the last few thousand events of each.
func (m *Machine) RecentEvents() *tracer.History { return m.run.RecentEvents() }

// Growing returns the latest values that were partial when they were browsed, as they
// now stand. They are written to Stdout only when the run ends.
func (m *Machine) Growing() []string { return m.run.Growing() }
