package vm

import (
	"sync/atomic"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Priority sets a thread's share of time.
type Priority int8

// The priorities.
const (
	Low Priority = iota - 1
	Medium
	High
)

// Thread is an Oz thread. It belongs to the worker that runs it or has it queued,
// and while it is blocked, to whoever wins the race to wake it. Others may read
// it while the world is stopped. The record is reused when the thread ends.
type Thread struct {
	// Number identifies the thread within the run. It is 0 in an unused record.
	Number uint64
	Parent uint64
	// Entry is the site of its first instruction, and Origin the site that created it.
	Entry, Origin uint32
	// Allocated counts bytes, and RunTime nanoseconds, up to when it last stopped running.
	Allocated, RunTime int64
	// Stamp is the time of its last event.
	Stamp int64

	// status is odd while the thread is blocked. It only rises, so a ticket from
	// an earlier wait, even an earlier thread's, wakes nothing.
	status atomic.Uint64
	stack  *Word
	pc, fp heap.Addr
	waitOn Word // a variable, a list of them, or a lock
	*extras

	index      uint32
	site       uint32
	wait       ring.Wait
	Priority   Priority
	TopLevel   bool
	stackClass uint8
	young      bool // it may hold young values, and is in a worker's list of such threads

	firstReductions uint16 // with extras.reductions
}

// extras is what few threads need.
type extras struct {
	finish Func // completes the builtin that it blocked in
	caught Word // the exception that it caught last, paired with its trace
	seen   *hazard.Thread
	handle Word // the value of Thread.this, or 0

	coroutine *Coroutine  // the one that it is running, or nil
	own       parkedStack // its own stack meanwhile

	membership

	reductions uint64 // counted under a sequencer

	// Others change these, but only while the world is stopped.
	injected  []Word
	suspended bool

	// For a debugger.
	raising        Word // the exception that it is stopped at, paired with its trace
	followed       int
	passed, frozen bool
}

func (t *Thread) extra() *extras {
	if t.extras == nil {
		t.extras = &extras{}
	}
	return t.extras
}

const (
	indexBits  = 26
	statusBits = 32

	// MaxThreads is the most threads that can exist at once.
	MaxThreads = 1 << indexBits

	threadBytes = 112
)

func (t *Thread) ticketFor(status uint64, onNeed bool) Word {
	return store.Ticket(status%(1<<statusBits)<<indexBits|uint64(t.index), onNeed)
}

// Blocked returns what the thread waits for, or 0 if it can run.
func (t *Thread) Blocked() ring.Wait {
	if t.status.Load()&1 == 0 {
		return 0
	}
	return t.wait
}

// WaitsOn returns the variables or the lock that a blocked thread waits for.
func (t *Thread) WaitsOn(all []Word) []Word {
	switch {
	case t.waitOn.IsCons():
		all, _ = store.AppendItems(all, t.waitOn)
	case t.waitOn.IsPointer():
		all = append(all, t.waitOn)
	}
	return all
}

// PC returns the address of the next instruction of a thread that is not running.
func (t *Thread) PC() heap.Addr { return t.pc }

// Index returns the place of the thread's record, below World.ThreadSlots.
func (t *Thread) Index() int { return int(t.index) }
