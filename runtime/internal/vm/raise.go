package vm

import (
	"errors"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A trace travels beside its exception, so that one which passes through a
// `finally` or an unmatched `catch` is still reported where it was raised.
const (
	traceSides     = 0 // of a unification that failed, as a pair
	traceParts     = 1 // the parts of them that differ
	traceAnnounced = 2 // how much a debugger has been told
	traceFrames    = 3

	maxTraceFrames = 64
)

// Raised is an exception with where it came from.
type Raised struct {
	Exception Word
	// Clash is set for a failed unification.
	Clash *Clash
	// Stack is the innermost part of the stack.
	Stack []TracedFrame
	// Truncated says that there were more frames.
	Truncated bool
}

// Clash is two values that do not unify, and the parts of them that differ.
type Clash struct{ Left, Right, LeftPart, RightPart Word }

// TracedFrame is a frame of a stack that may since have been unwound.
type TracedFrame struct {
	Site   uint32
	Elided bool
}

func (w *worker) stopFor(wait ring.Wait, on ...Word) {
	w.stop, w.wait, w.quiet = blocks, wait, false
	w.awaited = w.awaited[:0]
	for _, v := range on { //nolint:staticcheck // there is usually one, for which a call to copy costs more
		w.awaited = append(w.awaited, v)
	}
}

// await blocks on unbound variables, or raises the exception of one that is a failed value.
func (w *worker) await(variables ...Word) {
	if w.Depth != 0 && !w.localize(variables) {
		return
	}
	for _, v := range variables {
		if exception, failed := store.Failure(v); failed {
			w.throw(exception, w.traceFrom(store.FailureOrigin(v)))
			return
		}
	}
	w.stopFor(ring.OnValue, variables...)
}

// determined awaits the first unbound one of its dereferenced arguments.
func (w *worker) determined(values ...Word) bool {
	for i, v := range values {
		if v.IsRef() {
			w.await(values[i : i+1]...)
			return false
		}
	}
	return true
}

func (w *worker) unify(a, b Word) bool {
	gated := w.sequencer != nil && w.Depth == 0
	if gated && !w.gateBinding(a, b) {
		return false
	}
	outcome, x, y := w.Unify(a, b)
	switch {
	case len(w.Stirred) > 0 && !w.propagate():
		w.fail()
		return false
	case outcome == store.Clashed && gated && !w.gateClash():
	case outcome == store.Clashed:
		w.throw(w.failure(), w.trace(w.Cons(a, b), w.Cons(x, y)))
	case outcome == store.Blocked && y.IsRef():
		w.await(x, y)
	case outcome == store.Blocked:
		w.await(x)
	}
	return outcome == store.Unified
}

func (w *worker) failure() Word {
	return w.Record(w.RecordShape(w.Atom("failure"), []Word{w.Atom("debug")}), []Word{unit})
}

// isFailure reports whether an exception only fails the space that it is raised in.
func (w *worker) isFailure(exception Word) bool {
	if w.Depth == 0 {
		return false
	}
	exception = w.Read(exception)
	return store.Record.Has(exception) && w.Label(exception) == w.Atom("failure")
}

func (w *worker) exception(label string, payload Word) Word {
	shape := w.RecordShape(w.Atom(label), []Word{heap.Int(1), w.Atom("debug")})
	return w.Record(shape, []Word{payload, unit})
}

func (w *worker) raiseError(family, kind string, details ...Word) {
	w.raise(w.exception("error", w.Term(family, append([]Word{w.Atom(kind)}, details...)...)))
}

func (w *worker) kernelError(kind string, details ...Word) { w.raiseError("kernel", kind, details...) }

// typeError blames argument i, from 0, or with -1 all of them together.
func (w *worker) typeError(operation string, args []Word, i int, expected string) {
	w.kernelError("type", w.Atom(operation), w.List(args...), w.Atom(expected), heap.Int(i+1), heap.Nil)
}

func (w *worker) arithmeticError(err error, operation string, args ...Word) {
	switch {
	case errors.Is(err, store.ErrZero) && operation == "mod", errors.Is(err, store.ErrZero) && operation == "Int.mod":
		w.kernelError("mod0", args[0])
	case errors.Is(err, store.ErrZero):
		w.kernelError("div0", args[0])
	case errors.Is(err, store.ErrOperands):
		w.typeError(operation, args, -1, operandType(operation))
	default:
		w.halt(Ending{Limit: err, Thread: w.thread})
	}
}

func operandType(operation string) string {
	switch operation {
	case "div", "mod":
		return "int"
	case "/":
		return "float"
	case "<", "=<", ">", ">=", "Value.<", "Value.=<", "Value.>", "Value.>=", "Value.max", "Value.min":
		return "comparable"
	}
	return "number"
}

func (w *worker) raise(exception Word) { w.throw(exception, w.trace(none, none)) }

func (w *worker) trace(sides, parts Word) Word {
	return w.extendTrace(append(make([]Word, 0, traceFrames+maxTraceFrames), sides, parts, 0))
}

// traceFrom continues the trace of a failed value's exception with the stack that has met it.
func (w *worker) traceFrom(origin Word) Word {
	if origin == none {
		return w.trace(none, none)
	}
	fields := make([]Word, 0, traceFrames+maxTraceFrames)
	for i := range min(origin.Size(), traceFrames+maxTraceFrames/2) {
		fields = append(fields, origin.Field(i))
	}
	fields[traceAnnounced] = 0
	return w.extendTrace(fields)
}

// Failed makes a failed value. If the thread has just caught the exception, it keeps its trace.
func (c *Call) Failed(exception Word) Word {
	if caught := c.w.thread.extra().caught; caught.IsCons() && store.Deref(caught.Head()) == exception {
		return c.NewFailed(exception, caught.Tail())
	}
	return c.NewFailed(exception, none)
}

func (w *worker) extendTrace(fields []Word) Word {
	for f := range w.frames() {
		entry := int(f.Site()) << 1
		if f.Elided() {
			entry |= 1
		}
		if fields = append(fields, heap.Int(entry)); len(fields) == cap(fields) {
			break
		}
	}
	return w.NewObject(heap.KindVector, fields...)
}

// throw goes to the innermost handler, or ends the thread.
func (w *worker) throw(exception, trace Word) {
	if w.debugger != nil && !w.isFailure(exception) && w.announce(exception, trace) {
		return
	}
	if w.thread.extras != nil {
		w.thread.choice = choice{}
	}
	for f := range w.m.framesFrom(w.pc, w.fp) {
		if h := f.Proto.HandlerAt(f.Offset); h != nil {
			w.noteRaise(store.Unwound, trace)
			w.pc, w.fp = f.Proto.Entry().Plus(h.Target), f.fp
			w.set(h.Register, exception)
			w.set(h.Register+1, trace)
			w.thread.extra().caught = w.Cons(exception, trace)
			return
		}
	}
	if w.thread.InCoroutine() {
		w.throwToCaller(exception, trace)
		return
	}
	if w.isTermination(exception) {
		w.noteRaise(store.Unwound, trace)
		w.stop = finishes
		return
	}
	if w.isFailure(exception) {
		w.fail()
		return
	}
	raised := raisedFrom(exception, trace)
	if w.Site = raised.Stack[0].Site; !w.gate(code.Dies, none, none) {
		w.thread.extra().raising = w.Cons(exception, trace)
		return
	}
	w.noteRaise(store.Died, trace)
	w.stop = fails
	if w.evaluation != nil {
		w.evaluation.Failed(w.Store, w.thread, raised)
	} else {
		w.m.options.Uncaught(w.Store, w.thread, raised)
	}
	if w.Depth != 0 {
		w.spaces().Kill(w.Space)
	}
}

func raisedFrom(exception, trace Word) Raised {
	raised := Raised{Exception: exception, Truncated: trace.Size() == traceFrames+maxTraceFrames}
	if sides, parts := trace.Field(traceSides), trace.Field(traceParts); sides != none {
		raised.Clash = &Clash{store.Deref(sides.Head()), store.Deref(sides.Tail()), parts.Head(), parts.Tail()}
	}
	for i := traceFrames; i < trace.Size(); i++ {
		entry := trace.Field(i).Int()
		raised.Stack = append(raised.Stack, TracedFrame{uint32(entry >> 1), entry&1 != 0})
	}
	return raised
}
