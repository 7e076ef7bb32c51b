package recording

import (
	"encoding/binary"
	"io"
	"sync"
)

const (
	// batchBytes is how much gathers before it becomes a frame.
	batchBytes = 64 << 10
	// batchesInFlight is how far a run may get ahead of the disk before it waits.
	batchesInFlight = 4
)

// Writer writes a recording. A goroutine compresses and writes, until End.
//
// Step, Flush and End must not overlap. Source and Answer may be called at any time.
type Writer struct {
	steps stepEncoder

	mu      sync.Mutex
	records []byte // other than steps, since the last batch
	fields  codec  // its room is the memory that a reader will have left
	ended   bool

	batches chan batch
	spare   chan []byte // buffers for steps that have been written
	done    chan struct{}
	err     error // set before done is closed
}

// batch is the content of one frame. Its steps go last, so that a file cut
// short never has a step without the sources and answers that came before it.
type batch struct {
	records, steps []byte
	tooLarge       bool
}

// NewWriter starts a recording on out.
func NewWriter(out io.Writer, h Header) *Writer { return newWriterWithin(out, h, maxMemory) }

func newWriterWithin(out io.Writer, h Header, memory int64) *Writer {
	w := &Writer{
		fields:  codec{room: memory},
		batches: make(chan batch, batchesInFlight),
		spare:   make(chan []byte, batchesInFlight+2), // and one being filled, and one being written
		done:    make(chan struct{}),
	}
	w.steps.data = w.emptyBuffer()
	go w.writeBatches(out)
	w.add(headerTag, func(c *codec) { c.header(&h) })
	w.Flush()
	return w
}

// Step adds a step, and copies its note.
func (w *Writer) Step(thread uint64, kind uint8, line uint32, note []byte) {
	if len(w.steps.data)+maxStepBytes+len(note) > batchBytes {
		w.Flush()
	}
	w.steps.add(thread, kind, line, note)
}

// Source adds the text of a file.
func (w *Writer) Source(path, text string) {
	w.add(sourceTag, func(c *codec) { c.source(&path, &text) })
}

// Answer adds an exchange with the outside world.
func (w *Writer) Answer(e Exchange) {
	w.add(answerTag, func(c *codec) { c.exchange(&e) })
}

// Flush sends all that was added on its way to the file, without waiting for it to arrive.
func (w *Writer) Flush() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flush()
}

// End finishes the recording, and returns the first error in writing it. After
// an error, and after End, all that is added is dropped.
func (w *Writer) End(e Epilogue) error {
	w.mu.Lock()
	if !w.ended {
		w.flush()
		w.encode(epilogueTag, func(c *codec) { c.epilogue(&e) })
		w.send(nil)
		w.ended = true
		close(w.batches)
	}
	w.mu.Unlock()
	<-w.done
	return w.err
}

func (w *Writer) add(tag byte, fields func(*codec)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.encode(tag, fields)
	if len(w.records) >= batchBytes {
		w.send(nil)
	}
}

func (w *Writer) encode(tag byte, fields func(*codec)) {
	w.fields.out = w.fields.out[:0]
	fields(&w.fields)
	w.startRecord(tag, len(w.fields.out))
	w.records = append(w.records, w.fields.out...)
}

func (w *Writer) startRecord(tag byte, size int) {
	w.fields.room -= itemMemory + int64(size)
	w.records = binary.AppendUvarint(append(w.records, tag), uint64(size))
}

func (w *Writer) flush() {
	if steps := w.steps.data; len(steps) > 0 {
		w.startRecord(stepsTag, len(steps))
		w.send(steps)
		w.steps = stepEncoder{data: w.emptyBuffer()}
	} else if len(w.records) > 0 {
		w.send(nil)
	}
}

func (w *Writer) send(steps []byte) {
	if !w.ended {
		w.batches <- batch{w.records, steps, w.fields.room < 0}
	}
	w.records = nil
}

func (w *Writer) emptyBuffer() []byte {
	select {
	case buffer := <-w.spare:
		return buffer[:0]
	default:
		return make([]byte, 0, batchBytes)
	}
}

func (w *Writer) writeBatches(out io.Writer) {
	defer close(w.done)
	_, w.err = out.Write(binary.LittleEndian.AppendUint16([]byte(magic), Version))
	frames := frameWriter{out: out}
	for b := range w.batches {
		if w.err == nil && b.tooLarge {
			w.err = errTooLarge
		} else if w.err == nil {
			w.err = frames.write(b.records, b.steps)
		}
		if b.steps != nil {
			w.spare <- b.steps
		}
	}
}
