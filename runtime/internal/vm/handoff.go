package vm

// Under message-oriented scheduling, a thread that is woken by a send or a binding
// goes to the front of its waker's queue. A sender that then blocks passes control
// straight to it, while the message is still in the cache.
//
// That alone would starve the rest. So after handoffPolls, the queue goes back to
// first in, first out until each thread that was then in it has had a turn.
const handoffPolls = 16

// Policy is the order in which a worker runs its threads.
type Policy string

// The policies. The default is FIFO on one worker, as in Mozart, and Message on several.
const (
	FIFO    Policy = "fifo"
	Message Policy = "message"
)

func (m *Machine) passesMessages() bool {
	o := &m.options
	return o.Schedule == nil && (o.Policy == Message || o.Policy == "" && o.Workers > 1)
}

// weighHandoff is called at each poll. A run starts in order, so a short one prints as it would in Mozart.
func (w *worker) weighHandoff() {
	switch {
	case w.handsOff && w.pollCount >= w.handoffEnds:
		w.handsOff, w.handoffMark = false, w.queue.pushed
	case !w.handsOff && w.queue.popped >= w.handoffMark && w.m.passesMessages():
		w.handsOff, w.handoffEnds = true, w.pollCount+handoffPolls
	}
}

// readyConsumer is ready for the one thread that an instruction has woken.
func (w *worker) readyConsumer(t *Thread) {
	w.noteWoken(t, 0)
	w.enqueue(t)
}

func (w *worker) enqueue(t *Thread) {
	if w.handsOff {
		w.queue.pushFront(t)
	} else {
		w.queue.push(t)
	}
}
