package vm

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// A driven machine has no goroutine: its caller lends its own, which makes a
// short run cost microseconds. These methods are for such a machine only.

// drivenPoll is about what the work between two polls really takes, so that a delay outlasts what it would in a real run.
const drivenPoll = 10 * time.Microsecond

// Settle runs threads until each has ended, blocked or is poised, or until they
// have made about so many reductions. It reports whether none is left to run.
func (m *Machine) Settle(reductions int64) (settled bool) {
	w := m.workers[0]
	m.running = 1
	defer func() {
		m.running = 0
		if fault := recover(); fault != nil {
			m.end(Ending{Fault: fmt.Errorf("%v\n%s", fault, debug.Stack())})
		}
	}()
	for limit := w.reductions() + reductions; !m.ended && w.reductions() < limit; {
		switch {
		case w.queue.len() > 0:
			w.run(w.queue.pop())
		case m.posted.Load():
			w.gather(true)
		default:
			return true
		}
	}
	return m.ended
}

// Admit gives a poised thread back.
func (m *Machine) Admit(t *Thread) { m.workers[0].queue.pushFront(t) }

// Advance does what waiting would: it starts the next piece, or moves the clock
// to the next timer. It reports false if there is neither.
func (m *Machine) Advance() bool {
	w := m.workers[0]
	switch {
	case len(m.pieces.waiting) > 0 && m.pieces.current.thread.Blocked() != 0:
		w.startNextPiece()
	case m.awaitsTimer():
		m.virtualNow.Store(max(m.virtualNow.Load(), m.nextDeadline.Load()))
		w.fireTimers()
	default:
		return false
	}
	return true
}

// Reductions counts the work so far.
func (m *Machine) Reductions() int64 { return m.workers[0].reductions() }

// Ended reports whether the run has ended.
func (m *Machine) Ended() bool { return m.ended }

// Recycle returns an empty heap for Options.Heap, made of this machine's memory. The machine must not be used again.
func (m *Machine) Recycle() *heap.Heap { return m.heap.Recycle() }
