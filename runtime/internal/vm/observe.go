package vm

import (
	"strings"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// This file tells the hazard detector what threads do. The fast loop needs no
// part in it: with a detector, it leaves every access and stamped binding to step.

// HazardSink receives what Options.Hazards finds.
type HazardSink interface {
	Race(s *store.Store, race hazard.Race)
	Inversion(cycle []hazard.Nesting)
}

type hazardHost struct {
	HazardSink
	m *Machine
}

func (h hazardHost) Watch(entity Word, died func()) *Word {
	weak := h.m.Watch(entity, 0, func(*World, Word, Word) { died() })
	weak.Passive = true
	return &weak.Payload
}

func (t *Thread) order() *hazard.Thread {
	if t.extra().seen == nil {
		t.seen = &hazard.Thread{}
	}
	return t.seen
}

func (t *Thread) stamp() Word {
	if t.extras == nil || t.seen == nil {
		return 0
	}
	return t.seen.Stamp
}

// observedStep is step for a machine with a detector.
//
// Until the next one, the thread's stamp cannot change, and others can reach what
// it allocates only through a binding that carries that stamp. So the fast loop
// may bind such fresh variables without one, and builds a list at full speed.
func (w *worker) observedStep() {
	t := w.thread
	w.Stamp, w.Stamped, w.Seen = t.stamp(), false, w.see
	top, end := w.Top, w.End
	if w.step(); w.End != end {
		top = w.Top
	}
	w.freshFrom, w.freshBytes = Word(top), Word(w.End-top)
	if w.Stamped {
		w.detector.Publish(t.order())
	}
	w.Stamp, w.Seen = 0, nil
	w.narrowBindings()
}

// narrowBindings keeps the fast loop from binding for a thread that has something to pass on.
func (w *worker) narrowBindings() {
	if w.bindBelow = heap.OldAge; w.thread.stamp() != 0 {
		w.bindBelow = 0
	}
}

func (w *worker) learn(stamp Word) {
	if order := w.thread.order(); stamp != order.Stamp {
		if order.Stamp = hazard.Join(w.Store, order.Stamp, stamp); w.Seen != nil {
			w.Stamp = order.Stamp
		}
	}
}

// inherit orders a new thread after its creator.
func (w *worker) inherit(child *Thread) {
	if parent := w.thread; parent != nil && parent.stamp() != 0 {
		child.order().Stamp = parent.stamp()
		w.detector.Publish(parent.order())
	}
}

// syncPieces orders each piece after what the earlier ones did before it started.
func (w *worker) syncPieces(starting bool) {
	m, t := w.m, w.thread
	m.mu.Lock()
	defer m.mu.Unlock()
	if starting {
		w.learn(m.pieces.stamp)
	} else if current := m.pieces.current; current != nil && current.thread == t {
		m.pieces.stamp = t.stamp()
	}
}

// observeLeave is called when the running thread blocks or ends.
func (w *worker) observeLeave() {
	if t := w.thread; t.stamp() != 0 {
		if w.detector.Publish(t.order()); t.TopLevel {
			w.syncPieces(false)
		}
	}
}

// actor has an empty stack for the library's own doings, which are none of the user's business.
func (w *worker) actor() (actor hazard.Actor) {
	const maxFrames = 32
	actor.Thread, actor.Entry = w.thread.Number, w.thread.Entry
	depth, found := 0, 0
	for f := range w.frames() {
		if !f.Proto.Library {
			actor.Stack[found] = f.Site()
			found++
		} else if found == 0 && !forwardsAccess(f.Proto.Name) {
			break
		}
		if depth++; depth == maxFrames || found == len(actor.Stack) {
			break
		}
	}
	return actor
}

func forwardsAccess(libraryProcedure string) bool {
	module, _, _ := strings.Cut(libraryProcedure, ".")
	return module == "Cell" || module == "Array" || module == "Dictionary" || module == "Value" || module == "Mutex" || module == "Condition"
}

// observe runs perform, which accesses a location unless it returns heap.Stopped.
func (w *worker) observe(kind code.AccessKind, entity, key Word, perform func() Word) (result Word) {
	access := hazard.Access{Actor: w.actor(), Kind: kind}
	if access.Stack[0] == 0 {
		return perform()
	}
	order := w.thread.order()
	w.detector.Access(w.Store, order, entity, key, access, func() bool {
		result = perform()
		return result != heap.Stopped
	})
	w.Stamp = order.Stamp
	return result
}

const keyed = store.Array | store.Dictionary

func (w *worker) observedBuiltin(c *Call) Word {
	run, entity := c.primitive.Run.(Func), accessedBy(c)
	for i, t := range c.primitive.Params {
		if t == store.String || t == store.VirtualString || t == store.List {
			w.SeeParts(c.Args[i])
		}
	}
	if entity == none {
		return run(c)
	}
	return w.observe(c.primitive.Access, entity, w.keyOf(c), func() Word { return run(c) })
}

// accessedBy returns the cell or container that a builtin accesses, or heap.None.
func accessedBy(c *Call) Word {
	p, entity := c.primitive, c.Args[0]
	if p.Access == code.Reads && !p.Keyed {
		entity = c.Args[len(p.Params)-1] // toRecord takes a label first
	}
	if p.Access == 0 || !(store.Cell | keyed).Has(entity) {
		return none
	}
	return entity
}

// keyOf returns the key of the location that a builtin accesses.
func (w *worker) keyOf(c *Call) Word {
	switch {
	case c.Args[0].Is(heap.KindCell):
		return unit
	case c.primitive.Keyed:
		key, _ := w.Feature(c.Args[1])
		return key
	}
	return hazard.Whole
}
