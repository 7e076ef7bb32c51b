package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A debugger stops at an exception before the stack is unwound, so it has to foresee what will catch it.

// How much a debugger has been told of an exception, as kept in its trace.
const (
	announcedCaught   Word = 1 << 3
	announcedUncaught Word = 2 << 3
)

type catcher uint8

const (
	noCatch catcher = iota
	userCatch
	hiddenCatch // the library's, or that of a loop's `break`
)

// announce lets the debugger stop at an exception. If it does, the thread raises it when it goes on.
func (w *worker) announce(exception, trace Word) bool {
	if trace.Field(traceAnnounced) == announcedUncaught || w.isTermination(exception) {
		return false
	}
	catcher := w.catcherOf(exception)
	caught, stage := catcher != noCatch, announcedUncaught
	if caught {
		stage = announcedCaught
	}
	if catcher == hiddenCatch || trace.Field(traceAnnounced) >= stage {
		return false
	}
	trace.Init(traceAnnounced, stage)
	if !w.holdIf(w.debugger.Raising(w.Store, w.thread, raisedFrom(exception, trace), caught)) {
		return false
	}
	w.thread.extra().raising = w.Cons(exception, trace)
	return true
}

func (w *worker) catcherOf(exception Word) catcher {
	for f := range w.frames() {
		for _, h := range f.Proto.Handlers {
			switch {
			case f.Offset < h.From || f.Offset >= h.To || h.Kind == code.Cleanup || w.passesOn(f, h, exception):
			case h.Kind == code.Catch && !f.Proto.Library:
				return userCatch
			default:
				return hiddenCatch
			}
		}
	}
	return noCatch
}

// trial runs the patterns of a handler on the side, without changing its frame.
type trial struct {
	*worker
	frame   Frame
	written map[int]Word
}

// passesOn reports whether no clause of a handler can match. A guard or an unbound part leaves that unknown.
func (w *worker) passesOn(f Frame, h code.Handler, exception Word) bool {
	t := trial{w, f, map[int]Word{h.Register: exception}}
	for offset := h.Target; f.Proto.Sites[offset].Statement == nil; {
		in := f.Proto.Instr(offset)
		if in.Op() == code.Reraise {
			return true
		}
		switch holds, known := t.try(in, offset); {
		case !known:
			return false
		case holds:
			offset += in.Words()
		default:
			offset += in.C()
		}
	}
	return false
}

func (t trial) register(i int) Word {
	if v, ok := t.written[i]; ok {
		return store.Deref(v)
	}
	return store.Deref(t.frame.Register(i))
}

// try reports whether control goes on to the next instruction, if that can be known.
func (t trial) try(in code.Instr, offset int) (holds, known bool) {
	proto := t.frame.Proto
	switch in.Op() {
	case code.Index:
	case code.Const:
		t.written[in.A()] = proto.Constant(offset)
	case code.Capture:
		t.written[in.A()] = t.frame.Procedure().Field(store.ProcCaptures + in.B())
	case code.DotK:
		if subject := t.register(in.B()); subject.IsRecord() || subject.IsCons() {
			t.written[in.A()], known = t.Select(subject, proto.Constant(offset))
		}
		return true, known
	case code.BuiltinFun:
		if t.m.Program.Primitive(in.C()).Name != "Boot.hasShape" {
			return false, false
		}
		arg := func(i int) Word { return t.register(code.ListItem(in.List(proto.Entry().Plus(offset)), i)) }
		t.written[in.A()] = heap.Bool(t.mayHaveShape(arg(0), arg(1), arg(2)))
	case code.IfTrue:
		return t.register(in.A()) == heap.True, t.register(in.A()).IsBool()
	case code.IfEqualK:
		return sameness(t.register(in.A()), proto.Constant(offset))
	case code.IfEqual:
		return sameness(t.register(in.A()), t.register(in.B()))
	case code.MatchCons, code.MatchRecord:
		subject := t.register(in.A())
		if holds = subject.IsCons(); in.Op() == code.MatchRecord {
			holds = subject.IsRecord() && subject.Header() == proto.Constant(offset)
		}
		for i := 0; holds && i < store.Width(subject); i++ {
			t.written[in.B()+i] = store.FieldAt(subject, i)
		}
		return holds, !subject.IsRef()
	default:
		return false, false
	}
	return true, true
}

// mayHaveShape is false only if a pattern such as error(Kind ...) surely fails.
func (t trial) mayHaveShape(subject, label, features Word) bool {
	if subject.IsRef() || label.IsRef() {
		return true
	}
	if !store.Record.Has(subject) || t.Label(subject) != label {
		return false
	}
	for ; features.IsCons(); features = store.Deref(features.Tail()) {
		if feature := store.Deref(features.Head()); feature.IsAtom() || feature.IsInt() {
			if _, has := t.Select(subject, feature); !has {
				return false
			}
		}
	}
	return true
}

// sameness compares two values as far as their words tell.
func sameness(a, b Word) (same, known bool) {
	byIdentity := func(v Word) bool { return !v.IsPointer() || store.Literal.Has(v) }
	return a == b, a == b || !a.IsRef() && !b.IsRef() && (byIdentity(a) || byIdentity(b))
}

// Raising returns the exception that a thread is stopped at, or heap.None.
func (t *Thread) Raising() Word {
	if t.extras == nil || t.raising == 0 {
		return heap.None
	}
	return t.raising.Head()
}
