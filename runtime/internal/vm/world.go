package vm

import (
	"iter"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// World is a machine whose workers are all stopped. It is good until they restart.
type World struct {
	*store.Store
	Machine *Machine

	w *worker
}

// Pause stops the workers while act runs. A builtin uses Call.Alone instead.
func (m *Machine) Pause(act func(*World)) {
	w := m.visitor
	m.stopTheWorld(w, nil, func() {
		act(&World{Store: w.Store, Machine: m, w: w})
		w.wakeAll()
		if w.Due || w.collectNext {
			w.collect(w.collectNext)
		}
		w.collectNext = false
	})
}

// Settle runs the propagators and wakes the threads that wait for what has just been bound.
// It reports whether the constraints can still hold.
func (world *World) Settle() bool {
	defer world.w.wakeAll()
	return world.w.propagate()
}

// Collect asks for a full collection just before the world restarts.
func (world *World) Collect() { world.w.collectNext = true }

// AtRest reports whether no thread, timer or I/O can make progress.
func (world *World) AtRest() bool {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.busy == 0 && len(m.offered)+len(m.benched)+world.w.queue.len() == 0 && m.inputs == 0 && len(m.pieces.waiting) == 0 && !m.awaitsTimer()
}

// Quiet reports whether no thread can run just now.
func (world *World) Quiet() bool {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.busy == 0 && len(m.offered) == 0
}

// Threads yields every thread, in no particular order.
func (world *World) Threads() iter.Seq[*Thread] {
	return func(yield func(*Thread) bool) {
		for _, slab := range world.Machine.threads.slabs.All() {
			for i := range slab {
				if t := &slab[i]; t.Number != 0 && !yield(t) {
					return
				}
			}
		}
	}
}

// ThreadSlots returns a bound on Thread.Index.
func (world *World) ThreadSlots() int { return len(world.Machine.threads.slabs.All()) * slabThreads }

// ThreadsCreated counts the threads so far. Past a few thousand, it may be a batch per worker too high.
func (world *World) ThreadsCreated() int64 { return int64(world.Machine.threads.numbers.Load()) }

// ThreadAt returns the record with the given index.
func (world *World) ThreadAt(index int) *Thread { return world.Machine.threads.at(uint64(index)) }

// Waiter returns the blocked thread that a ticket stands for, or nil if that wait is over.
func (world *World) Waiter(ticket Word) *Thread {
	t, _ := world.Machine.threads.holder(ticket)
	return t
}

// Alarms yields the variables that timers will bind.
func (world *World) Alarms() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for _, timer := range world.Machine.timers.items {
			if !timer.target.IsInt() && !yield(timer.target) {
				return
			}
		}
	}
}

// Pager returns the pager for heap.MakeDense.
func (world *World) Pager() *heap.Pager { return world.Machine.heap.Pager() }

// NewIndex returns a numbering of heap addresses for one walk.
func (world *World) NewIndex() *heap.Index { return world.Machine.heap.NewIndex() }

// WorkerState describes a worker.
type WorkerState struct {
	Thread *Thread // the one that it is running, or nil
	Queued int
	Idle   time.Duration
}

// Workers describes the workers.
func (world *World) Workers() []WorkerState {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	states := make([]WorkerState, len(m.workers))
	for i, w := range m.workers {
		states[i] = WorkerState{w.thread, w.queue.len(), time.Duration(w.idle)}
		if w.asleepSince != 0 {
			states[i].Idle += m.Now() - time.Duration(w.asleepSince)
		}
	}
	return states
}

// Size returns, without stopping anything, the bytes that the last collection
// left and a bound on the number of threads.
func (m *Machine) Size() (live int64, threads int) {
	return m.liveBytes.Load() + m.stackBytes.Load(), len(m.threads.slabs.All()) * slabThreads
}

// HeapStats describes memory, in bytes.
type HeapStats struct {
	Used, Live, Stacks, Allocated int64
	Collections
}

// Heap describes memory.
func (world *World) Heap() HeapStats {
	m := world.Machine
	stats := HeapStats{Used: m.heap.Bytes(), Live: m.liveBytes.Load(), Stacks: m.stackBytes.Load(), Collections: m.collected}
	for _, w := range m.everyWorker() {
		stats.Allocated += w.Allocated()
	}
	return stats
}

func (m *Machine) everyWorker() []*worker {
	return append(slices.Clip(m.workers), m.visitor)
}

// RecentEvents returns what each worker's ring holds, the last ring being for
// what was done from outside, and the number of events that were overwritten.
func (world *World) RecentEvents() (byWorker [][]ring.Event, overwritten uint64) {
	for _, w := range world.Machine.everyWorker() {
		if w.events != nil {
			events, lost := w.events.Recent(nil)
			byWorker, overwritten = append(byWorker, events), overwritten+lost
		}
	}
	return byWorker, overwritten
}

// DrainEvents passes the events not yet drained to Options.Drain.
func (world *World) DrainEvents() {
	for _, w := range world.Machine.everyWorker() {
		if w.events != nil && world.Machine.options.Drain != nil {
			w.drain()
		}
	}
}
