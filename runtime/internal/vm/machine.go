// Package vm runs bytecode: the emulator, threads, workers, the scheduler and safepoints.
package vm

import (
	"cmp"
	"sync"
	"sync/atomic"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

const (
	none = heap.None
	unit = heap.Unit
)

// Options configures a machine.
type Options struct {
	Workers int
	// Schedule, if set, makes every scheduling choice, on one worker and a virtual clock.
	Schedule Schedule
	Policy   Policy
	// Virtual gives one worker and a virtual clock without a Schedule.
	Virtual bool
	// Sequencer, if set, keeps the gates; see gate.go. GateBindings puts one before each binding too.
	Sequencer    Sequencer
	GateBindings bool
	// Simulated, with Virtual, says that nothing outside is real: timers do not wait, and I/O is done at once.
	Simulated bool
	// Driven, with Simulated, starts no worker; see drive.go. Heap, if set, is an empty one to use.
	Driven bool
	Heap   *heap.Heap
	// MaxHeap bounds live data and stacks, in bytes.
	MaxHeap int64
	// StressCollector collects at nearly every safepoint.
	StressCollector bool

	// Hazards, if set, turns on the search for races and lock-order inversions.
	Hazards HazardSink

	NoEvents bool
	// Drain, if set, receives every event, a batch at a time. Workers call it concurrently.
	Drain func(worker int, events []ring.Event)

	// Uncaught is told of an exception that is about to end its thread.
	Uncaught func(s *store.Store, t *Thread, raised Raised)
	Library  Library
}

// Library is the builtins' own state.
type Library interface {
	// Procedure returns a procedure by its full name.
	Procedure(name string) Word
}

// Ending says why a machine stopped before it came to rest.
type Ending struct {
	Exited bool
	Status int

	Limit  error   // the limit that was reached
	Thread *Thread // the thread that reached it, if one did

	Fault error // a bug in the machine
}

// Machine is one running Oz program.
type Machine struct {
	Program *code.Program

	options    Options
	heap       *heap.Heap
	shared     store.Shared
	started    time.Time
	workers    []*worker
	visitor    *worker // lends its store and queue to a goroutine that pauses the machine
	threads    threadTable
	roots      roots
	coroutines coroutineTable
	detector   *hazard.Detector
	exited     sync.WaitGroup
	travel     travel
	noRoom     heap.Region // always full

	// Changed only while the world is stopped.
	keepsNames, soloYields bool
	evaluations            uint64

	names uint64 // made at a gate

	// Read by busy workers without the mutex.
	attention    atomic.Bool  // the world is stopping, or the run has ended
	hungry       atomic.Int32 // sleeping workers
	posted       atomic.Bool  // there are offered threads or finished I/O
	nextDeadline atomic.Int64
	nextOffer    atomic.Int64
	heldAt       atomic.Int64 // 1 + the clock when the machine was held, or 0
	heldFor      atomic.Int64
	solo         atomic.Pointer[Thread]
	virtualNow   atomic.Int64
	liveBytes    atomic.Int64
	stackBytes   atomic.Int64
	stackDepot   stackDepot
	pieceRuns    atomic.Bool

	mu        sync.Mutex
	work      sync.Cond // sleeping workers wait here
	world     sync.Cond // stopping, stopped and restarting the world
	busy      int       // workers that have threads
	running   int       // those of them that are not at a safepoint
	stopping  bool
	held      bool
	benched   []*Thread
	ended     bool
	ending    Ending
	offered   []*Thread
	offeredBy int
	stolenAt  int64 // the time of a theft that is yet to be judged, or 0
	offerGap  time.Duration
	timers    timerHeap
	alarm     *time.Timer
	armedFor  int64
	inputs    int // threads that wait for I/O
	completed []completion
	pieces    pieceQueue
	collected Collections

	rested chan struct{}
	done   chan struct{}
}

// New starts a machine that has no threads. Call Stop to free its workers.
func New(program *code.Program, options Options) *Machine {
	m := &Machine{
		Program: program, options: options, heap: cmp.Or(options.Heap, heap.New()), started: time.Now(),
		rested: make(chan struct{}, 1), done: make(chan struct{}),
	}
	m.options.Workers = options.WorkerCount()
	m.threads.pager, m.stackDepot.pager = m.heap.Pager(), m.heap.Pager()
	if options.Hazards != nil {
		m.detector = hazard.New(hazardHost{options.Hazards, m})
	}
	m.work.L, m.world.L = &m.mu, &m.mu
	m.nextDeadline.Store(never)
	for id := range m.options.Workers {
		m.workers = append(m.workers, m.newWorker(id))
	}
	m.visitor = m.newWorker(len(m.workers))
	for _, w := range m.workers {
		w.keepGates(options)
	}
	if options.Driven {
		return m
	}
	m.busy, m.running = len(m.workers), len(m.workers)
	for _, w := range m.workers {
		m.exited.Go(w.main)
	}
	return m
}

// Library returns Options.Library.
func (m *Machine) Library() Library { return m.options.Library }

// Workers returns the number of workers.
func (m *Machine) Workers() int { return len(m.workers) }

// Now returns the time since the run began.
func (m *Machine) Now() time.Duration {
	if m.virtual() {
		return time.Duration(m.virtualNow.Load())
	}
	if at := m.heldAt.Load(); at != 0 {
		return time.Duration(at)
	}
	return m.sinceStart() - time.Duration(m.heldFor.Load())
}

func (m *Machine) virtual() bool { return m.options.virtual() }

func (o *Options) virtual() bool { return o.Schedule != nil || o.Virtual }

// WorkerCount returns how many workers the machine gets: with a virtual clock, one.
func (o *Options) WorkerCount() int {
	if o.virtual() {
		return 1
	}
	return o.Workers
}

func (m *Machine) sinceStart() time.Duration { return time.Since(m.started) }

// Rested signals when no thread, timer or I/O can make progress. The signal can
// be stale if the machine has been given more work since: ask World.AtRest.
func (m *Machine) Rested() <-chan struct{} { return m.rested }

// Done is closed when the run has ended.
func (m *Machine) Done() <-chan struct{} { return m.done }

// Stop ends the run, waits for the workers, and says what had ended it before,
// if anything. The machine can still be paused and inspected.
func (m *Machine) Stop() Ending {
	m.end(Ending{})
	m.exited.Wait()
	m.roots.closeAll()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.alarm != nil {
		m.alarm.Stop()
	}
	return m.ending
}

// End ends the run as if it had come to rest, without waiting for the workers.
func (m *Machine) End() { m.end(Ending{}) }

// Exit ends the run as Application.exit does.
func (m *Machine) Exit(status int) { m.end(Ending{Exited: true, Status: status}) }

func (m *Machine) end(why Ending) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.ended {
		return
	}
	m.ended, m.ending = true, why
	m.attention.Store(true)
	m.work.Broadcast()
	m.world.Broadcast()
	close(m.done)
}
