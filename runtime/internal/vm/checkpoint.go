package vm

import (
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// Checkpoint is the whole state of a machine with one worker, between two instructions.
type Checkpoint struct {
	Position Position

	image    *heap.Image
	bytes    int64 // beside the image
	restores []func()
}

// Bytes returns the memory that the checkpoint takes beyond an earlier one, which may be nil.
func (c *Checkpoint) Bytes(earlier *Checkpoint) int64 {
	return c.bytes + c.image.Bytes(earlier.heapImage())
}

func (c *Checkpoint) heapImage() *heap.Image {
	if c == nil {
		return nil
	}
	return c.image
}

func (c *Checkpoint) onRestore(restore func()) { c.restores = append(c.restores, restore) }

func keepValue[T any](c *Checkpoint, at *T) {
	saved := *at
	c.onRestore(func() { *at = saved })
}

func keepSlice[S ~[]T, T any](c *Checkpoint, at *S) {
	saved := slices.Clone(*at)
	c.bytes += int64(len(saved)) * heap.WordSize
	c.onRestore(func() { *at = slices.Clone(saved) })
}

type atomicValue[T any] interface {
	Load() T
	Store(T)
}

func keepAtomic[T any](c *Checkpoint, at atomicValue[T]) {
	saved := at.Load()
	c.onRestore(func() { at.Store(saved) })
}

// Checkpoint saves the machine, sharing memory with an earlier checkpoint, which may
// be nil. It returns nil while I/O is in progress, since that cannot be copied.
func (world *World) Checkpoint(earlier *Checkpoint) *Checkpoint {
	m := world.Machine
	m.visitor.wakeAll()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.travel.working > 0 {
		return nil
	}
	m.visitor.offer(m.visitor.queue.len())
	c := &Checkpoint{Position: m.Position(), image: m.heap.Save(earlier.heapImage())}
	for _, w := range m.everyWorker() {
		c.keepWorker(w)
	}
	c.keepThreads(m)
	c.keepCoroutines(&m.coroutines)
	c.keepScheduler(m)
	c.keepRoots(&m.roots)
	c.onRestore(m.shared.Save())
	return c
}

// Discard lets later checkpoints reuse the memory of one that nobody needs. The world must be stopped.
func (m *Machine) Discard(c *Checkpoint) { m.heap.Discard(c.image) }

// Restore takes a held machine back, or forward, to a checkpoint. Pins that were made since are let go.
func (world *World) Restore(c *Checkpoint) {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	m.replaceWorker()
	m.heap.Restore(c.image)
	for _, restore := range c.restores {
		restore()
	}
	if m.armedFor = 0; m.alarm != nil {
		m.alarm.Stop()
	}
	for t := range world.Threads() {
		// A debugger hears of an instruction once, at the first try.
		retries := t.Retries() || t.extras != nil && t.passed && t != m.workers[0].thread
		if retries || t.extras != nil {
			t.extra().followed, t.passed = 0, retries
		}
	}
}

func (c *Checkpoint) keepWorker(w *worker) {
	saved := *w
	c.onRestore(func() {
		saved.debugger = w.debugger
		*w = saved
	})
	keepValue(c, w.Store)
	keepSlice(c, &w.Woken)
	keepSlice(c, &w.watchesDue)
	keepSlice(c, &w.queue.items)
	keepSlice(c, &w.supply)
	keepSlice(c, &w.young)
	keepSlice(c, &w.youngCoroutines)
	keepSlice(c, &w.spareExtras)
	for class := range w.stacks {
		keepSlice(c, &w.stacks[class])
	}
	if w.events != nil {
		const eventBytes = 40
		regions := maps.Clone(w.regions)
		c.onRestore(func() { w.regions = maps.Clone(regions) })
		keepValue(c, w.events)
		c.bytes += ring.Size * eventBytes
	}
}

func (c *Checkpoint) keepThreads(m *Machine) {
	const extrasBytes = 96
	table := &m.threads
	var records [][]Thread
	var stacks []Word // each after its length
	var others []extras
	for _, slab := range table.slabs.All() {
		records = append(records, slices.Clone(slab[:]))
		for i := range slab {
			if t := &slab[i]; t.Number != 0 {
				used := m.usedStack(t)
				if stacks = append(append(stacks, Word(len(used))), used...); t.extras != nil {
					others = append(others, t.cloneExtras())
				}
				if t.InCoroutine() {
					c.keepParked(t.own)
				}
			}
		}
	}
	c.bytes += int64(len(records)*slabThreads*threadBytes + cap(stacks)*heap.WordSize + cap(others)*extrasBytes)
	keepAtomic(c, &table.numbers)
	keepValue(c, &table.spare)
	keepSlice(c, &table.spare.bySlab)
	keepValue(c, &m.stackDepot.slabs)
	keepValue(c, &m.stackDepot.unused)
	for class := range m.stackDepot.spare {
		keepSlice(c, &m.stackDepot.spare[class])
	}
	c.onRestore(func() {
		stacks, others := stacks, others
		for n, slab := range table.slabs.All() {
			if n >= len(records) {
				clear(slab[:])
				table.spare.bySlab = append(table.spare.bySlab, 0)
				for i := range slab {
					slab[i].index = uint32(n*slabThreads + i)
					table.spare.add(slab[i].index)
				}
				continue
			}
			_ = append(slab[:0], records[n]...)
			for i := range slab {
				if t := &slab[i]; t.Number != 0 {
					size := int(stacks[0])
					copy(t.stackBase().Words(size), stacks[1:])
					if stacks = stacks[1+size:]; t.extras != nil {
						*t.extras, others = others[0].cloneExtras(), others[1:]
					}
				}
			}
		}
	})
}

func (e *extras) cloneExtras() extras {
	saved := *e
	saved.injected = slices.Clone(e.injected)
	return saved
}

// usedStack returns a stack up to the end of its top frame.
func (m *Machine) usedStack(t *Thread) []Word {
	top := min(t.fp.Plus(frameWords(m.TopFrame(t).Proto.Entry())), t.stackEnd())
	return t.stackBase().Words(top.Minus(t.stackBase()))
}

func (c *Checkpoint) keepCoroutines(table *coroutineTable) {
	var records []Coroutine
	for _, co := range table.records.All() {
		records = append(records, *co)
		c.keepParked(co.parked)
	}
	c.bytes += int64(len(records)) * coroutineWords * heap.WordSize
	keepSlice(c, &table.vacant)
	c.onRestore(func() {
		for i, co := range table.records.All() {
			if i < len(records) {
				*co = records[i]
			} else {
				table.vacate(co)
			}
		}
	})
}

func (c *Checkpoint) keepParked(p parkedStack) {
	if p.stack != nil {
		words := p.base().Words(classWords(p.class))
		saved := slices.Clone(words)
		c.bytes += int64(len(saved)) * heap.WordSize
		c.onRestore(func() { copy(words, saved) })
	}
}

func (c *Checkpoint) keepScheduler(m *Machine) {
	keepAtomic(c, &m.posted)
	keepAtomic(c, &m.nextDeadline)
	keepAtomic(c, &m.virtualNow)
	keepAtomic(c, &m.liveBytes)
	keepAtomic(c, &m.stackBytes)
	keepAtomic(c, &m.pieceRuns)
	keepAtomic(c, &m.solo)
	keepValue(c, &m.soloYields)
	keepValue(c, &m.names)
	keepValue(c, &m.inputs)
	keepSlice(c, &m.completed)
	keepValue(c, &m.evaluations)
	keepValue(c, &m.offeredBy)
	keepValue(c, &m.collected)
	keepValue(c, &m.timers)
	keepValue(c, &m.pieces)
	keepSlice(c, &m.benched)
	keepSlice(c, &m.offered)
	keepSlice(c, &m.timers.items)
	keepSlice(c, &m.pieces.waiting)
	if schedule, ok := m.options.Schedule.(seeded); ok {
		keepValue(c, schedule.source)
	}
	c.onRestore(func() {
		for _, piece := range append([]*Piece{m.pieces.current}, m.pieces.waiting...) {
			if piece != nil {
				piece.Settled = make(chan struct{})
			}
		}
	})
}

func (c *Checkpoint) keepRoots(r *roots) {
	const rootBytes = 64
	c.onRestore(func() {
		for _, pin := range r.pins {
			pin.Unpin()
		}
	})
	keepSlice(c, &r.pins)
	keepSlice(c, &r.weaks)
	keepSlice(c, &r.handles)
	keepSlice(c, &r.vacant)
	for _, pin := range r.pins {
		keepValue(c, pin)
	}
	for _, weak := range r.weaks {
		keepValue(c, weak)
	}
	c.bytes += int64(len(r.pins)+len(r.weaks)) * rootBytes
}
