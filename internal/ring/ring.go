// Package ring holds the per-worker event buffers that the machine writes and the tracer reads.
package ring

// Kind says what happened. The numbers are stored in trace files: never reuse one.
type Kind uint8

// The kinds of event, with what Object and Value hold.
const (
	// Site is where the creator is; Object, the site of its first instruction; Value, its creator or 0.
	ThreadCreated Kind = iota + 1
	ThreadRunning
	ThreadPreempted
	ThreadStolen  // Value: the worker that gave it up
	ThreadBlocked // Object: the variable, port, lock or coordinator, or 0 for one of several; Value: a Wait
	ThreadWoken   // Site: where the waker is; Value: the waker, or 0 for a timer, I/O or a lost race; Object: Interrupted or 0
	ThreadEnded   // Object: the site of its first instruction; Value: the bytes that it allocated
	ThreadFailed  // likewise

	VariableNeeded // Thread made a lazy computation start; Value: the thread that runs it
	PortSent       // Object: the port; Value: its backlog, the messages sent since its reader last caught up
	LockAcquired   // Object: the lock or mutex; a thread that had to wait has blocked on it first
	LockReleased   // Object: the lock or mutex

	RegionTaken // Value: bytes
	CollectionRequested
	WorkerStopped
	WorkerRestarted
	CollectionStarted
	CollectionDone // Object: bytes before; Value: bytes after
	// AllocationSampled comes about once in SampleBytes, and only while events are drained.
	// Value: the bytes that the worker has allocated since its last sample.
	AllocationSampled
)

// Interrupted marks a thread that was woken by thread control, and not by what it waited for.
const Interrupted = 1

// SampleBytes is the mean distance between two samples of allocation.
const SampleBytes = 4 << 10

// Wait says what a blocked thread waits for. The numbers are stored in trace files.
type Wait uint8

// The kinds of wait.
const (
	OnValue  Wait = iota + 1 // for a variable, or one of several, to be bound
	OnNeed                   // for a variable to be needed
	OnLock                   // to enter a lock
	OnTimer                  // in Delay
	OnInput                  // for I/O
	OnResume                 // it was suspended
	OnTurn                   // it is a piece that has not started
	OnPort                   // only in events: OnValue, where the variable is the end of a port's stream

	// These too are only in events. They stand for OnValue, where the variable is a place in a
	// coordinator's queue. A wait for a mutex is OnLock.
	OnFact
	OnPermit
	OnSignal
	OnInbox
	OnOutbox // the identity is the owner's number, above the site of its first instruction
	OnEnd    // of a thread, which is given likewise
)

// Serving is added to the Wait of an event, if the thread waits in a coordinator for more work.
const Serving Wait = 1 << 6

// Event is one record. Time is in nanoseconds since the run began. It rises with
// each event of a worker and with each event of a thread, so it also orders them.
type Event struct {
	Time   int64
	Thread uint64
	Object uint64
	Value  uint64
	Site   uint32
	Kind   Kind
}

// Size is the number of events that a ring keeps.
const Size = 1 << 12

// Ring is the recent past of one worker. Only that worker writes it, and others
// read it only while the worker is stopped.
type Ring struct {
	events  [Size]Event
	written uint64
	drained uint64
}

// Next returns the slot for a new event, which overwrites the oldest.
func (r *Ring) Next() *Event {
	r.written++
	return &r.events[(r.written-1)%Size]
}

// Full reports whether Next would overwrite an event that has not been drained.
func (r *Ring) Full() bool { return r.written-r.drained >= Size }

// Recent appends the events that the ring still holds, oldest first, and says
// how many earlier ones were overwritten.
func (r *Ring) Recent(events []Event) (all []Event, overwritten uint64) {
	overwritten = r.written - min(r.written, Size)
	return r.appendFrom(events, overwritten), overwritten
}

// Drain appends the events written since the last drain.
func (r *Ring) Drain(events []Event) []Event {
	from := max(r.drained, r.written-min(r.written, Size))
	r.drained = r.written
	return r.appendFrom(events, from)
}

func (r *Ring) appendFrom(events []Event, from uint64) []Event {
	start, count := from%Size, r.written-from
	events = append(events, r.events[start:min(start+count, Size)]...)
	return append(events, r.events[:max(start+count, Size)-Size]...)
}
