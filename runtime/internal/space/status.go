package space

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// statuses holds the words of a space's answers, so that asking looks up no symbol.
type statuses struct {
	failed, merged, succeeded, entailed, stuck Word
	alternatives, suspended, succeededAs       *store.Shape
}

func newStatuses(s *store.Store) statuses {
	unary := func(label string) *store.Shape { return s.TupleShape(s.Atom(label), 1) }
	return statuses{
		s.Atom("failed"), s.Atom("merged"), s.Atom("succeeded"), s.Atom("entailed"), s.Atom("stuck"),
		unary("alternatives"), unary("suspended"), unary("succeeded"),
	}
}

// chooser returns the packed thread whose choice a stable space offers, or absent.
func chooser(space Word) Word {
	for list := space.Field(fieldPacked); list != absent; list = list.Tail() {
		if list.Head().Field(PackedHigh) != 0 {
			return list.Head()
		}
	}
	return absent
}

func alternativesOf(packed Word) int {
	return packed.Field(PackedHigh).Int() - packed.Field(PackedLow).Int() + 1
}

// status describes a space that is not active.
func (a *Agent) status(space Word, verbose bool) Word {
	words := &a.statuses
	switch state := space.Field(fieldState); {
	case state == failed:
		return words.failed
	case state == merged:
		return words.merged
	case state == awake:
		return a.Record(words.suspended, []Word{a.promise(space, fieldPause)})
	case chooser(space) != absent:
		return a.Record(words.alternatives, []Word{heap.Int(alternativesOf(chooser(space)))})
	case !verbose:
		return words.succeeded
	case space.Field(fieldPacked) != absent || space.Field(fieldPropagators) != 0:
		return a.Record(words.succeededAs, []Word{words.stuck})
	}
	return a.Record(words.succeededAs, []Word{words.entailed})
}

// promise returns the variable in a field, and first makes it if nobody has asked yet.
func (a *Agent) promise(space Word, field int) Word {
	if space.Field(field) == absent {
		a.Set(space, field, a.NewVerdict(store.DepthOf(space)))
	}
	return space.Field(field)
}

func (a *Agent) report(space Word, field int) {
	if v := space.Field(field); v != absent {
		a.Set(space, field, absent)
		a.Fill(v, a.status(space, true))
	}
}

// Ask returns the status of a stable space, or else a variable that is bound to the verbose one when it is.
func (a *Agent) Ask(space Word, verbose bool) Word {
	defer enter(space).Leave()
	if space.Field(fieldState) == awake {
		return a.promise(space, fieldVerdict)
	}
	return a.status(space, verbose)
}

// AskVerbose is like Ask, but also answers for a space that waits for something outside it.
func (a *Agent) AskVerbose(space Word) Word {
	defer enter(space).Leave()
	if isRunning(space) {
		return a.promise(space, fieldPause)
	}
	return a.status(space, true)
}

func isRunning(space Word) bool {
	return space.Field(fieldState) == awake && space.Field(fieldActive) != 0
}

// Promises appends the variables that a space and those around it will bind when they come to rest.
// The machine must be stopped.
func Promises(all []Word, space Word) []Word {
	for ; space != Top; space = Parent(space) {
		all = append(all, space.Field(fieldVerdict), space.Field(fieldPause))
	}
	return all
}

// State describes a space in a word, for a viewer of a stopped machine.
func State(space Word) string {
	switch state := space.Field(fieldState); {
	case state == failed:
		return "failed"
	case state == merged:
		return "merged"
	case isRunning(space):
		return "running"
	case state == awake:
		return "suspended"
	case chooser(space) != absent:
		return "distributable"
	}
	return "succeeded"
}

// Root returns the root variable of a space, unless it has failed or been merged.
func Root(space Word) (root Word, found bool) {
	state := space.Field(fieldState)
	return space.Field(fieldRoot), state == awake || state == stable
}
