package tui

import (
	"context"
	"time"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// wish is what the screen needs to know. Only that is asked of the program.
type wish struct {
	view     view
	listed   bool // single threads are wanted, by the next four
	filter   string
	order    debugger.Order
	start    int
	count    int
	thread   uint64
	frame    int
	toggled  string // the variables that were opened or shut, one path a line
	atRest   bool   // the program is paused or has ended, so looking costs it nothing
	finished bool
	version  int // changes when the last answer has gone out of date
}

// report is the answer to a wish.
type report struct {
	debugger.Survey
	wish     wish
	reported []tracer.Finding
	problems []problem
	timeline *timeline
	detail   *detail
	browsed  []debugger.Browsed
}

const (
	pollInterval = 250 * time.Millisecond
	// Polling may take one part in pollShare of the time. That leaves room within a
	// tenth for drawing, for Go's collector, and for the run's own looks for hangs.
	pollShare = 66
	// What the user asks for may borrow this much from later polls.
	maxPollDebt = 10 * time.Second
)

// pacer spaces polls by what they cost.
type pacer struct{ last, paidUntil time.Time }

func (p *pacer) charge(began, ended time.Time) {
	if p.last = ended; p.paidUntil.Before(began) {
		p.paidUntil = began
	}
	p.paidUntil = p.paidUntil.Add(pollShare * ended.Sub(began))
}

// delay says how long the next poll must wait.
func (p *pacer) delay(now time.Time, asked bool) time.Duration {
	if asked {
		return max(p.paidUntil.Sub(now.Add(maxPollDebt)), 0)
	}
	return max(p.paidUntil.Sub(now), p.last.Add(pollInterval).Sub(now), 0)
}

func (a *app) poll(ctx context.Context) {
	var (
		pace    pacer
		advisor tracer.Advisor
		w       wish
		asked   bool
		due     <-chan time.Time
	)
	for {
		select {
		case <-ctx.Done():
			return
		case w = <-a.wishes:
			asked = true
		case <-due:
			began := time.Now()
			r, err := a.program.look(ctx, w)
			if asked = false; !w.atRest {
				pace.charge(began, time.Now())
			}
			if err == nil {
				r.wish, r.problems = w, listProblems(r.Snapshot, r.reported, advisor.Advise(r.Snapshot))
				a.send(ctx, func(s *state) { s.accept(r, time.Now()) })
			} else if !w.finished {
				pace.last = time.Now()
				a.send(ctx, func(s *state) { s.lookFailed(err) })
			}
		}
		switch {
		case !w.atRest:
			due = time.After(pace.delay(time.Now(), asked))
		case asked:
			due = time.After(0)
		default:
			due = nil
		}
	}
}
