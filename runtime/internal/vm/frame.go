package vm

import (
	"iter"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// elided, in a frame's return address, says that last calls have replaced the frame's first procedure.
const elided Word = 1

// Frame is one activation on a stack. It is good while its thread stays stopped.
type Frame struct {
	Proto *code.Proto
	// Offset is the instruction that is about to run, or with Calling set, the call in progress.
	Offset  int
	Calling bool
	// Starts is set in the outermost frame of a coroutine.
	Starts *Coroutine

	fp heap.Addr
}

// Frames yields the frames of a stopped thread, innermost first, down its operating chain.
func (m *Machine) Frames(t *Thread) iter.Seq[Frame] {
	return m.chainFrames(t.pc, t.fp, t.operating(), t)
}

// TopFrame returns the innermost frame of a stopped thread.
func (m *Machine) TopFrame(t *Thread) Frame {
	proto := m.Program.ProtoOf(t.fp.Plus(code.FrameProcedure).Peek())
	return Frame{Proto: proto, Offset: t.pc.Minus(proto.Entry()), fp: t.fp}
}

// framesFrom yields the frames of one stack.
func (m *Machine) framesFrom(pc, fp heap.Addr) iter.Seq[Frame] {
	return m.chainFrames(pc, fp, nil, nil)
}

// chainFrames goes on from the stack of co to those that it returns to. A detached chain has no thread.
func (m *Machine) chainFrames(pc, fp heap.Addr, co *Coroutine, t *Thread) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		bottom := m.Program.Bottom()
		for calling := false; pc != bottom; {
			proto := m.Program.ProtoOf(fp.Plus(code.FrameProcedure).Peek())
			if calling {
				pc = pc.Plus(-1)
			}
			f := Frame{Proto: proto, Offset: pc.Minus(proto.Entry()), Calling: calling, fp: fp}
			pc, fp = caller(fp)
			if calling = pc != bottom; !calling && co != nil {
				if f.Starts, co = co, co.caller; co != nil || t != nil {
					below := t.parkedOf(co)
					pc, fp = below.pc, below.fp
				}
			}
			if !yield(f) {
				return
			}
		}
	}
}

// caller returns where a frame returns to. The call instruction says how far down that is.
func caller(fp heap.Addr) (pc, callerFP heap.Addr) {
	pc = heap.Addr(fp.Plus(code.FrameReturn).Peek() &^ elided)
	return pc, fp.Plus(-code.FrameHeader - code.Instr(pc.Plus(-1).Peek()).A())
}

// Site returns the program-wide number of the frame's instruction.
func (f Frame) Site() uint32 { return f.Proto.Site(f.Offset) }

// Registers returns the number of registers that belong to this frame and not to its callee.
func (f Frame) Registers() int {
	if f.Calling {
		return f.Proto.Instr(f.Offset).A() + 1
	}
	return f.Proto.Registers
}

// Register returns a register. Only a live or a named one holds a value.
func (f Frame) Register(i int) Word { return f.fp.Plus(i).Peek() }

// Procedure returns the running procedure. If the collector found its captured
// values dead, this is the proto's Template, which has none.
func (f Frame) Procedure() Word { return f.fp.Plus(code.FrameProcedure).Peek() }

// Elided reports whether last calls lie between this frame and its caller.
func (f Frame) Elided() bool { return f.fp.Plus(code.FrameReturn).Peek()&elided != 0 }

// Locks yields each lock that the frame is inside, by the handlers that would release them.
func (f Frame) Locks() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for _, h := range f.Proto.Handlers {
			release := f.Proto.Instr(h.Target)
			if release.Op() == code.Release && h.From <= f.Offset && f.Offset < h.To && !yield(store.Deref(f.Register(release.A()))) {
				return
			}
		}
	}
}
