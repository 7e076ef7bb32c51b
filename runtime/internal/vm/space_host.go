package vm

import (
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// spaceHost wakes, packs and unpacks the threads of spaces.
type spaceHost struct{ *worker }

// The fields of a packed thread. Its stack follows, with each return address as an integer.
const (
	packedEntry = space.PackedFields + iota
	packedOrigin
	packedPriority
	packedHandle
	packedLocks
	packedPC
	packedFP // in words from the start of the stack
	packedStack
)

func (h spaceHost) Collections() int { return h.m.collected.Count }

func (h spaceHost) IsWaiting(ticket Word) bool {
	t, _ := h.m.threads.holder(ticket)
	return t != nil
}

// unblock reports whether it was the one to end a thread's wait.
func unblock(t *Thread) bool {
	status := t.status.Load()
	return status&1 != 0 && t.status.CompareAndSwap(status, status+1)
}

func (h spaceHost) Resume(home Word) bool {
	for t := h.m.firstMember(home); t != nil; t = h.m.nextMember(t) {
		if t.Alternatives() == 1 && unblock(t) {
			t.choice.made = true
			h.emitWoken(t, 0)
			h.enqueue(t)
			return true
		}
	}
	return false
}

func (h spaceHost) Rouse(home Word) (rested int) {
	for t := h.m.firstMember(home); t != nil; t = h.m.nextMember(t) {
		if unblock(t) {
			if restsIn(t.wait) {
				rested++
			}
			h.emitWoken(t, ring.Interrupted)
			h.queue.push(t)
		} else if h.guide != nil && h.guide.Release(t) {
			h.queue.push(t)
		}
	}
	return rested
}

func (h spaceHost) Pack(home Word, packed []Word) []Word {
	for t := h.m.firstMember(home); t != nil; t = h.m.firstMember(home) {
		unblock(t)
		packed = append(packed, h.pack(t))
		h.emit(ring.ThreadEnded, t, uint64(t.Entry), uint64(t.Allocated))
		if h.debugger != nil && t.isFollowed() {
			h.debugger.Packed(t)
		}
		if h.m.solo.Load() == t {
			h.m.solo.Store(nil)
		}
		h.part(t)
		h.recycle(t)
	}
	return packed
}

func (w *worker) pack(t *Thread) Word {
	base, locks := t.stackBase(), heap.Nil
	stack := w.m.usedStack(t)
	packed := w.NewFilled(heap.KindVector, packedStack+len(stack), 0)
	for f := range w.m.framesFrom(t.pc, t.fp) {
		first := packedStack + f.fp.Minus(base)
		uses := w.m.liveIn(f)
		for i, use := range uses[:f.Registers()] {
			if packed.Init(first+i, heap.Collected); use != code.Dead || !f.Register(i).IsPointer() && !f.Register(i).IsMeta() {
				packed.Init(first+i, f.Register(i))
			}
		}
		if packed.Init(first+code.FrameProcedure, f.Proto.Template); slices.Max(uses[f.Proto.Registers:]) != code.Dead {
			packed.Init(first+code.FrameProcedure, f.Procedure())
		}
		packed.Init(first+code.FrameReturn, heap.Int(int(f.Register(code.FrameReturn))))
		for lock := range f.Locks() {
			locks = w.Cons(lock, locks)
		}
	}
	for field, value := range [...]Word{
		space.PackedLow: heap.Int(t.choice.low), space.PackedHigh: heap.Int(t.choice.high), space.PackedChosen: heap.False,
		space.PackedNumber: heap.Int(int(t.Number)),
		packedEntry:        heap.Int(int(t.Entry)), packedOrigin: heap.Int(int(t.Origin)), packedPriority: heap.Int(int(t.Priority)),
		packedHandle: t.handle, packedLocks: locks, packedPC: Word(t.pc), packedFP: heap.Int(t.fp.Minus(base)), packedStack: none,
	} {
		packed.Init(field, value)
	}
	return packed
}

func (h spaceHost) Unpack(home, packed Word) {
	w, field := h.worker, func(i int) int { return packed.Field(i).Int() }
	t := w.takeRecord()
	if t == nil {
		return
	}
	w.unpackStack(t, packed)
	if t.Number = uint64(field(space.PackedNumber)); t.Number == 0 {
		t.Number = w.nextNumber()
	}
	t.Entry, t.Origin, t.Priority = uint32(field(packedEntry)), uint32(field(packedOrigin)), Priority(field(packedPriority))
	if w.announceThread(t); home != space.Top {
		w.join(t, home)
	}
	e := t.extra()
	e.choice = choice{field(space.PackedLow), field(space.PackedHigh), packed.Field(space.PackedChosen) == heap.True}
	if w.debugger != nil {
		e.passed = true // it has heard of this instruction
		w.debugger.Unpacked(t)
	}
	if e.handle = packed.Field(packedHandle); e.handle != 0 {
		e.handle.Init(coord.ThreadNumber, heap.Int(int(t.Number)))
		e.handle.Init(coord.ThreadIndex, heap.Int(t.Index()))
	}
	for locks := packed.Field(packedLocks); locks != heap.Nil; locks = locks.Tail() {
		locks.Head().Init(store.LockState, heldBy(t))
	}
	w.queue.push(t)
}

func (w *worker) unpackStack(t *Thread, packed Word) {
	words := packed.Slot(packedStack).Words(packed.Size() - packedStack)
	w.equip(t, len(words))
	copy(t.stackBase().Words(len(words)), words)
	t.pc, t.fp = heap.Addr(packed.Field(packedPC)), t.stackBase().Plus(packed.Field(packedFP).Int())
	for pc, fp := t.pc, t.fp; pc != w.m.Program.Bottom(); pc, fp = caller(fp) {
		fp.Plus(code.FrameReturn).Init(Word(fp.Plus(code.FrameReturn).Peek().Int()))
		// A caller's frame can reach beyond that of its callee.
		entry := store.ProcEntry(fp.Plus(code.FrameProcedure).Peek())
		if need := fp.Minus(t.stackBase()) + frameWords(entry); need > classWords(t.stackClass) {
			fp = fp.Plus(w.growStack(t, need))
		}
	}
}
