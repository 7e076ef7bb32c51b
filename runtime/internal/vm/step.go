package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func (w *worker) get(register int) Word    { return w.fp.Plus(register).Peek() }
func (w *worker) set(register int, v Word) { w.fp.Plus(register).Init(v) }
func (w *worker) value(register int) Word  { return w.Read(w.fp.Plus(register).Peek()) }
func (w *worker) constant() Word           { return w.pc.Plus(1).Peek() }

// step runs one instruction, whatever its operands. It defines the bytecode:
// runFast does the same for the common cases only.
func (w *worker) step() {
	w.locate()
	w.perform(code.Instr(w.pc.Peek()))
}

func (w *worker) perform(in code.Instr) {
	a := in.A()
	// An instruction that falls out of this switch is done, and has left result for A.
	result := none
	switch op := in.Op(); op {
	case code.Move:
		result = w.get(in.B())
	case code.Const:
		result = w.constant()
	case code.NewVar:
		result = w.NewVar()
	case code.Capture:
		result = w.get(code.FrameProcedure).Field(store.ProcCaptures + in.B())
	case code.Self:
		result = w.get(code.FrameProcedure)
	case code.Cons:
		result = w.Cons(w.get(in.B()), w.get(in.C()))
	case code.ConsOpen:
		var hole Word
		result, hole = w.openCons(w.get(in.B()))
		w.set(in.C(), hole)
	case code.Record, code.Closure:
		result = w.build(in)
	case code.Lazy:
		result = w.suspend(in)
	case code.Field:
		result = store.FieldAt(w.get(in.B()), in.C())

	case code.Unify:
		result = proceed(w.unify(w.get(a), w.get(in.B())))
	case code.Deliver:
		result = proceed(w.deliver(w.get(a), w.get(in.B())))
	case code.DeliverCons:
		cons, hole := w.openCons(w.get(in.B()))
		if result = heap.Stopped; w.deliver(w.get(a), cons) {
			result = hole
		}
	case code.Forgo:
		w.Note(w.get(a), w.noteAt(store.PassedOver, w.Site))
	case code.Abandon:
		w.abandon(store.Deref(store.Deref(w.get(a)).Tail()))
	case code.Wait:
		result = proceed(w.determined(w.value(a)))

	case code.Add, code.Sub, code.Mul, code.Div, code.Mod, code.Divide:
		result = w.arithmetic(op, w.value(in.B()), w.value(in.C()))
	case code.AddK, code.SubK:
		result = w.arithmetic(op, w.value(in.B()), w.constant())
	case code.Negate:
		result = w.negate(w.value(in.B()))

	case code.Dot:
		result = w.dot(w.value(in.B()), w.value(in.C()))
	case code.DotK:
		w.learnField(w.value(in.B()))
		result = w.dot(w.value(in.B()), w.constant())
	case code.Access:
		result = w.access(none, w.value(in.B()))
	case code.Assign:
		result = proceed(w.exchange(none, w.value(a), w.get(in.B()), true) != heap.Stopped)
	case code.GetAttr:
		result = w.getAttribute(w.value(in.B()))
	case code.SetAttr:
		result = proceed(w.setAttribute(w.value(a), w.get(in.B())) != heap.Stopped)

	case code.Builtin, code.BuiltinFun, code.Send, code.Switch, code.SwitchFun:
		result = w.builtin(in)
	case code.FindMethod:
		result = w.findMethod(in)
	case code.Spawn:
		result = w.spawn(in)
	case code.Acquire:
		result = proceed(w.expect("lock", store.Lock, w.value(a)) && w.acquire(w.value(a)))
	case code.Release:
		result = proceed(w.release(w.value(a)))

	default:
		w.transfer(in)
		return
	}
	if result == heap.Stopped {
		return
	}
	if result != none {
		w.set(a, result)
	}
	w.pc = w.pc.Plus(in.Words())
}

