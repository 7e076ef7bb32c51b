package tracer

import (
	"fmt"
	"time"

	"github.com/oztools/oztools/internal/finding"
)

// The kinds of advisory. They are hints for a live view, and never change a run's status.
const (
	GrowingBacklog finding.Kind = "growing-backlog"
	BlockedHolder  finding.Kind = "blocked-holder"
	GrowingThreads finding.Kind = "growing-threads"
)

const (
	// A count keeps growing if it has not fallen for trendTime, and has risen trendRises times since.
	trendTime  = 2 * time.Second
	trendRises = 3

	minBacklog = 100
	minThreads = 1000
	minHolding = time.Second
)

// Advisor looks for trouble in the making, in one run's snapshots. Its zero value is ready to use.
type Advisor struct {
	threads  trend
	backlogs map[uint64]trend
}

// Advise takes the run's next snapshot and returns the advisories that hold now.
func (a *Advisor) Advise(s *Snapshot) []Finding {
	var advice []Finding
	for _, rule := range []func(*Snapshot) []Finding{a.growingBacklogs, blockedHolders, a.growingThreads} {
		advice = append(advice, rule(s)...)
	}
	return advice
}

type trend struct {
	begun              bool
	last, first, rises int
	since, lastRise    time.Duration
}

func (t trend) next(now time.Duration, count int) trend {
	switch {
	case !t.begun || count < t.last || count == t.last && now-t.lastRise > trendTime:
		return trend{begun: true, last: count, first: count, since: now, lastRise: now}
	case count > t.last:
		t.last, t.rises, t.lastRise = count, t.rises+1, now
	}
	return t
}

func (t trend) growing() bool { return t.rises >= trendRises && t.lastRise-t.since >= trendTime }

func (t trend) String() string {
	return fmt.Sprintf("from %d to %d in %s", t.first, t.last, (t.lastRise - t.since).Round(time.Second))
}

func advisory(kind finding.Kind, message string, place Place, hint string) Finding {
	return Finding{Kind: kind, Severity: finding.Hint, Message: message, Places: []Place{place}, Hint: hint}
}

func (a *Advisor) growingBacklogs(s *Snapshot) (advice []Finding) {
	backlogs := make(map[uint64]trend, len(s.Ports))
	for _, port := range s.Ports {
		t := a.backlogs[port.ID].next(s.Time, port.Backlog)
		if backlogs[port.ID] = t; t.growing() && port.Backlog >= minBacklog {
			advice = append(advice, advisory(GrowingBacklog, fmt.Sprintf("the backlog of %s keeps growing, %s", port.Name, t),
				noted(port.Declared, port.Reader.Name+" reads this port"), "have senders wait for a reply, or make the reader faster"))
		}
	}
	a.backlogs = backlogs
	return advice
}

func blockedHolders(s *Snapshot) (advice []Finding) {
	for i := range s.Threads {
		t := &s.Threads[i]
		// One that will never go on has a finding of its own.
		if len(t.Holds) > 0 && t.Wait != nil && t.Wait.Cause == 0 && s.Time-t.Wait.Since >= minHolding {
			message := fmt.Sprintf("%s has been blocked for %s inside %s", t.Name, (s.Time - t.Wait.Since).Round(time.Second), t.Holds[0].Name)
			advice = append(advice, advisory(BlockedHolder, message, noted(t.Place, t.note()), "leave the lock before waiting, so that others can enter"))
		}
	}
	return advice
}

func (a *Advisor) growingThreads(s *Snapshot) []Finding {
	var total int
	for _, count := range s.Counts {
		total += count
	}
	if a.threads = a.threads.next(s.Time, total); !a.threads.growing() || total < minThreads {
		return nil
	}
	most := s.Commonest()
	return []Finding{advisory(GrowingThreads, fmt.Sprintf("the number of threads keeps growing, %s", a.threads),
		noted(most.Origin, fmt.Sprintf("%d threads like %s were created here", most.Count, most.Name)), "check that these threads end")}
}

// Commonest returns the entry that stands for the most threads.
func (s *Snapshot) Commonest() (most Thread) {
	for _, t := range s.Threads {
		if t.Count > most.Count {
			most = t
		}
	}
	return most
}
