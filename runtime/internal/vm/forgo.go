package vm

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// When a thread lets go of a variable that it could have bound, it leaves a note
// on it. If another thread is then stuck on the variable, the note says how.

func (w *worker) noteAt(reason store.Reason, site uint32) store.Note {
	return store.Note{Reason: reason, Thread: w.thread.Number, Entry: w.thread.Entry, Site: site}
}

// abandon notes the unread messages, and so all later ones, if list is a port's stream.
func (w *worker) abandon(list Word) {
	const maxUnread = 64
	end := list
	for range maxUnread {
		if !end.IsCons() {
			break
		}
		end = store.Deref(end.Tail())
	}
	if !store.IsStreamEnd(end) {
		return
	}
	note := w.noteAt(store.Abandoned, w.Site)
	for ; list != end; list = store.Deref(list.Tail()) {
		w.NoteParts(list.Head(), note)
	}
	w.Note(end, note)
}

// noteUnwound notes what a frame was still to bind. If a handler in it takes over, kept has the handler's uses.
func (w *worker) noteUnwound(f Frame, kept code.Uses, note store.Note) {
	proc := f.Procedure()
	for i, use := range w.m.Program.Liveness(f.Proto).At(f.Offset, f.Calling) {
		capture := store.ProcCaptures + i - f.Proto.Registers
		value := none
		switch {
		case use < code.Inside || kept != nil && kept[i] >= code.Inside:
		case i < f.Registers():
			value = f.Register(i)
		case i >= f.Proto.Registers && capture < proc.Size():
			value = proc.Field(capture)
		}
		if value.IsRef() && use == code.Bound {
			w.Note(value, note)
		}
		if value.IsPointer() && note.Reason == store.Died && !value.Is(heap.KindProc) {
			w.NoteParts(value, note)
		}
	}
}

// noteRaise notes what an exception makes the running thread skip, up to a handler or to its end.
func (w *worker) noteRaise(reason store.Reason, trace Word) {
	if w.Depth != 0 {
		return
	}
	var site uint32
	for i := traceFrames; i < trace.Size() && site == 0; i++ {
		traced := uint32(trace.Field(i).Int() >> 1)
		if proto, _ := w.m.Program.Locate(traced); !proto.Library {
			site = traced
		}
	}
	depth := 0
	for f := range w.m.framesFrom(w.pc, w.fp) {
		var kept code.Uses
		h := f.Proto.HandlerAt(f.Offset)
		if h != nil {
			kept = w.m.Program.Liveness(f.Proto).At(h.Target, false)
		}
		w.noteUnwound(f, kept, w.noteAt(reason, site))
		if depth++; h != nil || depth == maxNotedFrames {
			return
		}
	}
}

const maxNotedFrames = 8
