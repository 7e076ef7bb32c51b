package vm

import (
	"encoding/binary"
	"math"

	"github.com/oztools/oztools/runtime/internal/code"
)

// Landmark is the moment in a thread's life at which it was interrupted or lost
// a race to bind. Neither has a gate that a replay would come to by itself.
// It is in terms of the source, not of the bytecode.
type Landmark struct {
	Effect code.Effect

	reductions uint64 // the thread's calls and loop rounds so far
	start, end uint64 // of the phrase that it is in
	nth        uint64 // earlier instructions of that phrase
	depth      uint64 // frames, up to maxLandmarkDepth
}

const maxLandmarkDepth = 1 << 12

// Guide is a Sequencer that knows what is to come.
type Guide interface {
	// Landmark returns the landmark that is a thread's next step, or nil.
	Landmark(thread uint64) *Landmark
	// Release lets go of a thread whose space has failed, and reports whether it was poised.
	Release(t *Thread) bool
}

func (l *Landmark) fields() [5]*uint64 {
	return [...]*uint64{&l.reductions, &l.start, &l.end, &l.nth, &l.depth}
}

func (l Landmark) append(note []byte) []byte {
	for _, field := range l.fields() {
		note = binary.AppendUvarint(note, *field)
	}
	return note
}

// ParseLandmark reads the note of a step. It returns nil if that holds no landmark.
func ParseLandmark(effect code.Effect, note []byte) *Landmark {
	if effect != code.Clashes && effect != code.Interrupts {
		return nil
	}
	l := &Landmark{Effect: effect}
	for _, field := range l.fields() {
		value, size := binary.Uvarint(note)
		if size <= 0 {
			return nil
		}
		*field, note = value, note[size:]
	}
	return l
}

// countReductions spares a short-lived thread its extras.
func (t *Thread) countReductions(n uint64) {
	if sum := uint64(t.firstReductions) + n; sum <= math.MaxUint16 {
		t.firstReductions = uint16(sum)
	} else {
		t.extra().reductions += n
	}
}

func (w *worker) threadReductions() uint64 {
	count := uint64(w.reductions()-w.countedUpTo) + uint64(w.thread.firstReductions)
	if t := w.thread; t.extras != nil {
		count += t.reductions
	}
	return count
}

func (w *worker) landmarkHere() Landmark {
	l := Landmark{reductions: w.threadReductions()}
	for f := range w.m.framesFrom(w.pc, w.fp) {
		if l.depth == 0 {
			span := f.Proto.Span(f.Offset)
			l.start, l.end = uint64(span.Start), uint64(span.End)
			for offset := 0; offset < f.Offset; offset += f.Proto.Instr(offset).Words() {
				if f.Proto.Span(offset) == span {
					l.nth++
				}
			}
		}
		if l.depth++; l.depth == maxLandmarkDepth {
			break
		}
	}
	return l
}

func (w *worker) findLandmark() {
	if w.landmark = nil; w.guide != nil && w.thread != nil {
		w.landmark = w.guide.Landmark(w.thread.Number)
	}
}

// nearLandmark reports whether the fast loop could run past it.
func (w *worker) nearLandmark() bool {
	return w.landmark != nil && w.landmark.reductions-w.threadReductions() <= uint64(max(w.budget, 0))
}

func (w *worker) atLandmark() bool {
	if w.landmark.reductions != w.threadReductions() {
		return false
	}
	here := w.landmarkHere()
	// Another compiler may spend fewer instructions on the phrase, so a later one or the last will do.
	if here.Effect = w.landmark.Effect; here.nth > w.landmark.nth || w.endsPhrase() {
		here.nth = w.landmark.nth
	}
	return here == *w.landmark
}

// endsPhrase reports whether no instruction after the next belongs to its phrase.
func (w *worker) endsPhrase() bool {
	for f := range w.m.framesFrom(w.pc, w.fp) {
		for offset := range f.Proto.Instructions() {
			if offset > f.Offset && f.Proto.Span(offset) == f.Proto.Span(f.Offset) {
				return false
			}
		}
		break
	}
	return true
}

func (w *worker) landsHere() bool {
	return w.landmark != nil && w.landmark.Effect == code.Interrupts && w.atLandmark()
}

// interrupted reports whether obeyControls must come before the next instruction.
// In a replay, an interruption waits for its landmark.
func (w *worker) interrupted() bool {
	if t := w.thread; w.guide != nil {
		return t.extras != nil && (t.raising != 0 || t.isDoomed()) || w.landsHere()
	}
	return w.thread.pending()
}
