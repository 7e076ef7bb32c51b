package vm

import (
	"fmt"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	// Threads are numbered one by one while people might read the numbers, and
	// then in batches, so that workers do not fight over the counter.
	countedThreads = 1 << 12
	numberBatch    = 64
)

// newThread makes a thread that will run proc. The caller fills in the
// arguments and queues it. It returns nil if it has had to end the run.
func (w *worker) newThread(proc Word) *Thread { return w.newNumberedThread(proc, w.nextNumber()) }

func (w *worker) newNumberedThread(proc Word, number uint64) *Thread {
	t := w.takeRecord()
	if t == nil {
		return nil
	}
	t.pc = store.ProcEntry(proc)
	w.equip(t, code.FrameHeader+frameWords(t.pc))
	t.fp = t.stackBase().Plus(code.FrameHeader)
	t.fp.Plus(code.FrameResult).Init(none)
	t.fp.Plus(code.FrameReturn).Init(Word(w.m.Program.Bottom()))
	t.fp.Plus(code.FrameProcedure).Init(proc)

	t.Number, t.Entry, t.Origin, t.Priority = number, code.SiteOf(proc, t.pc), w.Site, Medium
	if w.thread != nil {
		t.Priority = w.thread.Priority
	}
	w.announceThread(t)
	return t
}

// takeRecord returns nil if it has had to end the run.
func (w *worker) takeRecord() *Thread {
	if len(w.supply) == 0 {
		return w.takeRefilled()
	}
	t := w.supply[len(w.supply)-1]
	w.supply = w.supply[:len(w.supply)-1]
	return t
}

func (w *worker) takeRefilled() *Thread {
	if w.supply = w.m.threads.refill(w.supply); len(w.supply) == 0 {
		w.halt(Ending{Limit: fmt.Errorf("there are more than %d threads", MaxThreads)})
		return nil
	}
	return w.takeRecord()
}

// announceThread makes a thread that has a number and a stack a child of the running one.
func (w *worker) announceThread(t *Thread) {
	if t.Parent = 0; w.thread != nil {
		t.Parent = w.thread.Number
	}
	t.site, t.Allocated, t.RunTime, t.firstReductions = t.Entry, 0, 0, 0
	w.touch(t)
	if w.debugger != nil && w.thread != nil && (w.thread.isFollowed() || w.m.solo.Load() == w.thread) {
		w.debugger.Started(w.thread, t, w.Site)
	}
	if w.detector != nil {
		w.inherit(t)
	}
	w.emit(ring.ThreadCreated, t, uint64(t.Entry), t.Parent)
}

func frameWords(entry heap.Addr) int {
	return int(entry.Plus(store.PreludeFrameBytes).Peek()) / heap.WordSize
}

func (w *worker) nextNumber() uint64 {
	if w.evaluation != nil {
		w.m.evaluations++
		return firstEvaluationNumber + w.m.evaluations
	}
	if w.number == w.numberLimit {
		batch := uint64(1)
		if w.number >= countedThreads && w.m.options.Sequencer == nil {
			batch = numberBatch
		}
		w.numberLimit = w.m.threads.numbers.Add(batch)
		w.number = w.numberLimit - batch
	}
	w.number++
	return w.number
}

// The fields of a thunk: the procedure, then its arguments, the last of which is its variable.
const (
	// ThunkProcedure is the field of a thunk that holds its procedure.
	ThunkProcedure = 0
	// ThunkArguments is the field that holds its first argument.
	ThunkArguments = 1
)

func (w *worker) startThunk(thunk Word) {
	number := uint64(thunk.Header().HeaderAux())
	if number == 0 || w.evaluation != nil {
		number = w.nextNumber()
	}
	t := w.newNumberedThread(thunk.Field(ThunkProcedure), number)
	if t == nil {
		return
	}
	for i := ThunkArguments; i < thunk.Size(); i++ {
		t.fp.Plus(i - ThunkArguments).Init(thunk.Field(i))
	}
	if w.Depth != 0 {
		if home := space.Around(w.Space, store.DepthOf(thunk.Field(ThunkProcedure))); home != space.Top {
			w.enrol(t, home)
		}
	}
	w.emit(ring.VariableNeeded, w.thread, 0, t.Number)
	w.queue.push(t)
}

// wakeAll acts on what the store has released.
func (w *worker) wakeAll() {
	ties := heap.Nil
	for _, waiter := range w.Woken {
		if waiter.Is(heap.KindTie) {
			ties = w.Cons(waiter, ties)
		} else if !waiter.IsInt() {
			w.startThunk(waiter)
		} else if t := w.m.threads.claim(waiter); t != nil && len(w.Woken) == 1 {
			w.readyConsumer(t)
		} else if t != nil {
			w.ready(t)
		} else if w.debugger != nil {
			w.reportWatch(waiter)
		}
	}
	// Each tie has things to wake in a space of its own.
	for w.Woken = w.Woken[:0]; ties != heap.Nil; ties = ties.Tail() {
		w.follow(ties.Head())
	}
}

// ready queues a thread that has been claimed.
func (w *worker) ready(t *Thread) { w.readyBecause(t, 0) }

func (w *worker) readyBecause(t *Thread, cause uint64) {
	w.noteWoken(t, cause)
	w.queue.push(t)
}

