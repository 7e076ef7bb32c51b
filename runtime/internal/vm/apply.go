package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func procFlags(proc Word) uint32 { return proc.Header().HeaderAux() }

// apply runs any of the call instructions.
func (w *worker) apply(in code.Instr) {
	op, base, count := in.Op(), in.A(), in.B()
	first := base + code.FrameHeader
	callee := w.get(code.FrameProcedure)
	switch op {
	case code.CallSelf, code.CallSelfFun:
	case code.CallKnown, code.CallKnownFun:
		callee = callee.Field(store.ProcCaptures + in.C())
	default:
		callee = w.Read(w.get(in.C()))
	}
	if in.WantsResult() {
		w.set(first+count-1, heap.NoVar)
	}
	if callee.IsRef() {
		w.await(callee)
		return
	}
	// A result that was asked for in a register gets a variable after all, unless the callee is a function.
	result := none
	wantsResult := count > 0 && w.get(first+count-1) == heap.NoVar
	switch {
	case callee.Is(heap.KindProc) && store.ProcArity(callee) == count:
		if wantsResult && procFlags(callee)&store.ProcReturns == 0 {
			result = w.NewVar()
			w.set(first+count-1, result)
		}
	case callee.Is(heap.KindInstance) && count == 1 && !wantsResult:
		method, message := w.lookUp(callee.Field(store.ObjectClass), w.Read(w.get(first)))
		if method == heap.Stopped {
			return
		}
		w.reserve(first + 2)
		w.set(first, callee)
		w.set(first+1, message)
		callee, count = method, 2
	default:
		w.refuseCall(callee, first, count)
		return
	}

	w.budget--
	entry := store.ProcEntry(callee)
	fromLibrary := procFlags(w.get(code.FrameProcedure))&store.ProcLibrary != 0
	toLibrary := procFlags(callee)&store.ProcLibrary != 0
	if op == code.TailCall && (fromLibrary || !toLibrary) {
		w.forwardResult(result)
		args := w.fp.Plus(first).Words(count)
		if !toLibrary && fromLibrary {
			w.dropKeptFrame()
		}
		copy(w.fp.Words(count), args)
		w.set(code.FrameReturn, w.get(code.FrameReturn)|elided)
	} else {
		w.fp = w.fp.Plus(first)
		w.set(code.FrameResult, result)
		w.set(code.FrameReturn, Word(w.pc.Plus(1)))
	}
	w.set(code.FrameProcedure, callee)
	w.pc = entry
	if w.fp.Plus(frameWords(entry)) > w.stackEnd {
		w.reserve(frameWords(entry))
	}
}

// dropKeptFrame keeps last calls in constant space. A last call into the library
// keeps the user's frame, so that a wait can be placed there. When the library
// in turn makes a last call to user code, both frames go.
func (w *worker) dropKeptFrame() {
	if pc, fp := caller(w.fp); code.Instr(pc.Plus(-1).Peek()).Op() == code.TailCall {
		result := w.get(code.FrameResult)
		w.fp = fp
		w.forwardResult(result)
	}
}

func (w *worker) refuseCall(callee Word, first, count int) {
	args := make([]Word, count)
	for i := range args {
		if args[i] = w.get(first + i); args[i] == heap.NoVar {
			args[i] = w.NewVar()
		}
	}
	if (store.Procedure | store.Object).Has(callee) {
		w.kernelError("arity", callee, w.List(args...))
	} else {
		w.typeError("apply", append([]Word{callee}, args...), 0, "procedureOrObject")
	}
}

// knownMethod caches a lookup by the shapes of a method table and a message. Each worker has its own, so none can tear.
type knownMethod struct {
	methods, selector Word
	place             int
}

// lookUp returns the method of a class for a message, and the message to give it.
func (w *worker) lookUp(class, message Word) (method, given Word) {
	methods, selector := class.Field(store.ClassMethods), message
	if message.IsRecord() {
		selector = message.Header()
	}
	if methods.IsRecord() && (message.IsRecord() || message.IsLiteral()) {
		known := &w.methods[uint64(selector+methods.Header())*0x9e3779b97f4a7c15>>58]
		if known.methods != methods.Header() || known.selector != selector {
			*known = knownMethod{methods.Header(), selector, w.ShapeOf(methods).Index(w.Label(message))}
		}
		if known.place >= 0 {
			return methods.Field(known.place), message
		}
	}
	if !w.expect("send", store.Record, message) {
		return heap.Stopped, none
	}
	if method, ok := w.Select(methods, w.Label(message)); ok {
		return method, message
	}
	otherwise := w.Atom("otherwise")
	if method, ok := w.Select(methods, otherwise); ok {
		return method, w.Tuple(otherwise, message)
	}
	w.raiseError("object", "lookup", class, message)
	return heap.Stopped, none
}

func (w *worker) findMethod(in code.Instr) Word {
	class := w.value(in.A())
	if !w.expect(",", store.Class, class) {
		return heap.Stopped
	}
	method, message := w.lookUp(class, w.value(in.B()))
	if method != heap.Stopped {
		w.set(in.B(), message)
	}
	return method
}
