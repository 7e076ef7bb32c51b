package tracer

import (
	"errors"
	"io"
	"iter"

	"github.com/oztools/oztools/internal/tracefile"
)

// The reasons why a trace cannot be read, for errors.Is.
var (
	ErrNotTrace     = tracefile.ErrForeign
	ErrNewerTrace   = tracefile.ErrNewer
	ErrDamagedTrace = tracefile.ErrDamaged
)

// Outcome is how a traced run ended.
type Outcome struct {
	// Complete is false if the trace was cut short, as by a crash or a full disk.
	// The other fields then date from the last hang that the run reported, if any.
	Complete bool `json:"complete"`
	Status   int  `json:"status"`
	// Snapshot has the threads that were left, and their wait graph. It may be nil.
	Snapshot *Snapshot `json:"snapshot"`
	Findings []Finding `json:"findings"`
}

// Reader reads a trace file as a stream. Its memory depends on the number of threads
// that exist at once, and not on the length of the trace.
type Reader struct {
	file    *tracefile.Reader
	deriver *deriver
	pending []Event
	err     error
}

// NewReader reads the start of a trace.
func NewReader(in io.Reader) (*Reader, error) {
	file, err := tracefile.NewReader(in)
	if err != nil {
		return nil, err
	}
	return &Reader{file: file, deriver: newDeriver(file)}, nil
}

// Workers returns the number of workers that the run had.
func (r *Reader) Workers() int { return r.file.Header.Workers }

// Events yields the events not yet read, until the trace ends or proves damaged:
// Outcome says which. Time never falls. Each thread's and each worker's events are
// in their own order, and a creation, a waking or a lock's release comes before
// what it allows.
func (r *Reader) Events() iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for len(r.pending) > 0 || r.refill() {
			next := &r.pending[0]
			if r.pending = r.pending[1:]; !yield(*next) {
				return
			}
		}
	}
}

func (r *Reader) refill() bool {
	if r.err != nil {
		return false
	}
	worker, raw, err := r.file.Next()
	if r.err = err; err == nil {
		r.pending, r.err = r.deriver.derive(worker, raw)
	}
	return len(r.pending) > 0
}

// Outcome skips the events not yet read, and says how the run ended. With an
// error, it still returns what came before the fault.
func (r *Reader) Outcome() (Outcome, error) {
	r.pending = nil
	for r.err == nil {
		_, _, r.err = r.file.Next()
	}
	var outcome Outcome
	if err := r.file.State(&outcome); err != nil {
		return Outcome{}, err
	}
	if outcome.Complete = r.file.Complete; errors.Is(r.err, io.EOF) {
		return outcome, nil
	}
	return outcome, r.err
}
