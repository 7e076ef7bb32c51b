package vm

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/fd"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	// pollReductions is the number of calls and back edges between two polls. A
	// poll reads the clock, shares work and is a safepoint.
	pollReductions = 2000
	// switchReductions is what a change of thread counts as.
	switchReductions = 4
	// slicePolls is the time slice of a thread of medium priority.
	slicePolls = 50
)

// stop is why the running thread cannot simply go on to its next instruction.
type stop uint8

const (
	goesOn stop = iota
	blocks
	finishes
	fails
	wantsWorld
	poises
	halts
)

// worker runs threads. Only its own goroutine touches it, except while the world is stopped.
type worker struct {
	*store.Store
	pc, fp, stackEnd heap.Addr
	budget           int // reductions until the next poll
	reductionBase    int64

	// What the fast loop may do by itself, which a detector or a space narrows.
	fastRegion            *heap.Region
	bindBelow, cellHeader Word
	freshFrom, freshBytes Word      // where it may bind even so; see observedStep
	privateFrom           heap.Addr // see bindPlain
	polledAt              heap.Addr // the region's top, while only a poll has followed runFast

	debugger   Debugger
	watchesDue []int
	evaluation *Evaluation // the visitor's
	detector   *hazard.Detector
	see        func(stamp Word)
	m          *Machine
	id         int
	thread     *Thread
	queue      runQueue
	call       Call
	primitives []*code.Primitive // those of the program that it has met
	methods    [64]knownMethod

	sequencer   Sequencer
	guide       Guide
	gated       bool // it is taking the step in passing
	passing     Step
	noteSpace   [32]byte
	lines       [64]struct{ site, line uint32 }
	landmark    *Landmark // the running thread's next
	countedUpTo int64     // the reductions that the running thread's own count includes

	// What the last instruction asked for.
	stop        stop
	wait        ring.Wait
	awaited     []Word
	quiet       bool
	sleep       time.Duration
	work        func() Func
	yield       bool
	alone       bool
	collectNext bool

	polls       int // since the running thread got its turn
	quantum     int // instructions left in its turn, under a Schedule
	untilStress int
	pollCount   int
	queueMark   int64 // how many threads had been queued by the last poll
	crowded     bool  // more than one thread was queued then
	chains      bool  // runPlainly may go on to the next thread in its queue
	handsOff    bool
	handoffEnds int
	handoffMark int64

	supply              []*Thread
	young               []*Thread // threads that a minor collection must scan
	number, numberLimit uint64
	stacks              [pooledStackClass + 1][]*Word
	stackSlab           []Word
	uncharged           int

	youngCoroutines []*Coroutine

	agent       *space.Agent
	solver      fd.Solver
	spareExtras []*extras

	events          *ring.Ring
	drains          bool
	batch           []ring.Event
	regions         map[uint32]int64 // bytes taken, by Site
	now             int64            // the clock as of the last poll, advanced by each event
	entered         int64
	allocatedBefore int64
	idle            int64 // nanoseconds asleep, up to asleepSince
	asleepSince     int64

	_ [64]byte // keeps the next worker off this one's cache line
}

func (m *Machine) newWorker(id int) *worker {
	w := &worker{Store: store.New(m.heap.NewRegion(), m.Program.Symbols, &m.shared), m: m, id: id, budget: pollReductions, reductionBase: pollReductions}
	w.call, w.solver = Call{Store: w.Store, w: w}, fd.Solver{Store: w.Store}
	w.fastRegion, w.bindBelow = w.Region, heap.OldAge
	if w.detector, w.see = m.detector, w.learn; w.detector == nil {
		w.cellHeader = store.CellHeader
	}
	if !m.options.NoEvents {
		w.events, w.regions, w.OnRefill = new(ring.Ring), map[uint32]int64{}, w.tookRegion
		if w.drains = m.options.Drain != nil; w.drains {
			w.Sample(ring.SampleBytes, func(bytes int64) { w.emit(ring.AllocationSampled, w.thread, 0, uint64(bytes)) })
		}
	}
	return w
}

