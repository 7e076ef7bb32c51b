package store

import "github.com/oztools/oztools/runtime/internal/heap"

// Note says how a thread let go of a variable that it could have bound. It rides
// on the variable, so it lasts exactly as long as a diagnosis could want it.
type Note struct {
	Reason      Reason
	Thread      uint64
	Entry, Site uint32 // of the thread's first instruction, and of the place
}

// Reason is a way of letting go.
type Reason int

// The reasons.
const (
	PassedOver Reason = iota // it took a branch that does not bind it, where another does
	Abandoned                // it stopped reading the stream that it was in
	Unwound                  // an exception took it past the binding
	Died                     // it ended with an uncaught exception
)

// maxNotedParts bounds the search for variables in a value.
const maxNotedParts = 128

func (s *Store) boxNote(n Note) Word {
	return s.NewObject(heap.KindNote, heap.Int(int(n.Reason)), heap.Int(int(n.Thread)), heap.Int(int(n.Entry)), heap.Int(int(n.Site)))
}

// Note leaves a note on w, if it is an unbound variable.
func (s *Store) Note(w Word, n Note) {
	if w = Deref(w); w.IsRef() && !renote(w, n) && (!IsReadOnly(w) || n.Reason == Abandoned) {
		s.note(w, s.boxNote(n))
	}
}

// renote reports whether the latest note on v differs from n only in its thread, and changes that.
func renote(v Word, n Note) bool {
	content := v.Addr().Load()
	if !content.IsMeta() || content.Flags()&flagNoted == 0 {
		return false
	}
	note := content.Waiters().Head()
	if !note.Is(heap.KindNote) || note.Field(0) != heap.Int(int(n.Reason)) || note.Field(2) != heap.Int(int(n.Entry)) || note.Field(3) != heap.Int(int(n.Site)) {
		return false
	}
	if thread := heap.Int(int(n.Thread)); note.Field(1) != thread {
		note.Slot(1).Swap(thread)
	}
	return true
}

// NoteParts leaves a note on the unbound variables in the first parts of w.
func (s *Store) NoteParts(w Word, n Note) {
	parts := append(make([]Word, 0, maxNotedParts), w)
	for i := 0; i < len(parts); i++ {
		part := Deref(parts[i])
		s.Note(part, n)
		for field := 0; field < Width(part) && len(parts) < cap(parts); field++ {
			parts = append(parts, FieldAt(part, field))
		}
	}
}

func (s *Store) note(v, note Word) {
	if v = Deref(v); !v.IsRef() {
		return
	}
	// A loop that passes a variable over again and again replaces its own note.
	if content := v.Addr().Load(); content.IsMeta() && content.Flags()&flagNoted != 0 {
		if waiters := content.Waiters(); waiters.Head().Is(heap.KindNote) {
			s.Bind(v.Addr(), content, heap.Suspension(content.Flags(), s.Cons(note, waiters.Tail())))
			return
		}
	}
	s.attach(v, note, flagNoted)
}

// NoteOn returns the latest note on an unbound variable.
func NoteOn(v Word) (Note, bool) {
	if !v.IsRef() {
		return Note{}, false
	}
	content := v.Addr().Load()
	if !content.IsMeta() || content.Flags()&flagNoted == 0 {
		return Note{}, false
	}
	waiters := content.Waiters()
	for !waiters.Head().Is(heap.KindNote) {
		waiters = waiters.Tail()
	}
	field := func(i int) int { return waiters.Head().Field(i).Int() }
	return Note{Reason(field(0)), uint64(field(1)), uint32(field(2)), uint32(field(3))}, true
}
