package vm

import (
	"math/bits"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	word = heap.WordSize

	// A call checks a procedure's kind and arity, and perhaps that it is a function, with one mask.
	procMask    = 0xff | Word(store.ProcArityMask)<<heap.AuxShift
	procKind    = Word(heap.KindProc)<<3 | Word(heap.TagMeta)
	returnsFlag = Word(store.ProcReturns) << heap.AuxShift
	libraryFlag = Word(store.ProcLibrary) << heap.AuxShift
)

func slotA(fp heap.Addr, in code.Instr) heap.Addr  { return fp + heap.Addr(uint16(in>>32))*word }
func slotB(fp heap.Addr, in code.Instr) heap.Addr  { return fp + heap.Addr(in>>48)*word }
func slotC(fp heap.Addr, in code.Instr) heap.Addr  { return fp + heap.Addr(uint32(in)>>8)*word }
func target(pc heap.Addr, in code.Instr) heap.Addr { return pc + heap.Addr(int32(in)>>8)*word }

// mayBind reports whether d is a young variable. If it is also plain, it has nobody to wake and needs no barrier.
func (w *worker) mayBind(d Word) bool {
	return d.IsRef() && (d.Addr().Age() < w.bindBelow || d-w.freshFrom < w.freshBytes)
}

// bindPlain binds d if it is plain. What is private lies from w.privateFrom up to top.
//
// What runFast allocates is private until it binds an older variable, its only way to share anything,
// or returns for more than a poll. Binding a private variable needs no atomic instruction.
func (w *worker) bindPlain(d, v Word, top heap.Addr) bool {
	cell := d.Addr()
	if cell < w.privateFrom || cell >= top {
		bound := cell.CompareAndSwap(d, v)
		w.privateFrom = top
		return bound
	}
	if cell.Peek() != d {
		return false
	}
	cell.Init(v)
	return true
}

