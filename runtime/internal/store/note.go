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

// A boxed note has a thread, and the rest in one integer.
const (
	NoteThread = 0
	NotePlace  = 1
	NoteHeader = Word(NotePlace+1)<<8 | Word(heap.KindNote)<<3 | Word(heap.TagMeta)
)

// PlaceOfNote packs all of a note but its thread.
func PlaceOfNote(reason Reason, entry, site uint32) Word {
	return heap.Int((int(reason)<<siteBits|int(entry))<<siteBits | int(site))
}

// IsNoted reports whether the content of a variable's cell is a suspension with a note among its waiters.
func IsNoted(content Word) bool { return content.IsMeta() && content.Flags()&flagNoted != 0 }

// Note leaves a note on w, if it is an unbound variable.
func (s *Store) Note(w Word, n Note) {
	if w = Deref(w); !w.IsRef() || s.Depth != 0 || IsKinded(w) {
		return
	}
	// The latest note is reused if it differs only in its thread.
	thread, place := heap.Int(int(n.Thread)), PlaceOfNote(n.Reason, n.Entry, n.Site)
	if content := w.Addr().Load(); IsNoted(content) {
		if note := content.Waiters().Head(); note.Is(heap.KindNote) && note.Field(NotePlace) == place {
			note.Slot(NoteThread).Swap(thread)
			return
		}
	}
	if !IsReadOnly(w) || n.Reason == Abandoned {
		s.note(w, s.NewObject(heap.KindNote, thread, place))
	}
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
	if content := v.Addr().Load(); IsNoted(content) {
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
	if !IsNoted(content) {
		return Note{}, false
	}
	waiters := content.Waiters()
	for !waiters.Head().Is(heap.KindNote) {
		waiters = waiters.Tail()
	}
	note := waiters.Head()
	place := note.Field(NotePlace).Int()
	return Note{Reason(place >> (2 * siteBits)), uint64(note.Field(NoteThread).Int()), uint32(place >> siteBits & MaxSite), uint32(place & MaxSite)}, true
}
