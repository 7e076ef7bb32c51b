package vm

import (
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Evaluation is a call that runs while the world is stopped, for a debugger.
// Only it and the threads that it starts run.
type Evaluation struct {
	// Quiet keeps it from making a lazy value needed, and from leaving threads behind.
	Quiet bool
	Limit time.Duration

	// Failed is told of an exception that ends one of its threads.
	Failed func(s *store.Store, t *Thread, raised Raised)
	// Blocked is told if its main thread cannot go on. If it does not finish, it is terminated.
	Blocked func(t *Thread)

	// Wrote is set if it has written to state, entered a lock or sent to a port.
	Wrote bool

	main   *Thread
	number uint64
}

// Evaluation threads are numbered apart, so that looking does not change the program's numbers.
const firstEvaluationNumber = 1 << 30

// Evaluate calls proc, and reports whether the call came to an end in time.
// The collector may run, so the caller keeps what it needs in pins.
func (world *World) Evaluate(e *Evaluation, proc Word, args ...Word) (finished bool) {
	w := world.w
	// What a debugger does is ordered with everything, since all else stands still.
	detector := w.detector
	w.evaluation, w.alone, w.detector, w.Site = e, true, nil, 0
	defer func() {
		w.situate(space.Top)
		w.evaluation, w.alone, w.detector, w.stop = nil, false, detector, goesOn
	}()
	others := w.queue
	w.queue = runQueue{}
	if e.main = w.newThread(proc); e.main != nil {
		for i, arg := range args {
			e.main.fp.Plus(i).Init(arg)
		}
		e.number = e.main.Number
		w.queue.push(e.main)
		w.runEvaluation(&others, e.Limit, w.run)
		if finished = !e.running(); !finished && w.stop != halts && e.main.Blocked() != 0 {
			e.Blocked(e.main)
		}
		world.clearAway(e, &others)
	}
	for w.queue.len() > 0 {
		others.push(w.queue.pop())
	}
	w.queue = others
	return finished
}

func (e *Evaluation) running() bool { return e.main.Number == e.number }

func (e *Evaluation) started(t *Thread) bool { return t.Number >= e.number }

// clearAway ends the threads that must not outlive an evaluation. Each is
// terminated, so that it leaves its locks, and dropped if it still goes on.
func (world *World) clearAway(e *Evaluation, others *runQueue) {
	w := world.w
	unwanted := func(t *Thread) bool { return t.Number == e.number || e.Quiet && e.started(t) }
	each := func(act func(*Thread)) {
		if e.Quiet && firstEvaluationNumber+w.m.evaluations > e.number {
			for t := range world.Threads() {
				if unwanted(t) {
					act(t)
				}
			}
		} else if e.running() {
			act(e.main)
		}
	}
	each(world.Terminate)
	w.runEvaluation(others, e.Limit/4, w.run)
	each(world.interrupt)
	w.runEvaluation(others, never, func(t *Thread) {
		if !unwanted(t) {
			others.push(t)
			return
		}
		w.enter(t)
		w.declineLock()
		w.retire(ring.ThreadEnded)
	})
}

func (w *worker) runEvaluation(others *runQueue, limit time.Duration, run func(*Thread)) {
	for start := time.Now(); w.queue.len() > 0 && w.stop != halts && time.Since(start) < limit; {
		if t := w.queue.pop(); w.evaluation.started(t) {
			run(t)
		} else {
			others.push(t)
		}
	}
}

// evaluationSafepoint is safepoint for the visitor, who has stopped the world itself.
func (w *worker) evaluationSafepoint() bool {
	if w.Due || w.collectNext {
		w.save()
		w.collect(w.collectNext)
		w.collectNext = false
	}
	if w.thread.pending() && !w.obeyControls() {
		return false
	}
	if w.budget > 0 {
		return true
	}
	t := w.thread
	w.budget = pollReductions
	w.emit(ring.ThreadPreempted, t, 0, 0)
	w.leave()
	w.queue.push(t)
	return false
}
