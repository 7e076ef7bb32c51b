package tui

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/oztools/oztools/tracer"
)

// phase is what a lane shows for a stretch of time.
type phase int

const (
	absent phase = iota
	blocked
	hung
	runnable
	running
	collecting
)

type window struct{ from, to time.Duration }

type stretch struct {
	window
	phase phase
}

type lane struct {
	tracer.Ref
	stretches []stretch // in order, each ending where the next begins
}

// timeline is the recent events as stretches of time.
type timeline struct {
	window
	threads, workers []*lane
	collections      []stretch
}

// enter begins a phase that lasts until the next one, or the timeline's end.
func (l *lane) enter(p phase, at, end time.Duration) {
	if n := len(l.stretches); n > 0 {
		at = max(at, l.stretches[n-1].from)
		l.stretches[n-1].to = at
	}
	l.stretches = append(l.stretches, stretch{window{at, end}, p})
}

func newTimeline(history *tracer.History, s *tracer.Snapshot, ended bool) *timeline {
	t := &timeline{window: window{history.Since, s.Time}}
	if n := len(history.Events); n > 0 {
		if last := history.Events[n-1].Time; last > t.to || ended {
			t.to = last
		}
	}
	t.to = max(t.to, t.from+1)
	for i := range s.Workers {
		t.workers = append(t.workers, &lane{Ref: tracer.Ref{Name: fmt.Sprintf("worker %d", i)}})
	}
	threads := map[uint64]*lane{}
	laneOf := func(thread tracer.Ref) *lane {
		if threads[thread.ID] == nil {
			threads[thread.ID] = &lane{Ref: thread}
		}
		return threads[thread.ID]
	}
	for _, e := range history.Events {
		if e.Kind == tracer.CollectionDone {
			t.collections = append(t.collections, stretch{window{e.Time - e.Duration, e.Time}, collecting})
		}
		if e.Kind == tracer.ThreadWoken && threads[e.Thread.ID] == nil {
			laneOf(e.Thread).enter(blocked, t.from, t.to)
		}
		if p, changes := phaseAfter(e.Kind); changes {
			t.record(e, p, laneOf(e.Thread))
		}
	}
	// The snapshot knows about those that have been quiet for longer than the events go back.
	for _, thread := range s.Threads {
		l := laneOf(thread.Ref)
		switch {
		case thread.Wait != nil && thread.Wait.Cause != 0:
			l.enter(hung, thread.Wait.Since, t.to)
		case len(l.stretches) > 0:
		case thread.Wait != nil:
			l.enter(blocked, thread.Wait.Since, t.to)
		case thread.State == tracer.Running:
			l.enter(running, t.from, t.to)
		default:
			l.enter(runnable, t.from, t.to)
		}
	}
	t.threads = slices.SortedFunc(maps.Values(threads), func(a, b *lane) int { return cmp.Compare(a.ID, b.ID) })
	t.threads = slices.DeleteFunc(t.threads, func(l *lane) bool {
		last := l.stretches[len(l.stretches)-1]
		return last.phase == absent && last.from < t.from
	})
	return t
}

func (t *timeline) record(e tracer.Event, p phase, thread *lane) {
	// An event also tells of the stretch that it ends, whose start may have been overwritten.
	if len(thread.stretches) == 0 && e.Duration > 0 {
		before := running
		if p == running {
			before = runnable
		}
		thread.enter(before, e.Time-e.Duration, t.to)
	}
	thread.enter(p, e.Time, t.to)
	if e.Worker < 0 || e.Worker >= len(t.workers) || e.Kind == tracer.ThreadRunnable {
		return
	}
	if p != running {
		p = blocked
	}
	t.workers[e.Worker].enter(p, e.Time, t.to)
}

func phaseAfter(kind tracer.EventKind) (p phase, changes bool) {
	switch kind {
	case tracer.ThreadRunnable, tracer.ThreadPreempted:
		return runnable, true
	case tracer.ThreadRunning:
		return running, true
	case tracer.ThreadBlocked:
		return blocked, true
	case tracer.ThreadEnded, tracer.ThreadFailed:
		return absent, true
	}
	return absent, false
}

// shares is how much of one cell each phase takes.
type shares [collecting + 1]float64

// spread adds stretches to the cells that divide a window. Even an instant leaves a trace.
func spread(cells []shares, stretches []stretch, w window) {
	const instant = 1e-9
	scale := float64(len(cells)) / float64(max(w.to-w.from, 1))
	for _, s := range stretches {
		if s.to < w.from || s.from > w.to {
			continue
		}
		from, to := float64(max(s.from, w.from)-w.from)*scale, float64(min(s.to, w.to)-w.from)*scale
		first := min(int(from), len(cells)-1)
		for i := first; i < len(cells) && (i == first || float64(i) < to); i++ {
			cells[i][s.phase] += max(min(to, float64(i+1))-max(from, float64(i)), instant)
		}
	}
}
