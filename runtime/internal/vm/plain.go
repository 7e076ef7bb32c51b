package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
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
	privateFrom := w.fastRegion.Top
	if w.polledAt == privateFrom { // a poll that allocates may have shared that, or taken another chunk
		privateFrom = w.privateFrom
	}
	w.polledAt = 0
	for ; ; privateFrom = w.fastRegion.Top {
		if w.runFast(privateFrom); w.switchFast() {
			continue
		}
		in := code.Instr(w.pc.Peek())
		if w.budget <= 0 || in.Trapped() || watched && w.debugger != nil && w.stepsSingly() {
			if w.budget <= 0 && !watched {
				w.polledAt = w.fastRegion.Top
			}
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
		case code.Unify, code.Deliver, code.ReturnValue:
			if !w.givePlainly(slotA(w.fp, in).Peek(), slotB(w.fp, in).Peek()) {
				w.perform(in)
			} else if w.pc += word; in.Op() == code.ReturnValue {
				w.pc, w.fp = caller(w.fp)
			}
		case code.DeliverCons:
			if w.deliverConsPlainly(in) {
				w.pc += word
			} else {
				w.perform(in)
			}
		case code.Lazy:
			if v := w.suspend(in); v != heap.Stopped {
				slotA(w.fp, in).Init(v)
				w.pc += 2*word + (heap.Addr(in>>48)+3)/4*word
			}
		case code.IfLess, code.IfLessEq:
			x, y := slotA(w.fp, in).Peek(), slotB(w.fp, in).Peek()
			if !x.Is(heap.KindBigInt) || !y.Is(heap.KindBigInt) {
				w.transfer(in)
			} else if order := store.CompareInts(x, y); order < 0 || order == 0 && in.Op() == code.IfLessEq {
				w.pc += word
			} else {
				w.pc = target(w.pc, in)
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

// givePlainly is unify for a variable that one thread at most waits for. It reports false if it has done nothing.
func (w *worker) givePlainly(v, value Word) bool {
	if w.bindBelow == 0 || w.landmark != nil {
		return false
	}
	ticket, ok := w.Give(v, value)
	if !ok || ticket == 0 {
		return ok
	}
	if t := w.m.threads.claim(ticket); t != nil {
		w.readyConsumer(t)
	} else if w.debugger != nil {
		w.reportWatch(ticket)
	}
	return true
}

// deliverConsPlainly takes the room for the pair only if it succeeds, so that the heap is the same either way.
func (w *worker) deliverConsPlainly(in code.Instr) bool {
	cons, region := w.fastRegion.Top, w.fastRegion
	if cons+2*word > region.End {
		return false
	}
	hole := (cons + word).Tagged(heap.TagRef)
	cons.Init(slotB(w.fp, in).Peek())
	(cons + word).Init(hole)
	if region.Top += 2 * word; !w.givePlainly(slotA(w.fp, in).Peek(), cons.Tagged(heap.TagCons)) {
		region.Top = cons
		return false
	}
	slotA(w.fp, in).Init(hole)
	return true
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
