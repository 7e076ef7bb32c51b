package vm

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A detached stack is no root: it is kept when the collector comes upon its coroutine.

// touchCoroutine notes that a coroutine may be young or hold young values, so that minor collections look at it.
func (w *worker) touchCoroutine(co *Coroutine) {
	if !co.listed {
		co.listed, w.youngCoroutines = true, append(w.youngCoroutines, co)
	}
}

// keepChain keeps the values that stand for a coroutine and for those that it returns to.
func keepChain(c *heap.Collection, co *Coroutine) {
	for ; co != nil; co = co.caller {
		co.entity = c.Keep(co.entity)
	}
}

// watchCoroutines must come before the collection is first drained.
func (m *Machine) watchCoroutines(c *heap.Collection) {
	c.OnCoroutine = func(entity Word) { m.keepCoroutine(c, entity) }
	if c.Full {
		return
	}
	for _, w := range m.everyWorker() {
		for _, co := range w.youngCoroutines {
			if co.entity.Addr().IsOld() { // the collector will not come upon it
				m.keepCoroutine(c, co.entity)
			}
		}
	}
}

func (m *Machine) keepCoroutine(c *heap.Collection, entity Word) {
	co := m.coroutineOf(entity)
	c.KeptYoung()
	if co.entity = c.Keep(entity); co.state() == store.Detached {
		keepChain(c, co.top)
		for f := range m.chainFrames(co.top.parked.pc, co.top.parked.fp, co.top, nil) {
			m.keepFrame(c, f)
		}
		if bytes := int64(co.top.parked.fp - co.top.parked.base()); bytes > deepStackBytes && co.listed {
			c.Rescanned += bytes
		}
	}
	co.holdsYoung = c.KeptYoung()
}

// sweepCoroutines frees the stacks that nothing can go on with. It must come after all roots are kept.
func (m *Machine) sweepCoroutines(c *heap.Collection) {
	c.Drain()
	var candidates []*Coroutine
	for _, w := range m.everyWorker() {
		candidates, w.youngCoroutines = append(candidates, w.youngCoroutines...), w.youngCoroutines[:0]
	}
	if c.Full {
		candidates = m.coroutines.records.All()
	}
	freed := 0
	for _, co := range candidates {
		if co.entity == 0 {
			continue
		}
		if _, alive := c.Survivor(co.entity); !alive {
			if freed += coroutineWords; co.parked.stack != nil {
				m.visitor.returnStack(co.parked.stack, co.parked.class)
			}
			m.coroutines.vacate(co)
		} else if co.listed = false; co.holdsYoung {
			m.visitor.touchCoroutine(co)
		}
	}
	m.stackBytes.Add(-int64(freed) * heap.WordSize)
}
