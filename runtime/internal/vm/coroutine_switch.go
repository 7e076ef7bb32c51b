package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A builtin that switches returns heap.Stopped, as one that raises does: it has chosen the next instruction.

// CallCoroutine attaches a detached coroutine to the running stack, and hands it a value.
func (c *Call) CallCoroutine(entity, value Word) Word {
	w := c.w
	if co := w.m.coroutineOf(entity); w.gateCoroutine(code.Sets, co) && w.claimCoroutine(co, store.Attached) {
		w.parkAtBuiltin()
		w.attach(co, w.thread.coroutine, value)
	}
	return heap.Stopped
}

// ActivateCoroutine is CallCoroutine, but can also go back to a coroutine that is waiting for the running
// one. Each that it goes back past is detached by itself, and can be activated in its turn.
func (c *Call) ActivateCoroutine(entity, value Word) Word {
	w := c.w
	target, running := w.m.coroutineOf(entity), w.thread.operating()
	if target == running {
		return value
	}
	head := running
	for head != nil && head.isCalled() && head.caller != target {
		head = head.caller
	}
	if head == nil || !head.isCalled() {
		return c.CallCoroutine(entity, value)
	}
	if !w.mayDetach(head) {
		return heap.Stopped
	}
	// A gate is for one entity, or else for all.
	if head == running && w.gateCoroutine(code.Sets, head) || head != running && w.gate(code.Sets, none, hazard.Whole) {
		w.parkAtBuiltin()
		for w.thread.coroutine != target {
			w.thread.coroutine = w.letGo(w.thread.coroutine, store.Detached)
		}
		w.continueIn(target, value)
	}
	return heap.Stopped
}

// isCalled reports whether a coroutine on the operating chain is there for its caller, and not as a component.
func (co *Coroutine) isCalled() bool { return !co.isSystem && co.state() == store.Attached }

// Detach detaches the running coroutine. In a system's main component it does nothing.
func (c *Call) Detach() Word {
	if co := c.w.thread.operating(); co != nil && co.isSystem {
		return none
	}
	return c.DetachWith(unit)
}

// DetachWith detaches the running coroutine, and hands a value to the stack that it returns to.
func (c *Call) DetachWith(value Word) Word {
	co := c.w.thread.operating()
	if co == nil || co.isSystem {
		return c.w.misuse("outside")
	}
	return c.w.detachChain(co, value)
}

// DetachOuter detaches a coroutine on the operating chain, together with those that it has called.
func (c *Call) DetachOuter(entity Word) Word {
	w := c.w
	for co := w.thread.operating(); co != nil; co = w.enclosing(co) {
		if co.entity == entity {
			return w.detachChain(co, unit)
		}
	}
	return w.misuse("notOperating", entity)
}

// ResumeCoroutine makes a coroutine the operating component of its system.
func (c *Call) ResumeCoroutine(entity Word) Word {
	w, system := c.w, entity.Field(store.CoroutineSystem)
	if system == unit {
		return w.misuse("notComponent", entity)
	}
	co, leaving := w.m.coroutineOf(entity), w.operatingComponent(system)
	switch {
	case leaving == nil:
		return w.misuse("outsideSystem", entity)
	case leaving == co:
		return none
	case !leaving.isSystem && !w.mayDetach(leaving), !w.gateCoroutine(code.Sets, co), !w.claimCoroutine(co, store.Resumed):
		return heap.Stopped
	}
	t := w.thread
	if w.debugger != nil && t.isFollowed() {
		w.debugger.Resuming(t, t.depthAt(t.parkedOf(leaving.caller).fp))
	}
	w.parkAtBuiltin()
	below := t.coroutine
	if !leaving.isSystem {
		below = w.letGo(leaving, store.Detached)
	}
	w.attach(co, below, unit)
	return heap.Stopped
}

