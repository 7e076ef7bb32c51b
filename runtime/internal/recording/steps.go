package recording

import "encoding/binary"

// A step starts with a byte that holds its kind and says which fields follow.
// The thread and the line are differences from the step before in the same record.
const (
	hasThread = 1 << 7
	hasLine   = 1 << 6
	hasNote   = 1 << 5
	wideKind  = hasNote - 1 // the mask for the kind; all ones if it has a byte of its own

	maxStepBytes = 2 + 3*binary.MaxVarintLen64 // without the note's own bytes
)

// stepEncoder builds one record of steps.
type stepEncoder struct {
	data   []byte
	thread uint64
	line   uint32
}

func (e *stepEncoder) add(thread uint64, kind uint8, line uint32, note []byte) {
	at, head := len(e.data), min(kind, wideKind)
	data := append(e.data, head) //nolint:gocritic // stored back below; a local stays in registers
	if head == wideKind {
		data = append(data, kind)
	}
	if thread != e.thread {
		head |= hasThread
		data = binary.AppendVarint(data, int64(thread-e.thread))
	}
	if line != e.line {
		head |= hasLine
		data = binary.AppendVarint(data, int64(int32(line-e.line)))
	}
	if len(note) > 0 {
		head |= hasNote
		data = append(binary.AppendUvarint(data, uint64(len(note))), note...)
	}
	data[at] = head
	e.data, e.thread, e.line = data, thread, line
}

// Cursor is a position among a recording's steps. A copy moves on its own.
type Cursor struct {
	rest   []byte   // of the current record
	later  [][]byte // the records after it
	thread uint64
	line   uint32
}

// Steps returns a cursor before the first step.
func (r *Recording) Steps() Cursor { return Cursor{later: r.steps} }

// Next returns the next step, if there is one. Its Note is part of the
// recording, and must not be changed.
func (c *Cursor) Next() (Step, bool) {
	for len(c.rest) == 0 {
		if len(c.later) == 0 {
			return Step{}, false
		}
		*c = Cursor{rest: c.later[0], later: c.later[1:]}
	}
	head, in := c.rest[0], input{rest: c.rest[1:]}
	step := Step{Thread: c.thread, Kind: head & wideKind, Line: c.line}
	if step.Kind == wideKind {
		step.Kind = in.byte()
	}
	if head&hasThread != 0 {
		step.Thread += uint64(in.signed())
	}
	if head&hasLine != 0 {
		step.Line += uint32(in.signed())
	}
	if head&hasNote != 0 {
		step.Note = in.bytes()
	}
	if in.malformed {
		return Step{}, false
	}
	c.rest, c.thread, c.line = in.rest, step.Thread, step.Line
	return step, true
}

func wellFormedSteps(record []byte) bool {
	c := Cursor{rest: record}
	for {
		if _, ok := c.Next(); !ok {
			return len(c.rest) == 0
		}
	}
}