func (w *worker) noteWoken(t *Thread, cause uint64) {
	if t.Space() != space.Top && restsIn(t.wait) {
		space.Activate(t.home)
	}
	w.emitWoken(t, cause)
}

func (w *worker) emitWoken(t *Thread, cause uint64) {
	var waker uint64
	if w.thread != nil {
		waker = w.thread.Number
	}
	w.emit(ring.ThreadWoken, t, cause, waker)
}

// block parks the running thread on what its last instruction asked for.
func (w *worker) block() {
	t, wait, home := w.thread, w.wait, w.Space
	if wait == ring.OnValue && len(w.awaited) == 1 && !w.quiet && w.blockPlainly(w.awaited[0]) {
		return
	}
	var id store.ID
	if t.wait, t.waitOn = wait, none; wait == ring.OnLock {
		t.waitOn, id = w.awaited[0], store.IDOf(w.awaited[0])
	} else if len(w.awaited) > 0 {
		if w.prepareVariables(t); len(w.awaited) == 1 {
			id = store.VariableID(w.awaited[0])
		}
	}
	reason := wait
	if wait == ring.OnValue && store.IsStreamEnd(w.awaited[0]) {
		reason = ring.OnPort
	}
	if !w.quiet || !w.emitQueued() {
		w.emit(ring.ThreadBlocked, t, uint64(id), uint64(reason))
	}
	if w.detector != nil {
		w.observeLeave()
	}
	w.leave()

	solo := w.debugger != nil && w.m.solo.Load() == t
	if w.debugger != nil && t.isFollowed() {
		w.leaveFollowed(t, false)
	}

	// Once the ticket is out, another worker may be running the thread.
	ticket := t.ticketFor(t.status.Add(1), wait == ring.OnNeed)
	parked := true
	switch wait {
	case ring.OnValue, ring.OnNeed:
		for _, v := range w.awaited {
			parked = parked && w.Await(v, ticket)
		}
	case ring.OnLock:
		parked = w.joinLockQueue(w.awaited[0], ticket)
	case ring.OnTimer:
		w.m.addTimer(w.sleep, ticket)
	case ring.OnInput:
		w.m.startInput(ticket, w.work)
	}
	if !parked && w.m.threads.claim(ticket) != nil {
		w.ready(t)
	}
	if home != space.Top {
		w.parkIn(home, ticket, wait)
	}
	if solo {
		w.unbench()
	}
}

// blockPlainly is block for the common wait. It reports false if this is not one.
func (w *worker) blockPlainly(v Word) bool {
	t := w.thread
	if w.Depth != 0 || w.detector != nil || w.evaluation != nil || w.debugger != nil && (t.isFollowed() || w.m.solo.Load() == t) {
		return false
	}
	if store.MayBeLazy(v) {
		if thunk := w.TakeThunk(v); thunk != 0 {
			w.startThunk(thunk)
		}
	}
	var sub store.Subscription
	ticket := t.ticketFor(t.status.Load()+1, false)
	if !w.Subscribe(&sub, v, ticket) {
		return false
	}
	reason := ring.OnValue
	if sub.OnPort {
		reason = ring.OnPort
	}
	t.wait, t.waitOn = ring.OnValue, sub.Variable
	w.emit(ring.ThreadBlocked, t, uint64(sub.ID), uint64(reason))
	w.leave()
	if t.status.Add(1); !w.Commit(&sub) && w.m.threads.claim(ticket) != nil {
		w.ready(t)
	}
	return true
}

// prepareVariables gives each awaited variable an identity, and makes it needed.
func (w *worker) prepareVariables(t *Thread) {
	w.Stamp = t.stamp()
	for i, v := range w.awaited {
		w.awaited[i] = w.Prepare(v, w.wait == ring.OnValue && !w.quiet && (w.evaluation == nil || !w.evaluation.Quiet))
	}
	w.Stamp = 0
	if t.waitOn = w.awaited[0]; len(w.awaited) > 1 {
		t.waitOn = w.List(w.awaited...)
	}
	w.wakeAll()
}

// retire ends the running thread.
func (w *worker) retire(how ring.Kind) {
	t := w.thread
	for t.InCoroutine() { // only an evaluation is dropped there
		w.terminateCoroutine()
	}
	w.emit(how, t, uint64(t.Entry), uint64(t.Allocated+w.Allocated()-w.allocatedBefore))
	if w.detector != nil {
		w.observeLeave()
	}
	w.releaseJoiners()
	w.leave()
	if w.debugger != nil {
		if solo := w.m.solo.Load() == t; solo || t.isFollowed() {
			if w.leaveFollowed(t, true); solo {
				w.unbench()
			}
		}
	}
	if t.TopLevel {
		w.finishPiece(t)
	}
	if t.Space() != space.Top {
		w.deactivate(t.home, func() { w.part(t) })
	}
	w.recycle(t)
}

func (w *worker) recycle(t *Thread) {
	w.shelveStack(t)
	t.Number, t.TopLevel, t.wait, t.waitOn, t.extras = 0, false, 0, none, nil
	if w.supply = append(w.supply, t); len(w.supply) >= 4*slabThreads {
		w.supply = w.m.threads.spill(w.supply)
	}
}