// EndCoroutine terminates the running coroutine, and hands a value to the stack that it returns to.
func (c *Call) EndCoroutine(value Word) Word {
	if w := c.w; w.gateCoroutine(code.Sets, w.thread.coroutine) {
		w.terminateCoroutine()
		w.goOn(w.thread.parkedOf(w.thread.coroutine), value)
	}
	return heap.Stopped
}

// CoroutineState returns the name of a coroutine's state.
func (c *Call) CoroutineState(entity Word) Word {
	if !c.w.gateCoroutine(code.Gets, c.w.m.coroutineOf(entity)) {
		return heap.Stopped
	}
	state := entity.Field(store.CoroutineState)
	c.w.learnFromCoroutine(entity)
	return c.Atom(store.CoroutineStateName(state))
}

func (w *worker) misuse(kind string, details ...Word) Word {
	w.raiseError("coroutine", kind, details...)
	return heap.Stopped
}

// gateCoroutine counts a whole system as one entity, because a resume changes two of its components.
func (w *worker) gateCoroutine(effect code.Effect, co *Coroutine) bool {
	entity := co.system()
	if entity == unit {
		entity = co.entity
	}
	return w.gate(effect, entity, hazard.Whole)
}

// enclosing steps down the chain. It skips what a main component had called, which does not operate while another does.
func (w *worker) enclosing(co *Coroutine) *Coroutine {
	if co.state() == store.Resumed {
		co = w.m.coroutineOf(co.system())
	}
	return co.caller
}

// operatingComponent returns nil if the system is not on the running thread's chain.
func (w *worker) operatingComponent(system Word) *Coroutine {
	co := w.thread.operating()
	for co != nil && co.entity != system && (co.state() != store.Resumed || co.system() != system) {
		co = w.enclosing(co)
	}
	return co
}

// claimCoroutine takes a detached coroutine for the running thread, or raises.
func (w *worker) claimCoroutine(co *Coroutine, state Word) bool {
	switch {
	case co.entity.Slot(store.CoroutineState).CompareAndSwap(store.Detached, state):
		w.learnFromCoroutine(co.entity)
		return true
	case co.state() == store.Terminated:
		w.misuse("terminated", co.entity)
	default:
		w.misuse("notDetached", co.entity)
	}
	return false
}

// mayDetach raises if a lock would be carried off. A lock is its thread's, and that could end before it is left.
func (w *worker) mayDetach(head *Coroutine) bool {
	for co := w.thread.coroutine; co != head.caller; co = co.caller {
		if co.locks > 0 {
			w.misuse("insideLock", head.entity)
			return false
		}
	}
	return true
}

func (w *worker) detachChain(head *Coroutine, value Word) Word {
	if w.mayDetach(head) && w.gateCoroutine(code.Sets, head) {
		w.parkAtBuiltin()
		w.continueIn(w.letGo(head, store.Detached), value)
	}
	return heap.Stopped
}

func (w *worker) parkAtBuiltin() {
	in := code.Instr(w.pc.Peek())
	var result heap.Addr
	if w.call.primitive.Returns {
		result = slotA(w.fp, in)
	}
	w.thread.extra()
	w.parkStack(w.pc.Plus(in.Words()), result)
	w.budget--
}

func (w *worker) parkStack(next, result heap.Addr) {
	t := w.thread
	p := t.parkedOf(t.coroutine)
	p.stack, p.class, p.end = t.stack, t.stackClass, w.stackEnd
	p.pc, p.fp, p.next, p.result = w.pc, w.fp, next, result
}

// letGo takes head and all above it off the chain, and returns what was below. Another thread may claim it at once.
func (w *worker) letGo(head *Coroutine, state Word) (below *Coroutine) {
	if t := w.thread; w.detector != nil && t.stamp() != 0 {
		w.detector.Publish(t.order())
		w.Set(head.entity, store.CoroutineStamp, t.stamp())
	}
	below = w.unchain(head)
	head.entity.Slot(store.CoroutineState).Swap(state)
	return below
}

