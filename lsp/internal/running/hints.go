package running

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp/internal/workspace"
	"github.com/oztools/oztools/tracer"
)

// Hint says what threads are doing on a line, counted from 1.
type Hint struct {
	Line int
	Text string // as in "4 threads blocked on Fork"
}

// Hints returns, by line, what the threads of the current runs wait for in a file.
func (w *Watcher) Hints(f *workspace.File) (hints []Hint) {
	var threads []tracer.Thread
	for path, r := range w.reportsOn(f) {
		for _, t := range r.threads {
			if t.Place.File == path {
				t.Place.File = f.Path
				threads = append(threads, t)
			}
		}
	}
	for _, c := range tally(threads) {
		noun := "threads"
		if c.count == 1 {
			noun = "thread"
		}
		hints = append(hints, Hint{c.line, fmt.Sprintf("%d %s %s", c.count, noun, c.doing)})
	}
	return hints
}

// crowd is the threads that do the same on one line.
type crowd struct {
	file  string
	line  int
	doing string
	count int
}

func tally(threads []tracer.Thread) []crowd {
	counts := map[crowd]int{}
	for _, t := range threads {
		if doing := waiting(t); doing != "" && t.Place.Line > 0 {
			counts[crowd{file: t.Place.File, line: t.Place.Line, doing: doing}] += max(t.Count, 1)
		}
	}
	var crowds []crowd
	for c, count := range counts {
		c.count = count
		crowds = append(crowds, c)
	}
	slices.SortFunc(crowds, func(a, b crowd) int {
		return cmp.Or(cmp.Compare(a.file, b.file), a.line-b.line, cmp.Compare(a.doing, b.doing))
	})
	return crowds
}

// waiting words a thread's wait. It returns "" for one that runs, whose line would only flicker.
func waiting(t tracer.Thread) string {
	if t.Wait == nil {
		return ""
	}
	switch t.Wait.Kind {
	case tracer.ForTurn:
		return ""
	case tracer.ForTimer:
		return "in a delay"
	case tracer.ForInput:
		return "waiting for input or output"
	case tracer.ForResume:
		return "suspended"
	}
	state := "blocked"
	switch t.State {
	case tracer.Idle:
		state = "idle"
	case tracer.Deadlocked:
		state = "deadlocked"
	case tracer.Stuck:
		state = "stuck"
	}
	if t.Wait.Name == "" {
		return state
	}
	return state + " on " + finding.Printable(t.Wait.Name)
}
