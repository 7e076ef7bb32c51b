// Package tracer describes a running Oz program to the tools that watch it, and
// says why its threads wait.
package tracer

import (
	"time"

	"github.com/oztools/oztools/internal/finding"
)

type (
	// Finding is one problem in a program.
	Finding = finding.Finding
	// Place is a position in a program.
	Place = finding.Place
)

// Snapshot is the state of a program at one moment. In JSON, durations are nanoseconds.
type Snapshot struct {
	Time time.Duration `json:"time"`
	// AtRest says that no thread, timer or input can make progress.
	AtRest bool `json:"atRest"`
	// Counts gives the number of threads in each state.
	Counts map[State]int `json:"counts"`
	// Threads lists the troubled first. Threads that differ only in number are one entry.
	Threads []Thread `json:"threads"`
	// Omitted counts the threads that did not fit in the list.
	Omitted int `json:"omitted"`
	// Ports lists the longest backlogs first.
	Ports   []Port   `json:"ports"`
	Workers []Worker `json:"workers"`
	Heap    Heap     `json:"heap"`
}

// State says whether a thread can run, and if not, whether it ever will.
type State string

// The states. A blocked thread is in exactly one of the last four.
const (
	Running  State = "running"
	Runnable State = "runnable"
	// Waiting: a thread that can still run, a timer or I/O can reach what it waits for.
	Waiting State = "waiting"
	// Idle: it serves a port or a lazy demand, or a stream that only idle threads feed.
	Idle State = "idle"
	// Deadlocked: it is on a cycle of threads that wait for each other.
	Deadlocked State = "deadlock"
	// Stuck: nobody can provide what it waits for, and it is on no cycle.
	Stuck State = "stuck"
)

// Ref names a thread.
type Ref struct {
	ID   uint64 `json:"id"`
	Name string `json:"name"` // as in Philosopher#3
}

// Thread describes a thread, and those like it.
type Thread struct {
	Ref
	// Count is the number of threads that this entry stands for.
	Count    int   `json:"count"`
	State    State `json:"state"`
	TopLevel bool  `json:"topLevel"`
	// Place is where it is in the user's code, and Origin where it was created.
	Place  Place  `json:"place"`
	Origin Place  `json:"origin"`
	Parent uint64 `json:"parent"`
	// Chain gives, for each coroutine that it is inside, the place that this returns to, innermost first.
	Chain []Place `json:"chain,omitempty"`
	// Space is the computation space that it is in. It is nil at the top level.
	Space *Entity `json:"space,omitempty"`
	// Holds lists the locks that it is inside, outermost first.
	Holds []Entity `json:"holds,omitempty"`
	Wait  *Wait    `json:"wait,omitempty"`

	RunTime   time.Duration `json:"runTime"`
	Allocated int64         `json:"allocated"` // bytes
}

// Entity is a variable or a lock, by the name that a thread has for it.
type Entity struct {
	// ID is the same for every thread, and across collections.
	ID   uint64 `json:"id"`
	Name string `json:"name"`
	// Declared is where a variable was declared or a lock was made, if that is known.
	Declared Place `json:"declared"`
}

// WaitKind says what sort of thing a thread waits for.
type WaitKind string

// The kinds of wait.
const (
	ForValue  WaitKind = "value"
	ForStream WaitKind = "stream" // the next element of a list
	ForPort   WaitKind = "port"   // the next message
	ForNeed   WaitKind = "need"
	ForLock   WaitKind = "lock"
	ForTimer  WaitKind = "timer"
	ForInput  WaitKind = "input"
	ForResume WaitKind = "resume"
	ForTurn   WaitKind = "turn" // a piece that has not started

	// For these, the wait's Name is a phrase, such as "a permit of Room". A mutex counts as a lock.
	ForFact    WaitKind = "fact"
	ForPermit  WaitKind = "permit"
	ForSignal  WaitKind = "signal"
	ForMessage WaitKind = "message" // in a mailbox
	ForEnd     WaitKind = "end"     // of another thread
	ForSpace   WaitKind = "space"   // to become stable, or to decide a guard
	ForChoice  WaitKind = "choice"  // for its own space to become stable and be committed
)

// Wait says what a blocked thread waits for, and who could end the wait.
type Wait struct {
	Kind WaitKind `json:"kind"`
	Entity
	// ReadOnly says that the variable is a read-only view, which unification cannot bind.
	ReadOnly bool `json:"readOnly,omitempty"`
	// Domain, as in "{1#3 7}", gives the values that a finite domain variable can still take.
	Domain string `json:"domain,omitempty"`
	// Since is when the wait began.
	Since time.Duration `json:"since"`
	// Provider holds the lock, or could bind the variable. It is nil if nobody can.
	Provider *Ref `json:"provider,omitempty"`
	// Cause is the entry at the root of a deadlock or a stuck chain that this thread
	// is part of or behind: its own ID if it is that root, and 0 if all is well.
	Cause uint64 `json:"cause,omitempty"`
	// LetGo says, for a stuck thread, how the last one that could bind the variable came not to.
	LetGo *LetGo `json:"letGo,omitempty"`
}

// LetGo is a thread letting go of a variable without binding it.
type LetGo struct {
	Thread Ref   `json:"thread"`
	How    How   `json:"how"`
	Place  Place `json:"place"`
}

// How is a way of letting go.
type How string

// The ways of letting go.
const (
	PassedOver How = "passed-over" // it took a branch that does not bind it, where another does
	Abandoned  How = "abandoned"   // it stopped reading the port that it was sent to
	Unwound    How = "unwound"     // an exception took it past the binding
	Died       How = "died"        // it ended with an uncaught exception

	Ended          How = "ended"           // it ended while it held the mutex, or without sending the message
	SignalledEarly How = "signalled-early" // it signalled the condition while no thread was waiting
)

// Port describes a port that a thread is reading.
type Port struct {
	Entity
	Reader  Ref `json:"reader"`  // the one that is furthest on
	Backlog int `json:"backlog"` // the messages that it has not read
}

// Worker describes one worker.
type Worker struct {
	Thread uint64        `json:"thread"` // the one that it is running, or 0
	Queued int           `json:"queued"`
	Idle   time.Duration `json:"idle"` // since the run began
}

// Heap describes memory, in bytes.
type Heap struct {
	Used        int64         `json:"used"`
	Live        int64         `json:"live"` // after the last collection
	Stacks      int64         `json:"stacks"`
	Allocated   int64         `json:"allocated"` // since the run began
	Collections int           `json:"collections"`
	Pause       time.Duration `json:"pause"` // all collections together
	// Lines are those that have allocated most, largest first, from one sample in 256 KB.
	Lines []Allocation `json:"lines,omitempty"`
}