// runFast runs instructions until the budget is spent or one needs step. For privateFrom, see bindPlain.
//
// It calls nothing that is not inlined, so Go keeps its variables in registers.
// That holds while it stays under the 5,000 nodes at which Go stops inlining.
func (w *worker) runFast(privateFrom heap.Addr) {
	// The mask changes nothing. On amd64 its four bytes put the dispatch inside one
	// cache line wherever the linker places the function.
	pc, fp, budget, region := w.pc, w.fp&^(word-1), w.budget, w.fastRegion
	w.privateFrom = privateFrom
	var slot heap.Addr
	var callee Word
	for {
		in := code.Instr(pc.Peek())
		switch in.RawOp() {
		case code.Move:
			slotA(fp, in).Init(slotB(fp, in).Peek())
			pc += word
			goto perhapsLoop
		case code.Const:
			slotA(fp, in).Init((pc + word).Peek())
			pc += 2 * word
			continue
		case code.NewVar:
			cell := region.Top
			if cell+word > region.End {
				goto leave
			}
			region.Top = cell + word
			cell.Init(cell.Tagged(heap.TagRef))
			slotA(fp, in).Init(cell.Tagged(heap.TagRef))
			pc += word
			continue
		case code.Capture:
			slotA(fp, in).Init((fp - word).Peek().Field(store.ProcCaptures + in.B()))
			pc += word
			continue
		case code.Self:
			slotA(fp, in).Init((fp - word).Peek())
			pc += word
			continue
		case code.Cons, code.ConsOpen:
			cons := region.Top
			if cons+2*word > region.End {
				goto leave
			}
			region.Top = cons + 2*word
			cons.Init(slotB(fp, in).Peek())
			if in.RawOp() == code.ConsOpen {
				slotC(fp, in).Init((cons + word).Tagged(heap.TagRef))
			}
			(cons + word).Init(slotC(fp, in).Peek())
			slotA(fp, in).Init(cons.Tagged(heap.TagCons))
			pc += word
			continue
		case code.Record:
			record := region.Top
			end := record + word + heap.Addr(in>>48)*word
			if end > region.End {
				goto leave
			}
			region.Top = end
			record.Init((pc + word).Peek())
			pc += 2 * word
			for field := record + word; field < end; pc += word {
				for list, stop := pc.Peek(), min(field+4*word, end); field < stop; field, list = field+word, list>>16 {
					if uint16(list) == code.Hole {
						field.Init(field.Tagged(heap.TagRef))
					} else {
						field.Init((fp + heap.Addr(uint16(list))*word).Peek())
					}
				}
			}
			slotA(fp, in).Init(record.Tagged(heap.TagRecord))
			continue
		case code.Closure:
			proc, template := region.Top, (pc + word).Peek()
			end := proc + (2+heap.Addr(in>>48))*word
			if end > region.End {
				goto leave
			}
			region.Top = end
			proc.Init(template.Header() + Word(in>>48)<<8)
			(proc + word).Init(template.Field(store.ProcCode))
			pc += 2 * word
			for field := proc + 2*word; field < end; pc += word {
				for list, stop := pc.Peek(), min(field+4*word, end); field < stop; field, list = field+word, list>>16 {
					field.Init((fp + heap.Addr(uint16(list))*word).Peek())
				}
			}
			slotA(fp, in).Init(proc.Tagged(heap.TagObject))
			continue
		case code.Field:
			record := slotB(fp, in).Peek()
			if !record.IsRecord() {
				goto leave
			}
			slotA(fp, in).Init(record.Field(in.C()))
			pc += word
			continue

		case code.Unify, code.Deliver, code.ReturnValue:
			if d, v := slotA(fp, in).Peek(), slotB(fp, in).Peek(); d == heap.NoVar {
				(fp - 3*word).Init(v)
			} else if v.IsRef() && !store.MayBeLazy(v) { // a plain variable may always be bound to a lazy one
				goto derefB
			} else if !w.mayBind(d) || !w.bindPlain(d, v, region.Top) {
				goto leave
			}
			if in.RawOp() == code.ReturnValue {
				pc, fp = caller(fp)
			} else {
				pc += word
			}
			continue
		case code.DeliverCons:
			cons := region.Top
			if cons+2*word > region.End {
				goto leave
			}
			hole := (cons + word).Tagged(heap.TagRef)
			cons.Init(slotB(fp, in).Peek())
			(cons + word).Init(hole)
			if d := slotA(fp, in).Peek(); d == heap.NoVar {
				(fp - 3*word).Init(cons.Tagged(heap.TagCons))
			} else if !w.mayBind(d) || !w.bindPlain(d, cons.Tagged(heap.TagCons), cons+2*word) {
				goto leave
			}
			region.Top = cons + 2*word
			slotA(fp, in).Init(hole)
			pc += word
			goto perhapsMove
		case code.Forgo:
			if x := slotA(fp, in).Peek(); x.IsRef() {
				// A loop meets its own note again and again.
				content := x.Addr().Load()
				if !store.IsNoted(content) {
					goto derefA
				}
				note, site := content.Waiters().Head(), code.SiteOf((fp-word).Peek(), pc)
				if !note.IsObject() || note.Header() != store.NoteHeader || note.Field(store.NotePlace) != store.PlaceOfNote(store.PassedOver, w.thread.Entry, site) {
					goto leave
				}
				if thread := heap.Int(int(w.thread.Number)); note.Field(store.NoteThread) != thread {
					note.Slot(store.NoteThread).Swap(thread)
				}
			}
			pc += word
			continue
		case code.Wait, code.IfBound:
			if slotA(fp, in).Peek().IsRef() {
				goto derefA
			}
			pc += word
			continue

		case code.Add:
			x, y := slotB(fp, in).Peek(), slotC(fp, in).Peek()
			if !(x | y).IsInt() || int64((x+y^x)&(x+y^y)) < 0 {
				goto derefBC
			}
			slotA(fp, in).Init(x + y)
			pc += word
			goto perhapsMove
		case code.Sub:
			x, y := slotB(fp, in).Peek(), slotC(fp, in).Peek()
			if !(x | y).IsInt() || int64((x^y)&(x-y^x)) < 0 {
				goto derefBC
			}
			slotA(fp, in).Init(x - y)
			pc += word
			continue
		case code.AddK:
			x, y := slotB(fp, in).Peek(), (pc + word).Peek()
			if !x.IsInt() || int64((x+y^x)&(x+y^y)) < 0 {
				goto derefB
			}
			slotA(fp, in).Init(x + y)
			pc += 2 * word
			continue
		case code.SubK:
			x, y := slotB(fp, in).Peek(), (pc + word).Peek()
			if !x.IsInt() || int64((x^y)&(x-y^x)) < 0 {
				goto derefB
			}
			slotA(fp, in).Init(x - y)
			pc += 2 * word
			goto perhapsRecursion
		case code.Mul:
			x, y := slotB(fp, in).Peek(), slotC(fp, in).Peek()
			if !(x | y).IsInt() {
				goto derefBC
			}
			m, n := int64(x)>>3, int64(y)
			high, low := bits.Mul64(uint64(m), uint64(n))
			if int64(high)-m>>63&n-n>>63&m != int64(low)>>63 {
				goto leave
			}
			slotA(fp, in).Init(Word(low))
			pc += word
			continue
		case code.Div, code.Mod:
			x, y := slotB(fp, in).Peek(), slotC(fp, in).Peek()
			if !(x | y).IsInt() || int64(y) <= 0 {
				goto derefBC
			}
			if in.RawOp() == code.Div {
				slotA(fp, in).Init(heap.Int(int64(x) / int64(y)))
			} else {
				slotA(fp, in).Init(Word(int64(x) % int64(y)))
			}
			pc += word
			continue

		case code.Divide:
			goto derefBC

		case code.DotK, code.GetAttr:
			record := slotB(fp, in).Peek()
			if in.RawOp() == code.GetAttr && record.IsObject() {
				record = record.Field(store.ObjectAttrs)
			}
			if cache := (pc + cacheWord*word).Load(); record.IsRecord() && record.Header().HeaderAux()+1 == uint32(cache) {
				slotA(fp, in).Init(record.Field(int(cache >> 32)))
			} else if i := (pc + word).Peek() - heap.Int(1); record.IsCons() && i&^word == 0 {
				slotA(fp, in).Init((record.Addr() + heap.Addr(i)).Load())
			} else {
				goto derefB
			}
			pc += 3 * word
			continue
		case code.Access:
			cell := slotB(fp, in).Peek()
			if !cell.IsObject() || cell.Header() != w.cellHeader {
				goto derefB
			}
			slotA(fp, in).Init(cell.Field(store.CellContent))
			pc += word
			continue

		case code.Jump:
			pc = target(pc, in)
			continue
		case code.Loop:
			pc = target(pc, in)
			goto reduce
		case code.IfTrue:
			switch slotA(fp, in).Peek() {
			case heap.True:
				pc += word
			case heap.False:
				pc = target(pc, in)
			default:
				goto derefA
			}
			continue
		case code.IfEqual:
			if x, y := slotA(fp, in).Peek(), slotB(fp, in).Peek(); x == y {
				pc += word
			} else if !x.IsPointer() && !y.IsRef() || !y.IsPointer() && !x.IsRef() {
				pc = target(pc, in)
			} else {
				goto derefAB
			}
			continue
		case code.IfEqualK:
			if x := slotA(fp, in).Peek(); x == (pc + word).Peek() {
				pc += 2 * word
			} else if !x.IsRef() {
				pc = target(pc, in)
				goto perhapsCons
			} else {
				goto derefA
			}
			continue
		case code.IfLess:
			if x, y := slotA(fp, in).Peek(), slotB(fp, in).Peek(); !(x | y).IsInt() {
				goto derefAB
			} else if int64(x) < int64(y) {
				pc += word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.IfLessEq:
			if x, y := slotA(fp, in).Peek(), slotB(fp, in).Peek(); !(x | y).IsInt() {
				goto derefAB
			} else if int64(x) <= int64(y) {
				pc += word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.IfLessK:
			if x := slotA(fp, in).Peek(); !x.IsInt() {
				goto derefA
			} else if int64(x) < int64((pc + word).Peek()) {
				pc += 2 * word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.IfGreaterK:
			if x := slotA(fp, in).Peek(); !x.IsInt() {
				goto derefA
			} else if int64(x) > int64((pc + word).Peek()) {
				pc += 2 * word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.IfLessEqK:
			if x := slotA(fp, in).Peek(); !x.IsInt() {
				goto derefA
			} else if int64(x) <= int64((pc + word).Peek()) {
				pc += 2 * word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.IfGreaterEqK:
			if x := slotA(fp, in).Peek(); !x.IsInt() {
				goto derefA
			} else if int64(x) >= int64((pc + word).Peek()) {
				pc += 2 * word
			} else {
				pc = target(pc, in)
			}
			continue
		case code.MatchCons:
			goto matchCons
		case code.MatchRecord:
			if x, header := slotA(fp, in).Peek(), (pc + word).Peek(); x.IsRecord() && x.Header() == header {
				for i := range header.HeaderSize() {
					slotB(fp, in).Plus(i).Init(x.Field(i))
				}
				pc += 2 * word
			} else if !x.IsRef() {
				pc = target(pc, in)
			} else {
				goto derefA
			}
			continue

		case code.Index:
			x := slotA(fp, in).Peek()
			if x.IsRef() {
				goto derefA
			}
			pc = pc.Plus(code.ListItem(pc+word, code.Bucket(code.IndexKey(x), in.C())))
			continue

		case code.CallKnownFun:
			slotB(slotA(fp, in)+2*word, in).Init(heap.NoVar)
			fallthrough
		case code.CallKnown:
			callee = (fp - word).Peek().Field(store.ProcCaptures + in.C())
			goto call
		case code.CallSelfFun:
			goto recursion
		case code.CallSelf:
			callee = (fp - word).Peek()
			goto call
		case code.CallFun:
			callee = slotC(fp, in).Peek()
			if !callee.IsObject() || callee.Header()&(procMask|returnsFlag) != Word(in>>48)<<heap.AuxShift|procKind|returnsFlag {
				goto derefC
			}
			slotB(slotA(fp, in)+2*word, in).Init(heap.NoVar)
			goto call
		case code.Call:
			callee = slotC(fp, in).Peek()
			if !callee.IsObject() || callee.Header()&procMask != Word(in>>48)<<heap.AuxShift|procKind {
				goto derefC
			}
			goto call
		case code.TailCall:
			callee = slotC(fp, in).Peek()
			if !callee.IsObject() {
				goto derefC
			}
			header, args := callee.Header(), slotA(fp, in)+3*word
			if header&(procMask|libraryFlag) != Word(in>>48)<<heap.AuxShift|procKind|(fp-word).Peek().Header()&libraryFlag ||
				header&returnsFlag == 0 && in>>48 != 0 && slotB(args-word, in).Peek() == heap.NoVar ||
				fp+heap.Addr((store.ProcEntry(callee)-word).Peek()) > w.stackEnd {
				goto leave
			}
			for i := heap.Addr(0); i < heap.Addr(in>>48)*word; i += word {
				(fp + i).Init((args + i).Peek())
			}
			(fp - 2*word).Init((fp - 2*word).Peek() | elided)
			(fp - word).Init(callee)
			pc = store.ProcEntry(callee)
			goto reduce
		case code.Return:
			pc, fp = caller(fp)
			continue
		default:
			goto leave
		}

		// Some instructions so often follow each other that a test for the next beats the dispatch.
	perhapsCons:
		if in = code.Instr(pc.Peek()); in.RawOp() != code.MatchCons {
			continue
		}
	matchCons:
		if x := slotA(fp, in).Peek(); x.IsCons() {
			slotB(fp, in).Init(x.Head())
			(slotB(fp, in) + word).Init(x.Tail())
			pc += word
		} else if !x.IsRef() {
			pc = target(pc, in)
		} else {
			goto derefA
		}
		continue
	perhapsMove:
		if in = code.Instr(pc.Peek()); in.RawOp() == code.Move {
			slotA(fp, in).Init(slotB(fp, in).Peek())
			pc += word
		}
	perhapsLoop:
		if in = code.Instr(pc.Peek()); in.RawOp() != code.Loop {
			continue
		}
		pc = target(pc, in)
		goto reduce
	perhapsRecursion:
		if in = code.Instr(pc.Peek()); in.RawOp() != code.CallSelfFun {
			continue
		}
	recursion:
		slotB(slotA(fp, in)+2*word, in).Init(heap.NoVar)
		callee = (fp - word).Peek()

	call:
		slot = slotA(fp, in) + 3*word
		if slot+heap.Addr((store.ProcEntry(callee)-word).Peek()) > w.stackEnd {
			goto leave
		}
		(slot - 3*word).Init(none)
		(slot - 2*word).Init(Word(pc + word))
		(slot - word).Init(callee)
		pc, fp = store.ProcEntry(callee), slot
	reduce:
		if budget--; budget > 0 {
			continue
		}
		goto leave

		// An operand that is a bound variable is replaced by its value, and the instruction is
		// tried again. Floats come this way too, so that integers pay nothing for them.
	derefAB:
		switch x, y := slotA(fp, in).Peek(), slotB(fp, in).Peek(); {
		case x.IsRef():
			goto derefA
		case !x.IsSmallFloat() || !y.IsSmallFloat():
			goto derefB
		case x.SmallFloat() < y.SmallFloat() || in.RawOp() == code.IfLessEq && x.SmallFloat() == y.SmallFloat():
			pc += word
		default:
			pc = target(pc, in)
		}
		continue
	derefBC:
		if x, y := slotB(fp, in).Peek(), slotC(fp, in).Peek(); x.IsRef() {
			goto derefB
		} else if x.IsSmallFloat() && y.IsSmallFloat() {
			a, b := x.SmallFloat(), y.SmallFloat()
			switch in.RawOp() {
			case code.Add:
				a += b
			case code.Sub:
				a -= b
			case code.Mul:
				a *= b
			case code.Divide:
				a /= b
			default:
				goto leave
			}
			result, fits := heap.SmallFloat(a)
			if !fits {
				goto leave
			}
			slotA(fp, in).Init(result)
			pc += word
			continue
		}
	derefC:
		slot = slotC(fp, in)
		goto deref
	derefB:
		slot = slotB(fp, in)
		goto deref
	derefA:
		slot = slotA(fp, in)
	deref:
		if x := slot.Peek(); x.IsRef() {
			if content := x.Addr().Load(); content != x && !content.IsMeta() {
				// A variable that was waited for takes two hops.
				if slot.Init(content); content.IsRef() {
					if value := content.Addr().Load(); !value.IsMeta() {
						slot.Init(value)
					}
				}
				continue
			}
		}
	leave:
		w.pc, w.fp, w.budget = pc, fp, budget
		return
	}
}
