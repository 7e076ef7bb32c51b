package vm

import (
	"fmt"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Collections sums up the collector's work.
type Collections struct {
	Count, Full int
	Pause       time.Duration
}

// HeapLimitError says that live data and stacks have outgrown Options.MaxHeap.
type HeapLimitError struct {
	Limit, Heap, Stacks, Threads int64 // bytes
}

func (e *HeapLimitError) Error() string {
	return fmt.Sprintf("the program needs more than %d MB of memory", e.Limit>>20)
}

const deepStackBytes = 16 << 10

// threadShare is what a thread counts towards the heap limit: its record, and the room to collect and diagnose it.
const threadShare = threadBytes + 256

// touch notes that a thread's roots may change, so that minor collections scan it.
func (w *worker) touch(t *Thread) {
	if !t.young {
		t.young, w.young = true, append(w.young, t)
	}
}

func (w *worker) requestCollection() {
	w.emit(ring.CollectionRequested, w.thread, 0, 0)
	before := w.m.collected.Count
	w.m.stopTheWorld(w, func() bool { return w.m.collected.Count == before }, func() { w.collect(false) })
}

// collect runs with the world stopped.
func (w *worker) collect(full bool) {
	debugger := w.m.workers[0].debugger
	w.collectKeeping(full, debugger != nil && debugger.WantsNames())
}

func (w *worker) collectKeeping(full, names bool) {
	m := w.m
	m.keepsNames = names
	start := time.Now()
	w.emitTimed(ring.CollectionStarted)
	stats := m.heap.Collect(full, m.keepRoots)
	for _, other := range m.everyWorker() {
		if other.thread != nil {
			other.touch(other.thread)
			other.Space = other.thread.Space()
		} else if other.Depth != 0 {
			other.situate(space.Top)
		}
	}
	m.collected.Count++
	m.liveBytes.Store(stats.After)
	m.collected.Pause += time.Since(start)
	if stats.Full {
		m.collected.Full++
	}
	w.readClock()
	w.emit(ring.CollectionDone, nil, uint64(stats.Before), uint64(stats.After))
	w.buryWeaks()

	over := &HeapLimitError{m.options.MaxHeap, stats.After + w.InternedBytes() + m.rootBytes(), m.stackBytes.Load(), int64(len(m.threads.slabs.All())) * slabThreads * threadShare}
	switch {
	case w.DictionaryFull.Load():
		m.end(Ending{Limit: fmt.Errorf("a dictionary has more than %d keys", store.MaxKeys), Thread: w.thread})
	case over.Heap+over.Stacks+over.Threads <= over.Limit:
	case stats.Full && names: // what only a debugger keeps must not end the program
		w.collectKeeping(true, false)
	case stats.Full:
		m.end(Ending{Limit: over, Thread: w.thread})
	default:
		w.collect(true)
	}
}

// rootBytes estimates the memory of timers and pins, of which a program can make any number.
func (m *Machine) rootBytes() int64 { return 64 * int64(len(m.timers.items)+len(m.roots.pins)) }

func (m *Machine) keepRoots(c *heap.Collection) {
	var rejuvenated []*Thread
	if c.Full {
		for t := range (&World{Machine: m}).Threads() {
			if !t.young {
				if m.keepThread(c, t); c.KeptYoung() {
					rejuvenated = append(rejuvenated, t)
				}
			}
		}
	}
	for _, w := range m.everyWorker() {
		w.young = slices.DeleteFunc(w.young, func(t *Thread) bool {
			if t.Number != 0 {
				m.keepThread(c, t)
				if bytes := t.StackBytes(); bytes > deepStackBytes {
					c.Rescanned += int64(bytes)
				}
			}
			t.young = c.KeptYoung()
			return !t.young
		})
	}
	for _, t := range rejuvenated {
		m.visitor.touch(t)
	}
	for i := range m.timers.items {
		m.timers.items[i].target = c.Keep(m.timers.items[i].target)
	}
	m.pieces.stamp = c.Keep(m.pieces.stamp)
	m.watchCoroutines(c)
	m.roots.keep(c)
	m.sweepCoroutines(c)
}

func (m *Machine) keepThread(c *heap.Collection, t *Thread) {
	c.Scanned += threadBytes + int64(t.StackBytes())
	if t.waitOn.IsPointer() {
		if t.waitOn = c.Keep(t.waitOn); !t.waitOn.IsPointer() {
			t.waitOn = heap.Collected // it was bound, which Retries must still see
		}
	}
	if t.extras != nil {
		t.handle, t.caught = c.Keep(t.handle), c.Keep(t.caught)
		t.raising, t.home = c.Keep(t.raising), c.Keep(t.home)
		keepChain(c, t.coroutine)
		if t.seen != nil {
			t.seen.Stamp = c.Keep(t.seen.Stamp)
		}
		for i, exception := range t.injected {
			t.injected[i] = c.Keep(exception)
		}
	}
	for f := range m.Frames(t) {
		m.keepFrame(c, f)
	}
}

// liveIn says which of a frame's values must be kept.
func (m *Machine) liveIn(f Frame) code.Uses {
	uses := m.Program.Liveness(f.Proto).At(f.Offset, f.Calling)
	if m.keepsNames && !f.Proto.Library {
		return withNamed(uses, f)
	}
	return uses
}

func (m *Machine) keepFrame(c *heap.Collection, f Frame) {
	uses := m.liveIn(f)
	for i, use := range uses[:f.Registers()] {
		if slot := f.fp.Plus(i); use != code.Dead {
			slot.Init(c.Keep(slot.Peek()))
		} else if slot.Peek().IsPointer() {
			slot.Init(heap.Collected)
		}
	}
	proc := f.Proto.Template
	if slices.Max(uses[f.Proto.Registers:]) != code.Dead {
		proc = c.Keep(f.Procedure())
	}
	f.fp.Plus(code.FrameProcedure).Init(proc)
}

// withNamed keeps every variable in scope alive, for a debugger to show.
func withNamed(uses code.Uses, f Frame) code.Uses {
	uses = slices.Clone(uses)
	for _, local := range f.Proto.Locals {
		if local.From <= f.Offset && f.Offset < local.To {
			uses[local.Register] = code.Read
		}
	}
	uses[len(uses)-1] = code.Read
	return uses
}
