package vm

import (
	"runtime"
	"runtime/debug"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// With one worker and a virtual clock, a run repeats. So any moment can be reached
// again from a checkpoint before it. Whoever has stopped the world does that work
// in the worker's place, and nobody else sees the moments on the way.

// Position is a moment of such a run: the instruction that comes next. Between two
// reductions a thread only goes forward or returns, so no position comes twice.
type Position struct {
	Reductions int64
	// Thread is the one that is running, or 0.
	Thread uint64
	// Threads is the number of the latest thread that the program has started.
	Threads uint64

	pc      heap.Addr
	depth   int
	raising bool // the instruction has raised, and the stack is yet to be unwound
}

// Position returns the present moment. Call it from a hook, or while the world is stopped.
func (m *Machine) Position() Position {
	w := m.workers[0]
	p := Position{Reductions: w.reductions(), Threads: w.number}
	if t := w.thread; t != nil {
		p.Thread, p.pc, p.depth, p.raising = t.Number, w.pc, t.depthAt(w.fp), t.extras != nil && t.raising != 0
	}
	return p
}

// Historian keeps the checkpoints of a run. The worker calls it, and no other goroutine has the world meanwhile.
type Historian interface {
	// Passing offers a moment for a checkpoint. One that follows a collection is the smallest.
	Passing(world *World, collected bool)
	// Unrepeatable says that I/O has begun, whose end could come at any moment.
	Unrepeatable()
}

type travel struct {
	historian Historian
	rerun     *rerun
	crawls    bool // the fast loop is off

	// Under the machine's mutex.
	working   int  // goroutines that do I/O
	dismissed bool // the worker's goroutine must leave
	replaced  bool // the one in its place has yet to start
}

// Repeats reports whether the machine would do the same again from a checkpoint.
func (m *Machine) Repeats() bool { return m.virtual() && m.detector == nil }

// KeepHistory gives a machine that Repeats a historian, or with nil takes it away.
func (world *World) KeepHistory(historian Historian) {
	if world.Machine.travel.historian = historian; historian != nil {
		world.NumberApart()
	}
}

// awaitsOutside reports whether I/O breaks a history, by ending when it likes.
func (m *Machine) awaitsOutside() bool { return m.travel.historian != nil && !m.options.Simulated }

// Disturbance changes when the visitor does what the program could notice: when it
// makes an identity, or allocates while finalisers wait for the next collection.
func (world *World) Disturbance() uint64 {
	if len(world.Machine.roots.weaks) > 0 {
		return world.Serial() + uint64(world.Allocated())
	}
	return world.Serial()
}

// Woke reports whether the visitor has made a thread runnable.
func (world *World) Woke() bool { return world.w.queue.len() > 0 }

func (w *worker) tellHistorian(collected bool) {
	if w.m.travel.rerun != nil {
		w.m.attention.Store(true)
	}
	w.save()
	w.m.travel.historian.Passing(&World{Store: w.Store, Machine: w.m, w: w}, collected)
}

// replaceWorker gives the worker a new goroutine, because the old one is waiting in
// the middle of what it was doing. The machine's mutex is held.
func (m *Machine) replaceWorker() {
	if m.travel.replaced || m.ended {
		return
	}
	m.travel.replaced, m.travel.dismissed = true, true
	m.exited.Go(func() {
		m.mu.Lock()
		for m.stopping || m.held && !m.ended {
			m.world.Wait()
		}
		m.travel.replaced = false
		m.running++
		m.mu.Unlock()
		m.workers[0].main()
	})
	m.work.Broadcast()
	m.world.Broadcast()
	for m.travel.dismissed && !m.ended || m.running > 0 {
		m.world.Wait()
	}
}

// leaveIfDismissed is called with the machine's mutex held, and its release deferred.
func (w *worker) leaveIfDismissed() {
	if w.m.travel.dismissed {
		w.m.travel.dismissed = false
		runtime.Goexit()
	}
}

// Pace says how a rerun goes on.
type Pace uint8

// The paces.
const (
	Run   Pace = iota
	Crawl      // look before every instruction
	Halt
)

type rerun struct {
	Debugger
	m       *Machine
	until   Position
	look    func() Pace
	arrived bool
}

// Rerun runs a machine that has been restored, up to a position, and reports whether
// it came there. The debugger holds nothing: a hold brings a call of look, as does each poll.
func (world *World) Rerun(until Position, debugger Debugger, look func() Pace) (arrived bool) {
	m := world.Machine
	w, r := m.workers[0], &rerun{Debugger: debugger, m: m, until: until, look: look}
	attached := w.debugger
	enter := func(r *rerun, debugger Debugger, running int) {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.travel.rerun, m.travel.crawls, m.running = r, false, running
		w.debugger, w.stop = debugger, goesOn
		m.attention.Store(true)
	}
	enter(r, r, 1)
	defer enter(nil, attached, 0)
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	w.runThreads()
	return r.arrived
}

func (r *rerun) Held() { r.m.attention.Store(true) }

func (r *rerun) Raising(*store.Store, *Thread, Raised, bool) bool {
	raised := r.m.Position()
	raised.raising = true
	return raised == r.until
}

// goesOn takes the place of parking.
func (r *rerun) goesOn() bool {
	m, pace := r.m, r.look()
	now := m.Position()
	r.arrived = now == r.until
	// The fast loop could pass the position before the next poll.
	m.travel.crawls = pace == Crawl || r.until.Reductions-now.Reductions <= pollReductions+switchReductions
	m.attention.Store(m.travel.crawls)
	select {
	case <-m.done:
		return false
	default:
		return pace != Halt && !r.arrived && now.Reductions <= r.until.Reductions
	}
}

// goesOnIdle is goesOn for a worker that has no thread, and holds the machine's mutex.
func (r *rerun) goesOnIdle() bool {
	r.m.mu.Unlock()
	defer r.m.mu.Lock()
	return r.goesOn()
}

// skipToTimer moves the clock on instead of sleeping. It reports false if there is no timer.
func (m *Machine) skipToTimer() bool {
	deadline := m.nextDeadline.Load()
	if deadline != never {
		m.virtualNow.Store(max(m.virtualNow.Load(), deadline))
	}
	return deadline != never
}
