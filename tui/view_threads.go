package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// arrangement is a way to list threads.
type arrangement int

const (
	flat arrangement = iota
	grouped
	tree
)

// ordering is a sort that the debugger does for single threads, with its key for groups.
type ordering struct {
	name  string
	order debugger.Order
	key   func(debugger.SurveyedThread) int64
}

func orders() []ordering {
	return []ordering{
		{"trouble first", debugger.ByInterest, func(debugger.SurveyedThread) int64 { return 0 }},
		{"by number", debugger.ByID, func(t debugger.SurveyedThread) int64 { return int64(t.ID) }},
		{"by time in state", debugger.ByWaitTime, func(t debugger.SurveyedThread) int64 { return int64(t.Since) }},
		{"by run time", debugger.ByRunTime, func(t debugger.SurveyedThread) int64 { return -int64(t.RunTime) }},
		{"by allocation", debugger.ByAllocated, func(t debugger.SurveyedThread) int64 { return -t.Allocated }},
	}
}

func (s *state) rewindThreads() { s.cursors[threadsPane], s.followed = cursor{}, 0 }

func (s *state) sortBy(step int) {
	s.order = (s.order + step + len(orders())) % len(orders())
	s.rewindThreads()
}

func (s *state) setFilter(text string) {
	if text != s.filter {
		s.filter = text
		s.rewindThreads()
	}
}

func (s *state) arrange(a arrangement) {
	if s.watchOnly {
		s.notice = styled(warning, "While only watching, alike threads are always grouped.")
		return
	}
	if a == s.arrangement {
		a = flat
	}
	s.arrangement = a
	s.rewindThreads()
}

// followThread keeps the cursor on its thread when the list changes under it.
func (s *state) followThread() {
	entries, start, _ := s.threadEntries()
	if i := slices.IndexFunc(entries, func(e threadEntry) bool { return e.ID == s.followed }); i >= 0 && s.followed != 0 {
		s.cursors[threadsPane].at = start + i
	}
}

// threadEntry is a row of the list. With no state, it is a creator that is not listed.
type threadEntry struct {
	debugger.SurveyedThread
	branch string
}

// threadEntries returns the rows that are known, from start on, out of total.
func (s *state) threadEntries() (entries []threadEntry, start, total int) {
	switch s.arrangement {
	case tree:
		entries = familyTree(s.page.threads)
	case grouped:
		for _, t := range s.snapshot.Threads {
			if text := t.Name + "\n" + string(t.State); strings.Contains(strings.ToLower(text), strings.ToLower(s.filter)) {
				entries = append(entries, threadEntry{SurveyedThread: s.surveyed(t)})
			}
		}
		key := orders()[s.order].key
		slices.SortStableFunc(entries, func(a, b threadEntry) int { return cmp.Compare(key(a.SurveyedThread), key(b.SurveyedThread)) })
	default:
		for _, t := range s.page.threads {
			entries = append(entries, threadEntry{SurveyedThread: t})
		}
		return entries, s.page.start, s.page.total
	}
	return entries, 0, len(entries)
}

// surveyed gives a snapshot's entry the time of its state, which is known only for a wait.
func (s *state) surveyed(t tracer.Thread) debugger.SurveyedThread {
	if t.Wait == nil {
		return debugger.SurveyedThread{Thread: t, Since: s.snapshot.Time}
	}
	return debugger.SurveyedThread{Thread: t, Since: t.Wait.Since}
}

func familyTree(threads []debugger.SurveyedThread) (entries []threadEntry) {
	const maxDepth = 6 // deeper threads are not indented further
	listed, children := map[uint64]bool{0: true}, map[uint64][]debugger.SurveyedThread{}
	for _, t := range threads {
		listed[t.ID] = true
	}
	for _, t := range threads {
		if !listed[t.Parent] {
			listed[t.Parent] = true
			absent := tracer.Thread{Ref: tracer.Ref{ID: t.Parent, Name: fmt.Sprintf("#%d", t.Parent)}}
			children[0] = append(children[0], debugger.SurveyedThread{Thread: absent})
		}
		children[t.Parent] = append(children[t.Parent], t)
	}
	var add func(parent uint64, indent string, depth int)
	add = func(parent uint64, indent string, depth int) {
		for i, t := range children[parent] {
			last := i == len(children[parent])-1
			branch, below := indent+either(last, "└ ", "├ "), indent+either(last, "  ", "│ ")
			if depth == 0 {
				branch, below = "", ""
			} else if depth >= maxDepth {
				below = indent
			}
			entries = append(entries, threadEntry{t, branch})
			add(t.ID, below, depth+1)
		}
	}
	add(0, "", 0)
	return entries
}

