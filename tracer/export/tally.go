package export

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/oztools/oztools/tracer"
)

// maxRows bounds a table. No real program comes near it; what is past it goes into one last row.
const maxRows = 100_000

// cost is a number of times, with their sum and the largest, in nanoseconds or bytes.
type cost struct{ count, total, most int64 }

func (c *cost) add(amount int64) {
	c.count, c.total, c.most = c.count+1, c.total+amount, max(c.most, amount)
}

// origin is what a row of a table is about. A table leaves out what it does not group by.
type origin struct {
	line      line
	procedure string
	title     string // of the threads
	wait      tracer.WaitKind
	object    string
	// awaitedTitle is that of the threads whose name completes the object.
	awaitedTitle string
}

type row struct {
	origin
	cost
	held    cost // for a lock; its cost is the waits for it
	source  string
	threads crowd // that the row is about
	awaited crowd // whose end or message they wait for
}

// crowd is threads of one title.
type crowd struct {
	first tracer.Ref
	many  bool
}

// table keeps its rows in order of arrival, so that ties come out the same every time.
type table struct {
	rows  []*row
	index map[origin]*row
}

func (t *table) row(key origin, source string) *row {
	r := t.index[key]
	if r == nil && len(t.rows) >= maxRows {
		key, source = origin{title: "(others)", object: "(others)"}, ""
		r = t.index[key]
	}
	if r == nil {
		if r = (&row{origin: key, source: source}); t.index == nil {
			t.index = map[origin]*row{}
		}
		t.index[key], t.rows = r, append(t.rows, r)
	}
	return r
}

func (t *table) largestFirst() []*row {
	return slices.SortedStableFunc(slices.Values(t.rows), func(a, b *row) int {
		return cmp.Or(cmp.Compare(b.total, a.total), cmp.Compare(b.held.total, a.held.total))
	})
}

func (c *crowd) add(thread tracer.Ref) {
	c.first = cmp.Or(c.first, thread)
	c.many = c.many || c.first != thread
}

// name names its one thread, or all of them as in Teller#*.
func (c *crowd) name() string {
	if c.many {
		return titleOf(c.first) + "#*"
	}
	return c.first.Name
}

func titleOf(thread tracer.Ref) string {
	if i := strings.LastIndexByte(thread.Name, '#'); i >= 0 {
		return thread.Name[:i]
	}
	return thread.Name
}

// tally is the totals of a trace.
type tally struct {
	tracer.Outcome
	end             time.Duration
	events, threads int64

	waits, idle, locks table
	allocation         table // by line, procedure and title
	askers             table // collections, by line
	pauses             cost
	largestHeap, live  int64

	open map[uint64]openWait
}

type openWait struct {
	since     time.Duration
	row, lock *row
}

func tallyOf(trace *tracer.Reader) (t *tally, err error) {
	t = &tally{open: map[uint64]openWait{}}
	for e := range trace.Events() {
		t.add(&e)
	}
	if t.Outcome, err = trace.Outcome(); t.Snapshot != nil {
		t.end = max(t.end, t.Snapshot.Time)
	}
	for thread := range t.open {
		t.endWait(thread)
	}
	return t, err
}

func (t *tally) add(e *tracer.Event) {
	t.events, t.end = t.events+1, e.Time
	switch e.Kind {
	case tracer.ThreadCreated:
		t.threads++
	case tracer.ThreadBlocked:
		t.beginWait(e)
	case tracer.ThreadWoken, tracer.ThreadEnded, tracer.ThreadFailed:
		t.endWait(e.Thread.ID)
	case tracer.LockReleased:
		t.lock(e).held.add(int64(e.Duration))
	case tracer.Allocated:
		r := t.allocation.row(originOf(e), e.Place.Source)
		r.add(e.Bytes)
		r.threads.add(e.Thread)
	case tracer.CollectionDone:
		t.pauses.add(int64(e.Duration))
		t.largestHeap, t.live = max(t.largestHeap, e.Before), e.Bytes
		r := t.askers.row(origin{line: lineOf(e.Place), title: titleOf(e.Thread)}, e.Place.Source)
		r.add(int64(e.Duration))
		r.threads.add(e.Thread)
	}
}

func originOf(e *tracer.Event) origin {
	return origin{line: lineOf(e.Place), procedure: e.Procedure, title: titleOf(e.Thread), wait: e.Wait, object: e.Object.Name}
}

// lock returns the row of the locks that were made on the same line as an event's.
func (t *tally) lock(e *tracer.Event) *row {
	return t.locks.row(origin{line: lineOf(e.Object.Declared)}, e.Object.Declared.Source)
}

func (t *tally) beginWait(e *tracer.Event) {
	waits, wait, key := &t.waits, openWait{since: e.Time}, originOf(e)
	var awaited tracer.Ref
	switch {
	case e.Wait == tracer.ForTurn:
		return
	case e.Idle:
		waits = &t.idle
	case e.Wait == tracer.ForLock:
		wait.lock = t.lock(e)
	case e.Other.ID != 0: // joining a thousand alike threads makes one row
		awaited, key.object, key.awaitedTitle = e.Other, strings.TrimSuffix(key.object, e.Other.Name), titleOf(e.Other)
	}
	wait.row = waits.row(key, e.Place.Source)
	wait.row.awaited.add(awaited)
	wait.row.threads.add(e.Thread)
	t.open[e.Thread.ID] = wait
}

func (t *tally) endWait(thread uint64) {
	wait, ok := t.open[thread]
	if !ok {
		return
	}
	delete(t.open, thread)
	if wait.row.add(int64(t.end - wait.since)); wait.lock != nil {
		wait.lock.add(int64(t.end - wait.since))
	}
}
