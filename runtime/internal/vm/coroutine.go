package vm

import (
	"iter"
	"sync"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A thread's operating chain is the coroutine that it is running, the one that
// this returns to, and so on down to the thread's own stack. All but the first are
// parked. A resumed component returns to where its system's main component stopped.

// parkedStack is a stack that has stopped at a switch, or has not yet started.
type parkedStack struct {
	stack  *Word
	pc, fp heap.Addr // pc is still the switch, so that its handlers apply
	next   heap.Addr // where it goes on
	result heap.Addr // the register for the value that it is handed, or 0
	end    heap.Addr
	class  uint8
}

// Coroutine is the machine's side of a coroutine. It belongs to the thread whose
// chain it is on, and while it is detached, to whoever wins the race to claim it.
type Coroutine struct {
	parked parkedStack // stale while it runs
	entity Word        // 0 in an unused record
	caller *Coroutine  // nil for the thread's own stack, and while it is detached
	top    *Coroutine  // while it is detached, the innermost of the chain that went with it
	locks  int32       // entered on its stack and not yet left
	slot   int32

	isSystem   bool // it is the main component of a quasi-parallel system
	listed     bool // in a worker's list for minor collections
	holdsYoung bool // as of the last collection that found it alive
}

// coroutineWords is what a record counts as towards the heap limit.
const coroutineWords = 12

type coroutineTable struct {
	records store.Table[*Coroutine]
	mu      sync.Mutex
	vacant  []*Coroutine
}

func (table *coroutineTable) take() *Coroutine {
	table.mu.Lock()
	defer table.mu.Unlock()
	if n := len(table.vacant); n > 0 {
		co := table.vacant[n-1]
		table.vacant = table.vacant[:n-1]
		return co
	}
	co := &Coroutine{slot: int32(len(table.records.All()))}
	table.records.Add(co)
	return co
}

func (table *coroutineTable) vacate(co *Coroutine) {
	*co = Coroutine{slot: co.slot}
	table.vacant = append(table.vacant, co)
}

func (m *Machine) coroutineOf(entity Word) *Coroutine {
	return m.coroutines.records.At(entity.Field(store.CoroutineSlot).Int())
}

// Value returns the Oz value that stands for the coroutine.
func (co *Coroutine) Value() Word { return co.entity }

// IsSystem reports whether it is the main component of a quasi-parallel system.
func (co *Coroutine) IsSystem() bool { return co.isSystem }

func (co *Coroutine) state() Word { return co.entity.Field(store.CoroutineState) }

// system returns the main component of the system that co's own creations belong to, or unit.
func (co *Coroutine) system() Word {
	switch {
	case co == nil:
		return unit
	case co.isSystem:
		return co.entity
	}
	return co.entity.Field(store.CoroutineSystem)
}

// NewCoroutine makes a detached coroutine that will run {Start Body X}, where X is the
// first value that it is handed. Start must not return, but end with EndCoroutine.
func (c *Call) NewCoroutine(start, body Word, isSystem bool) Word {
	w, entry := c.w, store.ProcEntry(start)
	var fresh Thread
	w.takeStack(&fresh, code.FrameHeader+frameWords(entry))
	w.chargeStack(coroutineWords)
	fp := fresh.stackBase().Plus(code.FrameHeader)
	for i, v := range []Word{none, Word(w.m.Program.Bottom()), start, body, unit} {
		fresh.stackBase().Plus(i).Init(v)
	}

	co := w.m.coroutines.take()
	co.parked = parkedStack{stack: fresh.stack, class: fresh.stackClass, end: fresh.stackEnd(), pc: entry, next: entry, fp: fp, result: fp.Plus(1)}
	co.entity, co.top, co.isSystem = w.NewCoroutine(int(co.slot), w.thread.operating().system(), body), co, isSystem
	w.touchCoroutine(co)
	return co.entity
}

// operating returns the coroutine that the thread is running, or nil.
func (t *Thread) operating() *Coroutine {
	if t.extras == nil {
		return nil
	}
	return t.coroutine
}

// InCoroutine reports whether the thread is running a coroutine or a quasi-parallel system.
func (t *Thread) InCoroutine() bool { return t.operating() != nil }

// parkedOf returns the stack of a coroutine on the thread's chain, or for nil its own.
func (t *Thread) parkedOf(co *Coroutine) *parkedStack {
	if co == nil {
		return &t.own
	}
	return &co.parked
}

// countLock notes that the thread has entered a lock, or with -1 left one.
func (t *Thread) countLock(change int32) {
	if co := t.operating(); co != nil {
		co.locks += change
	}
}

func (p *parkedStack) base() heap.Addr { return heap.AddrOf(p.stack) }

// depthAt returns the bytes in use up to a frame on the thread's chain.
func (t *Thread) depthAt(fp heap.Addr) int {
	depth := int(fp - t.stackBase())
	for co := t.operating(); co != nil; co = co.caller {
		below := t.parkedOf(co.caller)
		if base := below.base(); base <= fp && fp < below.end {
			depth = int(fp - base)
		} else {
			depth += int(below.fp - base)
		}
	}
	return depth
}

// frames yields the frames of the running thread's whole chain.
func (w *worker) frames() iter.Seq[Frame] {
	return w.m.chainFrames(w.pc, w.fp, w.thread.operating(), w.thread)
}

// DetachedFrames yields the frames that a coroutine would go on with, if it is detached.
func (world *World) DetachedFrames(entity Word) iter.Seq[Frame] {
	m := world.Machine
	if entity.Field(store.CoroutineState) != store.Detached {
		return m.framesFrom(m.Program.Bottom(), 0)
	}
	top := m.coroutineOf(entity).top
	return m.chainFrames(top.parked.pc, top.parked.fp, top, nil)
}