func (w *worker) unchain(head *Coroutine) (below *Coroutine) {
	below, head.caller, head.top = head.caller, nil, w.thread.coroutine
	w.touchCoroutine(head)
	return below
}

func (w *worker) learnFromCoroutine(entity Word) {
	if stamp := entity.Field(store.CoroutineStamp); w.detector != nil && stamp != 0 {
		w.learn(stamp)
	}
}

func (w *worker) attach(co, below *Coroutine, value Word) {
	co.caller = below
	w.continueIn(co.top, value)
}

func (w *worker) continueIn(co *Coroutine, value Word) {
	w.goOn(w.unpark(co), value)
}

// unpark gives the running thread the stack of co, or for nil its own.
func (w *worker) unpark(co *Coroutine) *parkedStack {
	t := w.thread
	p := t.parkedOf(co)
	t.coroutine, t.stack, t.stackClass = co, p.stack, p.class
	w.pc, w.fp, w.stackEnd = p.pc, p.fp, p.end
	return p
}

// goOn finishes the switch at which a stack was parked.
func (w *worker) goOn(p *parkedStack, value Word) {
	if w.pc = p.next; p.result != 0 {
		p.result.Init(value)
	}
}

// terminateCoroutine leaves the thread at the switch that the running coroutine returns to.
func (w *worker) terminateCoroutine() {
	t := w.thread
	w.returnStack(t.stack, t.stackClass)
	t.coroutine.parked = parkedStack{}
	w.unpark(w.letGo(t.coroutine, store.Terminated))
}

// throwToCaller passes on an exception that has left the running coroutine.
func (w *worker) throwToCaller(exception, trace Word) {
	if !w.gateCoroutine(code.Sets, w.thread.coroutine) {
		w.thread.raising = w.Cons(exception, trace)
		return
	}
	if w.terminateCoroutine(); w.gated {
		w.closeGate() // the thread's death would be a step of its own
	}
	w.throw(exception, trace)
}

// switchFast runs the next instruction if it is a plain call or detach that nobody
// watches, and reports whether the fast loop can go on. It writes pointers, which that loop must not.
func (w *worker) switchFast() bool {
	return code.Op(w.pc.Peek())-code.Switch <= code.SwitchFun-code.Switch && w.trySwitch()
}

func (w *worker) trySwitch() bool {
	t, in := w.thread, code.Instr(w.pc.Peek())
	if w.budget <= 1 || t.extras == nil || w.sequencer != nil || w.debugger != nil || w.detector != nil {
		return false
	}
	// The operands are the coroutine to call, if any, and then for SwitchFun the value to hand over.
	list, operands, value, result := w.pc+word, in.B(), unit, heap.Addr(0)
	next := list.Plus(min(operands, 1))
	if in.RawOp() == code.SwitchFun {
		operands--
		value, result = w.get(code.ListItem(list, operands)), slotA(w.fp, in)
	}
	to := t.coroutine
	if operands == 0 {
		if to == nil || to.isSystem || to.locks > 0 {
			return false
		}
		w.parkStack(next, result)
		state := to.entity.Slot(store.CoroutineState)
		// The fence keeps this ahead of the thread's next read, which only another busy worker could tell.
		if to = w.unchain(to); int(w.m.hungry.Load()) == len(w.m.workers)-1 {
			state.Release(store.Detached)
		} else {
			state.Swap(store.Detached)
		}
	} else {
		entity := store.Deref(w.get(code.ListItem(list, 0)))
		if !entity.Is(heap.KindCoroutine) || !entity.Slot(store.CoroutineState).CompareAndSwap(store.Detached, store.Attached) {
			return false
		}
		w.parkStack(next, result)
		co := w.m.coroutineOf(entity)
		co.caller, to = to, co.top
	}
	w.goOn(w.unpark(to), value)
	w.budget--
	return true
}