func (w *worker) main() {
	m := w.m
	debug.SetPanicOnFault(true)
	defer func() {
		if fault := recover(); fault != nil {
			m.end(Ending{Fault: fmt.Errorf("%v\n%s", fault, debug.Stack())})
		}
	}()
	defer m.workerExits()
	w.runThreads()
}

// runThreads starts with the thread that a checkpoint has left on the worker, if there is one.
func (w *worker) runThreads() {
	w.chains = w.guide == nil && w.m.detector == nil
	if w.thread != nil && w.safepoint() {
		w.runOn()
	}
	for w.stop != halts && (w.queue.len() > 0 || w.seek()) {
		if len(w.watchesDue) > 0 {
			w.reportWatches(nil) // a timer's doing
		} else if t := w.pick(); w.debugger == nil || !w.bench(t) {
			w.run(t)
		}
	}
}

// run gives a thread its turn.
func (w *worker) run(t *Thread) {
	w.enter(t)
	if w.interrupted() && !w.obeyControls() {
		return
	}
	if w.m.travel.historian == nil { // else followUp does it; see Retries
		t.waitOn = heap.None
	}
	if w.debugger != nil && w.m.attention.Load() && !w.safepoint() {
		return
	}
	w.runOn()
}

// runOn runs the worker's thread to the end of its turn.
func (w *worker) runOn() {
	careful := w.m.options.Schedule != nil && w.evaluation == nil
	counting := careful || w.m.options.StressCollector
	for bottom := w.m.Program.Bottom(); ; {
		why := stalled
		switch {
		case w.nearLandmark():
			for w.landsHere() {
				if !w.obeyControls() {
					return
				}
			}
		case careful || w.budget <= 0 || w.debugger != nil && w.stepsSingly():
		case counting || w.detector != nil:
			for w.runFast(w.fastRegion.Top); w.switchFast(); {
				w.runFast(w.fastRegion.Top)
			}
		default:
			if why = w.runPlainly(); why == left {
				return
			}
		}
		if why == stepped || w.pc != bottom && w.budget > 0 && (w.debugger == nil || !w.intercepted()) {
			if why != stepped {
				w.execute()
			}
			if !w.followUp() {
				return
			}
			if counting {
				w.countInstruction()
			}
		}
		if w.pc == bottom {
			w.retire(ring.ThreadEnded)
			return
		}
		if (w.budget <= 0 || w.yield || w.Due || w.m.attention.Load()) && !w.safepoint() {
			return
		}
	}
}

func (w *worker) execute() {
	if w.detector == nil {
		w.step()
	} else {
		w.observedStep()
	}
}

// followUp does what follows from an instruction. It reports whether the thread keeps its turn.
func (w *worker) followUp() bool {
	if len(w.Woken) > 0 {
		w.wakeAll()
	}
	w.thread.waitOn = none
	if t := w.thread; t.extras != nil && w.stop != blocks && w.stop != poises {
		t.passed = false
	}
	if len(w.watchesDue) > 0 {
		w.reportWatches(w.thread)
	}
	return w.proceeds()
}

func (w *worker) enter(t *Thread) {
	w.thread, w.pc, w.fp, w.Site = t, t.pc, t.fp, t.site
	if w.stackEnd = t.stackEnd(); w.Space != t.Space() {
		w.situate(t.Space())
	}
	w.polls, w.entered, w.allocatedBefore = 0, w.now, w.Allocated()
	w.budget -= switchReductions
	w.touch(t)
	w.emit(ring.ThreadRunning, t, 0, 0)
	if w.sequencer != nil {
		w.countedUpTo = w.reductions()
		w.findLandmark()
	}
	if w.detector != nil {
		if t.wait == ring.OnTurn {
			w.syncPieces(true)
			t.wait = 0
		}
		w.narrowBindings()
	}
}

