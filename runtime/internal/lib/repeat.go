package lib

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Bindings are not recorded, so in a replay a variable may be bound sooner or
// later than it was. A builtin that can tell leaves a note on its step, and
// answers from that. A thread that is told too soon of a value just waits for it.

// The first byte of a note. Recordings hold these.
const (
	noteTrue     = 't'
	noteFalse    = 'f'
	noteAtom     = 'a'
	noteDet      = 'd' // det(Atom)
	noteKinded   = 'k' // kinded(Atom)
	noteString   = 's'
	noteChecksum = 'c'
	noteChosen   = 'i' // the place of a field
	noteNeeded   = 'n' // it made its variables needed, and waited
)

// repeatAnswer is for a builtin that returns a Boolean, an atom, det(Atom), kinded(Atom) or a string.
func repeatAnswer(run vm.Func) vm.Func {
	return func(c *vm.Call) Word {
		step, answer := c.Step(), run(c)
		switch {
		case step == nil || answer == heap.Stopped:
			return answer
		case step.Replayed:
			return notedAnswer(c, step)
		case answer == heap.True:
			step.Note = append(step.Note, noteTrue)
		case answer == heap.False:
			step.Note = append(step.Note, noteFalse)
		case answer.IsAtom():
			step.Note = append(append(step.Note, noteAtom), c.AtomName(answer)...)
		case answer.IsRecord() && c.AtomName(c.Label(answer)) == "kinded":
			step.Note = append(append(step.Note, noteKinded), c.AtomName(answer.Field(0))...)
		case answer.IsRecord():
			step.Note = append(append(step.Note, noteDet), c.AtomName(answer.Field(0))...)
		default:
			step.Note, _ = store.AppendString(append(step.Note, noteString), answer)
		}
		return answer
	}
}

func splitNote(step *vm.Step) (kind byte, rest []byte) {
	if len(step.Note) == 0 {
		return 0, nil
	}
	return step.Note[0], step.Note[1:]
}

const unusableNote = "the recorded answer does not fit it"

func notedAnswer(c *vm.Call, step *vm.Step) Word {
	switch kind, rest := splitNote(step); kind {
	case noteTrue, noteFalse:
		return heap.Bool(kind == noteTrue)
	case noteAtom:
		return c.Atom(string(rest))
	case noteDet:
		return c.Term("det", c.Atom(string(rest)))
	case noteKinded:
		return c.Term("kinded", c.Atom(string(rest)))
	case noteString:
		return c.String(string(rest))
	}
	step.Departure = unusableNote
	return heap.Stopped
}

// repeatChoice is for Value.waitOr, and for Record.waitOr, which alone has a result.
func repeatChoice(run vm.Func) vm.Func {
	return func(c *vm.Call) Word {
		step := c.Step()
		if step == nil {
			return run(c)
		}
		candidates, ofRecord := c.Args[:2], c.Arity() == 1
		if ofRecord {
			candidates = fieldsOf(c.Args[0])
		}
		if step.Replayed && len(candidates) > 0 {
			return replayChoice(c, step, candidates, ofRecord)
		}
		needs := slices.ContainsFunc(candidates, func(v Word) bool { return !store.IsNeeded(v) })
		answer := run(c)
		if answer == heap.Stopped {
			step.Counts, step.Note = needs, append(step.Note, noteNeeded)
		} else if step.Note = append(step.Note, noteChosen); ofRecord {
			step.Note = binary.AppendUvarint(step.Note, uint64(c.ShapeOf(c.Args[0]).Index(answer)))
		}
		return answer
	}
}

func replayChoice(c *vm.Call, step *vm.Step, candidates []Word, ofRecord bool) Word {
	kind, rest := splitNote(step)
	switch place, _ := binary.Uvarint(rest); {
	case kind == noteNeeded:
		for _, v := range candidates {
			c.Need(v)
		}
		return heap.Stopped // and so is tried again, for its next step
	case kind == noteChosen && !ofRecord:
		return heap.None
	case kind == noteChosen && place < uint64(len(candidates)):
		return c.ShapeOf(c.Args[0]).FeatureAt(int(place))
	}
	step.Departure = unusableNote
	return heap.Stopped
}

// repeatablePrint prints argument 0. A value that was partial is in the recording as
// text, and one that was complete is waited for. Unless ok, return heap.Stopped.
func repeatablePrint(c *vm.Call, limits store.PrintOptions) (text string, ok bool) {
	step := c.Step()
	if step == nil {
		return c.Print(c.Args[0], limits), true
	}
	if kind, rest := splitNote(step); step.Replayed && kind == noteString {
		return string(rest), true
	}
	switch unbound := store.Unbound(c.Args[0]); {
	case unbound == heap.None:
		return vouch(c, c.Print(c.Args[0], limits)), true
	case step.Replayed:
		c.WaitQuiet(unbound)
		return "", false
	}
	text = c.Print(c.Args[0], limits)
	step.Note, step.Partial = append(append(step.Note, noteString), text...), true
	return text, true
}

// vouch notes a checksum of text that is about to be printed. In a replay, text that differs is held back.
func vouch(c *vm.Call, text string) string {
	step := c.Step()
	if step == nil {
		return text
	}
	sum := binary.LittleEndian.AppendUint32([]byte{noteChecksum}, crc32.ChecksumIEEE([]byte(text)))
	if !step.Replayed {
		step.Note = append(step.Note, sum...)
	} else if !bytes.Equal(sum, step.Note) {
		step.Departure = "it prints other text than was recorded"
		return ""
	}
	return text
}