func (s *state) threadsPanes(area rect) []pane {
	entries, start, total := s.threadEntries()
	nameWidth, placeWidth := len("THREAD"), len("AT")
	for _, e := range entries {
		nameWidth, placeWidth = max(nameWidth, s.threadName(e).width()), max(placeWidth, styled(plain, position(e.Place)).width())
	}
	table := columns{min(nameWidth, area.width/4), 10, 1, min(placeWidth, 28), -6, -6, -6}
	wide := area.width >= wideScreen
	if !wide {
		// There is room for one figure, which is the one sorted by. The foot has the rest.
		table[3], table[4], table[5], table[6] = -5, 0, 0, 0
		table[4+max(s.order-2, 0)] = -6
	}
	const longestWait = 64 // past this the eye loses the row
	table[2] = min(table.stretch(area)[2], longestWait)
	p := pane{
		id: threadsPane, area: area, title: "Threads", note: s.threadsNote(), count: total,
		head:  table.head("THREAD", "STATE", "WAITS FOR", either(wide, "AT", "LINE"), "FOR", "RAN", "ALLOC"),
		empty: either(s.filter != "", "No thread matches the filter.", either(s.exit != nil, "Every thread has ended.", "")),
	}
	p.row = func(i int) row {
		if i < start || i >= start+len(entries) {
			return row{line: styled(faint, "…")}
		}
		e := entries[i-start]
		if e.State == "" {
			return row{line: styled(faint, e.Name+either(s.filter == "", " (ended)", ""))}
		}
		place := shortPosition(e.Place, table[3])
		if !wide && e.Place.Line > 0 {
			place = styled(faint, fmt.Sprint(e.Place.Line))
		}
		return row{table.row(s.threadName(e), s.threadState(e.Thread), waitsFor(e.Thread), place,
			styled(plain, duration(s.snapshot.Time-e.Since)), styled(plain, duration(e.RunTime)), styled(plain, size(e.Allocated))), e.ID}
	}
	if i := s.cursors[threadsPane].at - start; 0 <= i && i < len(entries) && entries[i].State != "" {
		p.foot = append([]line{styled(faint, strings.Repeat("╌", area.width-gutter))}, s.summary(entries[i].SurveyedThread)...)
	}
	return []pane{p}
}

func (s *state) threadsNote() string {
	note := orders()[s.order].name
	switch s.arrangement {
	case grouped:
		if note = "alike ones grouped, " + note; s.snapshot.Omitted > 0 {
			note += ", " + number(s.snapshot.Omitted) + " left out"
		}
	case tree:
		if note = "by creator"; s.page.total > len(s.page.threads) {
			note += ", the oldest " + number(len(s.page.threads))
		}
	}
	return note + either(s.filter != "", `, matching "`+s.filter+`"`, "")
}

func (s *state) threadName(e threadEntry) line {
	name := join(styled(faint, e.branch), styled(plain, e.Name))
	if e.State == tracer.Idle {
		name = styled(faint, e.branch+e.Name)
	}
	if e.Count > 1 {
		return join(styled(strong, number(e.Count)+"× "), name)
	}
	return name
}

func (s *state) threadState(t tracer.Thread) line {
	if s.frozen[t.ID] {
		return styled(warning, "* frozen")
	}
	return stateLabel(t.State)
}

// waitsFor is the short form of a thread's activity.
func waitsFor(t tracer.Thread) line {
	w, body := t.Wait, plain
	if w == nil {
		return nil
	}
	if t.State == tracer.Idle {
		body = faint
	}
	switch w.Kind {
	case tracer.ForTimer:
		return styled(faint, "a timer")
	case tracer.ForInput:
		return styled(faint, "input or output")
	case tracer.ForResume:
		return styled(body, "Thread.resume")
	case tracer.ForTurn:
		return styled(faint, "its turn to start")
	case tracer.ForNeed:
		return styled(body, "a need for "+w.Name)
	case tracer.ForPort:
		return styled(body, "a message on "+w.Name)
	}
	l := styled(body, awaitedName(w))
	if w.IsCoordination() {
		return join(l, styled(faint, w.Prospect()))
	}
	if w.Provider != nil {
		return join(l, styled(faint, either(w.Kind == tracer.ForLock, " held by ", " from ")), styled(body, w.Provider.Name))
	}
	return join(l, styled(warning, either(t.State == tracer.Stuck, " from nobody", "")))
}

func awaitedName(w *tracer.Wait) string {
	return either(w.Kind == tracer.ForLock && !strings.Contains(w.Name, "lock "), "lock ", "") + w.Name
}

// summary says in two lines all that is known of a thread.
func (s *state) summary(t debugger.SurveyedThread) []line {
	facts := fmt.Sprintf(" for %s · ran %s · allocated %s · %s", duration(s.snapshot.Time-t.Since), duration(t.RunTime), size(t.Allocated), position(t.Place))
	return []line{join(styled(strong, t.Title()), styled(plain, " "+t.Activity())), join(s.threadState(t.Thread), styled(faint, strings.TrimSuffix(facts, " · ")))}
}
