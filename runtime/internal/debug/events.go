package debug

import (
	"context"
	"sync"
)

const (
	maxQueuedBytes = 1 << 20
	maxJoinedBytes = 64 << 10
)

// eventQueue holds events until they are taken. Only output is bounded: past the
// bound, a patient queue makes the program wait, and any other drops the text.
type eventQueue struct {
	patient bool

	mu      sync.Mutex
	changed sync.Cond
	events  []Event
	bytes   int
	dropped bool
	closed  bool
}

func newEventQueue(patient bool) *eventQueue {
	q := &eventQueue{patient: patient}
	q.changed.L = &q.mu
	return q
}

func (q *eventQueue) add(e Event) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.push(e)
}

func (q *eventQueue) push(e Event) {
	if !q.closed {
		q.events = append(q.events, e)
		q.changed.Broadcast()
	}
}

func (q *eventQueue) write(stream Stream, text string) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.patient && q.bytes > maxQueuedBytes && !q.closed {
		q.changed.Wait()
	}
	if q.bytes > maxQueuedBytes {
		if !q.dropped {
			q.push(Event{Output: &Output{Log, "some output is left out here, because it came faster than it was read\n"}})
		}
		q.dropped = true
		return
	}
	q.bytes += len(text)
	if n := len(q.events); n > 0 {
		if last := q.events[n-1].Output; last != nil && last.Stream == stream && len(last.Text) < maxJoinedBytes {
			last.Text += text
			return
		}
	}
	q.push(Event{Output: &Output{stream, text}})
}

// take waits for events. It returns none once the queue is closed and empty, or ctx has ended.
func (q *eventQueue) take(ctx context.Context) []Event {
	defer context.AfterFunc(ctx, func() {
		q.mu.Lock()
		defer q.mu.Unlock()
		q.changed.Broadcast()
	})()
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.events) == 0 && !q.closed && ctx.Err() == nil {
		q.changed.Wait()
	}
	events := q.events
	q.events, q.bytes, q.dropped = nil, 0, false
	q.changed.Broadcast()
	return events
}

func (q *eventQueue) close() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.closed = true
	q.changed.Broadcast()
}
