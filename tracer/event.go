package tracer

import "time"

// Event is one thing that happened in a run. Its kind says which of the fields
// after Procedure it has. In JSON, durations are nanoseconds.
type Event struct {
	Kind EventKind `json:"kind"`
	// Time is since the run began. It comes from a clock that a worker reads every
	// 2,000 reductions, so a duration of a few nanoseconds only means "very short".
	Time time.Duration `json:"time"`
	// Worker counts from 0, or is Outside.
	Worker int `json:"worker"`
	// Thread is whom the event is about. It is zero if no thread was running.
	Thread Ref `json:"thread,omitzero"`
	// Place is where Thread is in the user's code, and Procedure what that lies in.
	Place     Place  `json:"place,omitzero"`
	Procedure string `json:"procedure,omitempty"`

	// Other is the second thread involved, if any, and OtherPlace where it is.
	Other      Ref   `json:"other,omitzero"`
	OtherPlace Place `json:"otherPlace,omitzero"`
	// Wait is never ForStream: events do not tell a stream from another value.
	Wait WaitKind `json:"wait,omitempty"`
	// Idle says that the wait is for more work: a message on a port, a demand, or a server's next fact or mail.
	Idle bool `json:"idle,omitempty"`
	// Object is a variable, port or lock, by the name that it has at Place, if it has one.
	// Where Wait.IsCoordination, its name is a phrase, such as "a permit of Room".
	Object Entity `json:"object,omitzero"`
	// Duration is the length of what the event ends, or 0 if the start of that is not known.
	Duration time.Duration `json:"duration,omitempty"`
	Bytes    int64         `json:"bytes,omitempty"`
	Before   int64         `json:"before,omitempty"`
	Backlog  int           `json:"backlog,omitempty"`
	From     int           `json:"from,omitempty"`
}

// Outside is the worker of what a tool did to the program, such as starting it.
const Outside = -1

// EventKind says what happened. Later versions may add kinds.
type EventKind string

// The kinds that change a thread's state. The Duration of the last three is the turn that
// they end, if they end one.
const (
	ThreadRunnable EventKind = "thread-runnable" // follows its creation, waking or preemption
	ThreadRunning  EventKind = "thread-running"  // Duration: how long it was runnable
	ThreadBlocked  EventKind = "thread-blocked"  // Wait, Idle, Object; Other holds the lock, or is the thread waited for
	ThreadEnded    EventKind = "thread-ended"    // Bytes: all that it allocated
	ThreadFailed   EventKind = "thread-failed"   // likewise, after an uncaught exception
)

// The other kinds.
const (
	ThreadCreated   EventKind = "thread-created"   // by Other
	ThreadPreempted EventKind = "thread-preempted" // Duration: its turn
	ThreadStolen    EventKind = "thread-stolen"    // From: the worker that gave it up
	ThreadWoken     EventKind = "thread-woken"     // by Other; Wait, Object and Duration are of the wait

	VariableAwaited EventKind = "variable-awaited" // Object, whose ID is 0 in a wait for one of several
	VariableBound   EventKind = "variable-bound"   // Object, as its first waiter names it; only while it is awaited
	VariableNeeded  EventKind = "variable-needed"  // Other is the lazy computation that this starts
	PortSent        EventKind = "port-sent"        // Object; Backlog: messages since its reader last caught up

	LockRequested EventKind = "lock-requested" // Object
	LockAcquired  EventKind = "lock-acquired"  // Object; Duration: since the request
	LockReleased  EventKind = "lock-released"  // Object; Duration: how long it was held

	// Allocated is a sample, about one in 4 KB and only in a trace file. It stands for Bytes.
	Allocated           EventKind = "allocated"
	RegionTaken         EventKind = "region-taken" // Bytes
	CollectionRequested EventKind = "collection-requested"
	WorkerStopped       EventKind = "worker-stopped"
	WorkerRestarted     EventKind = "worker-restarted"   // Duration: how long it was stopped
	CollectionStarted   EventKind = "collection-started" // Thread asked for it
	CollectionDone      EventKind = "collection-done"    // likewise; the heap went from Before to Bytes; Duration: the pause
)

// History is the recent past of a running program.
type History struct {
	// Events are in the order that a Reader gives.
	Events []Event `json:"events"`
	// Overwritten counts the earlier events that are gone.
	Overwritten uint64 `json:"overwritten"`
	// Since is the time from which none is missing. Before it, only the less busy workers have events.
	Since time.Duration `json:"since"`
}

// Allocation is how much one source line has allocated.
type Allocation struct {
	Place Place `json:"place"`
	Bytes int64 `json:"bytes"`
}