// save writes the registers back to the running thread, so that others can read its stack.
func (w *worker) save() {
	w.freshBytes, w.polledAt = 0, 0
	t, allocated := w.thread, w.Allocated()
	t.pc, t.fp, t.site = w.pc, w.fp, w.Site
	t.Allocated += allocated - w.allocatedBefore
	t.RunTime += w.now - w.entered
	w.allocatedBefore, w.entered = allocated, w.now
	if w.sequencer != nil && w.pc != w.m.Program.Bottom() && w.reductions() != w.countedUpTo {
		t.countReductions(uint64(w.reductions() - w.countedUpTo))
		w.countedUpTo = w.reductions()
	}
}

func (w *worker) leave() {
	w.save()
	w.thread, w.yield = nil, false
}

// handleStop reports whether the thread keeps its turn.
func (w *worker) handleStop() bool {
	why := w.stop
	if why != halts {
		w.stop = goesOn
	}
	switch why {
	case blocks:
		w.block()
	case finishes:
		w.retire(ring.ThreadEnded)
	case fails:
		w.retire(ring.ThreadFailed)
	case wantsWorld:
		return w.stepAlone()
	case poises:
		if w.m.travel.historian != nil {
			w.thread.Pass() // so that a checkpoint knows it has tried this instruction
		}
		w.emit(ring.ThreadPreempted, w.thread, 0, 0)
		w.leave()
	case halts:
		w.save()
	}
	return false
}

// safepoint is where a worker polls, collects, stops for others and preempts.
// It reports whether the thread keeps its turn.
func (w *worker) safepoint() bool {
	t := w.thread
	if w.locate(); w.evaluation != nil {
		return w.evaluationSafepoint()
	}
	polled, collects := w.budget <= 0, w.Due
	if polled {
		w.poll()
		w.reportWatches(nil)
		// A slice ends only at a poll, so that a pause does not change the schedule.
		w.yield = w.yield || w.polls >= [...]int{slicePolls / 10, slicePolls, slicePolls * 10}[t.Priority-Low]
	}
	if w.Due {
		w.requestCollection()
	}
	if w.m.travel.historian != nil && (polled || collects) {
		w.tellHistorian(collects)
	}
	if w.m.attention.Load() && !w.park() {
		w.stop = halts
		return false
	}
	benched := w.debugger != nil && w.m.benches(t)
	if !benched && w.interrupted() {
		// What it raises may hold the machine again.
		return w.obeyControls() && w.safepoint()
	}
	if benched || w.yield && w.queue.len() > 0 || polled && w.m.options.Driven {
		w.emit(ring.ThreadPreempted, t, 0, 0)
		w.leave()
		if !benched || !w.bench(t) {
			w.queue.push(t)
		}
		return false
	}
	w.yield = false
	return true
}

func (w *worker) halt(why Ending) {
	w.stop = halts
	w.m.end(why)
}

// emit records an event about a thread that this worker owns, or about no thread.
func (w *worker) emit(kind ring.Kind, t *Thread, object, value uint64) {
	if w.events == nil {
		return
	}
	var number uint64
	now := w.now + 1
	if t != nil {
		now = max(now, t.Stamp+1)
		t.Stamp, number = now, t.Number
	}
	e := w.events.Next()
	e.Time, e.Thread, e.Object, e.Value, e.Site, e.Kind = now, number, object, value, w.Site, kind
	if w.now = now; w.drains && w.events.Full() {
		w.drain()
	}
}

func (w *worker) drain() {
	w.batch = w.events.Drain(w.batch[:0])
	w.m.options.Drain(w.id, w.batch)
}

func (w *worker) readClock() { w.now = max(w.now, int64(w.m.Now())) }

// reductions counts the calls, back edges and changes of thread that the worker has made.
func (w *worker) reductions() int64 { return w.reductionBase - int64(w.budget) }
