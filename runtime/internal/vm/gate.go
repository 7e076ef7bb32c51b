package vm

import (
	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Dataflow gives the same result in any order. Every other operation passes a
// gate, once its operands are known and before it has any effect. Recording,
// replay and the search for schedules are three keepers of those gates.

// Step is one passage through a gate.
type Step struct {
	Effect code.Effect
	Thread uint64
	// Site is where the program asked for it, and Line is that site's line, or 0.
	Site, Line uint32
	// Object, unless 0, is what it acts on, at Key or with hazard.Whole everywhere.
	Object store.ID
	Key    Word
	// Note is what a replay needs besides the order. With Replayed set it comes from the recording.
	Note     []byte
	Replayed bool
	// Partial says that it printed a value which was still partial.
	Partial bool
	// Counts makes it a step even though the thread then waits for a variable.
	Counts bool
	// Departure, unless empty, says how a replayed step went another way.
	Departure string
}

// Sequencer keeps the gates. One that ever holds a thread back needs a virtual clock, and so one worker.
type Sequencer interface {
	// Begin reports whether the thread may take the step now. If not, the thread is
	// poised: it looks runnable, and tries again when the sequencer gives it back.
	Begin(t *Thread, step *Step) bool
	// End follows each Begin that said yes. A step that was not taken will be tried
	// again. It returns the poised threads that are to run next.
	End(step *Step, taken bool) []*Thread
}

// keepGates also keeps the fast loop from doing what needs a gate.
func (w *worker) keepGates(options Options) {
	if w.sequencer = options.Sequencer; w.sequencer != nil {
		w.guide, _ = w.sequencer.(Guide)
		w.cellHeader = 0
	}
	if options.GateBindings {
		w.bindBelow = 0
	}
}

// gate reports whether the running thread may go on. If not, the instruction must stop.
func (w *worker) gate(effect code.Effect, entity, key Word) bool {
	return w.sequencer == nil || w.openGate(effect, entity, key)
}

func (w *worker) openGate(effect code.Effect, entity, key Word) bool {
	if w.gated {
		return true // one instruction is one step
	}
	t := w.thread
	// Field by field, since copying a whole Step costs as much as the rest of the gate.
	step := &w.passing
	step.Effect, step.Thread, step.Site, step.Line, step.Object, step.Key = effect, t.Number, w.Site, 0, 0, key
	step.Note, step.Replayed, step.Partial, step.Counts, step.Departure = w.noteSpace[:0], false, false, false, ""
	if entity != none {
		w.passing.Object = store.IDOf(entity)
	}
	// The origin of a lazy computation is whoever needed it first, which can differ from run to run.
	if effect != code.Fails && (w.Site != t.Origin || !isLibrary(w.get(code.FrameProcedure))) {
		w.passing.Line = w.lineOf(w.Site)
	}
	if effect == code.Clashes || effect == code.Interrupts {
		w.passing.Note = w.landmarkHere().append(w.passing.Note)
	}
	if w.gated = w.sequencer.Begin(t, &w.passing); !w.gated {
		w.stop = poises
	} else if w.Depth != 0 && space.HasFailed(w.Space) {
		// A replay ends the thread at once, so it must take no step after that.
		w.sequencer.End(step, false)
		w.gated, w.stop = false, finishes
	}
	return w.gated
}

// lineOf is asked at every step, so it remembers its latest answers.
func (w *worker) lineOf(site uint32) uint32 {
	known := &w.lines[site%uint32(len(w.lines))]
	if known.site != site {
		known.site, known.line = site, 0
		if proto, offset := w.m.Program.Locate(site); proto != nil {
			if span := proto.Span(offset); span.File != nil {
				known.line = uint32(span.File.LineOf(span.Start))
			}
		}
	}
	return known.line
}

// proceeds acts on what the last instruction asked for, and reports whether the thread keeps its turn.
func (w *worker) proceeds() bool {
	if w.gated {
		// The place in a lock's queue is part of the step.
		if w.stop == blocks && w.wait == ring.OnLock {
			w.handleStop()
			w.closeGate()
			return false
		}
		w.closeGate()
	}
	return w.stop == goesOn || w.handleStop()
}

func (w *worker) closeGate() {
	waits := w.stop == wantsWorld || w.stop == blocks && (w.wait == ring.OnValue || w.wait == ring.OnNeed)
	w.gated = false
	for _, t := range w.sequencer.End(&w.passing, !waits || w.passing.Counts) {
		w.queue.pushFront(t)
	}
	if w.guide != nil {
		w.findLandmark()
	}
}

func (w *worker) gateBuiltin(c *Call) bool {
	p := c.primitive
	if p.Ready != nil && w.Depth != 0 && p.Ready.(Func)(c) == heap.Stopped {
		return false
	}
	if entity := accessedBy(c); entity != none {
		effect := code.Sets
		if p.Access == code.Reads {
			effect = code.Gets
		}
		return w.openGate(effect, entity, w.keyOf(c))
	}
	switch p.Effect {
	case 0:
		return true
	case code.Sends:
		return w.openGate(p.Effect, c.Args[0], hazard.Whole)
	}
	return w.openGate(p.Effect, none, hazard.Whole)
}

// gateBinding comes before a unification.
func (w *worker) gateBinding(a, b Word) bool {
	if w.landmark != nil && w.landmark.Effect == code.Clashes && w.atLandmark() {
		// It lost to another binding, which must come first again.
		if _, undecided := w.Equal(a, b); len(undecided) > 0 {
			w.stopFor(ring.OnValue, undecided...)
			w.quiet = true
			return false
		}
	}
	return !w.m.options.GateBindings || store.Deref(a) == store.Deref(b) || w.openGate(code.Binds, none, hazard.Whole)
}

// gateClash follows a unification that failed. Trying it again changes nothing.
func (w *worker) gateClash() bool {
	if w.gated && w.passing.Effect == code.Binds {
		w.closeGate()
	}
	return w.gate(code.Clashes, none, hazard.Whole)
}

// Step returns the step that the builtin is taking, or nil if nothing keeps the gates.
func (c *Call) Step() *Step {
	if !c.w.gated {
		return nil
	}
	return &c.w.passing
}

// orderedNames lies above the names that workers number by themselves.
const orderedNames = 1 << 48

// NewOrderedName is NewName, but under a sequencer it gives the same name in every replay.
func (c *Call) NewOrderedName() Word {
	if !c.w.gated {
		return c.NewName()
	}
	c.w.m.names++
	return heap.Name(orderedNames + c.w.m.names)
}
