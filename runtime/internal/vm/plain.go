package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// pause is why runPlainly has returned.
type pause uint8

const (
	stalled pause = iota // the next instruction, or a safepoint, needs runOn's care
	stepped              // the last instruction needs followUp
	left                 // the thread has blocked or ended
)

// runPlainly joins runFast to the instructions that need a call, and goes straight on
// from a thread that waits or ends to the next. It takes the same steps as runOn would.
func (w *worker) runPlainly() pause {
	watched := w.debugger != nil || w.sequencer != nil
	for {
		if w.runFast(); w.switchFast() {
			continue
		}
		in := code.Instr(w.pc.Peek())
		if w.budget <= 0 || in.Trapped() || watched && w.debugger != nil && w.stepsSingly() {
			return stalled
		}
		if in.Op() == code.Halt {
			if w.retire(ring.ThreadEnded); !w.enterNext() {
				return left
			}
			continue
		}
		if proc := (w.fp - word).Peek(); isLibrary(proc) {
			w.locate()
		} else {
			w.Site = code.SiteOf(proc, w.pc) // as locate would, without the call
		}
		switch in.Op() {
		case code.MatchCons, code.MatchRecord, code.IfEqualK, code.IfTrue, code.Index, code.Wait:
			if v := slotA(w.fp, in).Peek(); !v.IsRef() || !w.blockPlainly(v) {
				w.perform(in)
			} else if !w.enterNext() {
				return left
			} else {
				continue
			}
		case code.Send:
			list := (w.pc + word).Peek()
			if port := w.get(int(uint16(list))); !port.Is(heap.KindPort) || w.Depth != 0 {
				w.perform(in)
			} else if w.gate(code.Sends, port, hazard.Whole) {
				w.send(port, w.get(int(list>>16)))
				w.pc += 2 * word
			}
		case code.Builtin, code.BuiltinFun:
			if result := w.builtin(in); result != heap.Stopped {
				if result != none {
					slotA(w.fp, in).Init(result)
				}
				w.pc += word + (heap.Addr(in>>48)+3)/4*word
			}
		case code.Call, code.CallFun, code.TailCall:
			w.apply(in)
		case code.SetAttr:
			if w.setAttribute(w.value(in.A()), slotB(w.fp, in).Peek()) != heap.Stopped {
				w.pc += 3 * word
			}
		default:
			w.perform(in)
		}
		if len(w.Woken) > 0 {
			w.wakeAll()
		}
		if w.stop != goesOn || w.yield || w.Due || w.budget <= 0 || watched && w.needsAttention() {
			return stepped
		}
	}
}

// needsAttention closes a gate that needs nothing more, and reports whether those who watch want a word.
func (w *worker) needsAttention() bool {
	if w.gated && w.guide == nil {
		w.closeGate()
	}
	return w.gated || w.debugger != nil && (len(w.watchesDue) > 0 || w.m.attention.Load() || w.stepsSingly())
}

// enterNext gives the next thread its turn, unless that takes more than entering it.
func (w *worker) enterNext() bool {
	if !w.chains || w.debugger != nil || w.stop != goesOn || w.queue.len() == 0 || w.queue.front().pending() {
		return false
	}
	t := w.queue.pop()
	w.enter(t)
	t.waitOn = none
	return true
}