// transfer runs the instructions that choose the next one themselves.
func (w *worker) transfer(in code.Instr) {
	a := in.A()
	switch in.Op() {
	case code.Call, code.CallFun, code.CallSelf, code.CallSelfFun, code.CallKnown, code.CallKnownFun, code.TailCall:
		w.apply(in)
	case code.ReturnValue:
		if w.deliver(w.get(a), w.get(in.B())) {
			w.pc, w.fp = caller(w.fp)
		}
	case code.ReturnFrom:
		w.forwardResult(w.get(a))
		w.pc, w.fp = caller(w.fp)
	case code.Return:
		w.pc, w.fp = caller(w.fp)
	case code.Raise:
		w.raise(w.get(a))
	case code.Reraise:
		w.throw(w.get(a), w.get(a+1))
	case code.Index:
		if x := w.value(a); store.IsKinded(x) {
			w.pc = w.pc.Plus(in.Words()) // its domain may decide the tests
		} else if w.determined(x) {
			w.pc = w.pc.Plus(code.ListItem(in.List(w.pc), code.Bucket(code.IndexKey(x), in.C())))
		}
	case code.Loop:
		w.budget--
		w.pc = w.pc.Plus(in.C())
	default:
		switch w.test(in) {
		case heap.True:
			w.pc = w.pc.Plus(in.Words())
		case heap.False:
			w.pc = w.pc.Plus(in.C())
		}
	}
}

// proceed is the result of an instruction that has none.
func proceed(ok bool) Word {
	if ok {
		return none
	}
	return heap.Stopped
}

// expect waits for a value and checks its type.
func (w *worker) expect(operation string, t store.Type, v Word) bool {
	if t.PlainlyHas(v) || t.Has(v) {
		return true
	}
	if w.determined(v) {
		w.typeError(operation, []Word{v}, 0, t.String())
	}
	return false
}

func (w *worker) openCons(head Word) (cons, hole Word) {
	cons = w.Cons(head, 0)
	return cons, w.makeHole(cons.Addr().Plus(1))
}

// makeHole puts a fresh variable in a field. In a space that cannot be the field itself, which has no room for a home.
func (w *worker) makeHole(field heap.Addr) Word {
	hole := field.Tagged(heap.TagRef)
	if w.Depth != 0 {
		hole = w.NewVar()
	}
	field.Init(hole)
	return hole
}

func (w *worker) deliver(destination, v Word) bool {
	if destination != heap.NoVar {
		return w.unify(destination, v)
	}
	w.set(code.FrameResult, v)
	return true
}

func (w *worker) forwardResult(v Word) {
	if v != none {
		w.set(code.FrameResult, v)
	}
}

// build makes a record or a procedure from a list of registers.
func (w *worker) build(in code.Instr) Word {
	k, count, list := w.constant(), in.B(), in.List(w.pc)
	var object Word
	var first int
	if in.Op() == code.Record {
		object = w.NewBoxed(k)
	} else {
		object, first = w.newProcedure(k, count), store.ProcCaptures
	}
	for i := range count {
		if register := code.ListItem(list, i); register != code.Hole {
			object.Init(first+i, w.get(register))
		} else {
			w.makeHole(object.Slot(i))
		}
	}
	return object
}

// suspend makes a lazy variable.
func (w *worker) suspend(in code.Instr) Word {
	// Under a sequencer its thread is numbered now, since who needs it first is left to chance.
	var number uint32
	if !w.gate(code.Spawns, none, none) {
		return heap.Stopped
	} else if w.gated {
		number = uint32(w.nextNumber())
	}
	proc, count := w.constant(), in.B()
	if w.Depth != 0 {
		proc = w.newProcedure(proc, 0) // which tells where its thread belongs
	}
	start := w.Alloc(1 + ThunkArguments + count + 1)
	start.Init(heap.Header(heap.KindThunk, ThunkArguments+count+1, number))
	thunk := start.Tagged(heap.TagObject)
	thunk.Init(ThunkProcedure, proc)
	w.copyListed(thunk.Slot(ThunkArguments), w.pc+2*word, count)
	v := w.NewLazy(thunk)
	thunk.Init(ThunkArguments+count, v)
	return v
}

// copyListed copies the registers that an instruction lists to consecutive words.
func (w *worker) copyListed(to, list heap.Addr, count int) {
	for i := range count {
		to.Plus(i).Init(w.get(code.ListItem(list, i)))
	}
}

// newProcedure makes one like a template, whose captured values the caller fills in.
func (w *worker) newProcedure(template Word, captures int) Word {
	proc := w.NewBoxed(store.WithDepth(heap.Header(heap.KindProc, store.ProcCaptures+captures, template.Header().HeaderAux()), w.Depth))
	proc.Init(store.ProcCode, template.Field(store.ProcCode))
	return proc
}

func (w *worker) spawn(in code.Instr) Word {
	if !w.gate(code.Spawns, none, none) {
		return heap.Stopped
	}
	t := w.newThread(w.constant())
	if t == nil {
		return heap.Stopped
	}
	if w.copyListed(t.fp, w.pc+2*word, in.B()); w.Depth != 0 {
		w.enrol(t, w.Space)
	}
	w.queue.push(t)
	return none
}
