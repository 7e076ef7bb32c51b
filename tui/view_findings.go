package tui

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/tracer"
)

// problem is a hang, another finding or an advisory.
type problem struct {
	tracer.Finding
	key    string
	urgent bool            // it comes to the front
	cause  uint64          // the thread at the root of a hang
	cycle  []tracer.Thread // of a deadlock, each waiting for the next
}

// listProblems prefers the snapshot's hangs to those reported, because their bystanders are up to date.
func listProblems(s *tracer.Snapshot, reported, advice []tracer.Finding) (all []problem) {
	hangs := s.Hangs()
	for _, h := range hangs {
		all = append(all, problem{h.Finding, h.Key, true, h.Cause, cycleOf(s, h)})
	}
	for _, f := range slices.Concat(reported, advice) {
		if isHang := f.Kind == finding.Deadlock || f.Kind == finding.Stuck; !isHang || len(hangs) == 0 {
			// A program that keeps failing at one place interrupts the user once.
			key := string(f.Kind)
			if len(f.Places) > 0 {
				key += position(f.Places[0])
			}
			all = append(all, problem{Finding: f, key: key, urgent: f.Severity == finding.Error})
		}
	}
	severities := []finding.Severity{finding.Error, finding.Warning, finding.Hint}
	slices.SortStableFunc(all, func(a, b problem) int {
		return cmp.Compare(slices.Index(severities, a.Severity), slices.Index(severities, b.Severity))
	})
	return all
}

// cycleOf puts a deadlock's entries in the order of their waits. It returns
// none where they are no simple ring, as when many alike threads are one entry.
func cycleOf(s *tracer.Snapshot, h tracer.Hang) (cycle []tracer.Thread) {
	for next := h.Cause; len(cycle) <= len(h.Finding.Places); {
		i := slices.IndexFunc(s.Threads, func(t tracer.Thread) bool { return t.ID == next })
		if i < 0 || s.Threads[i].State != tracer.Deadlocked || s.Threads[i].Wait == nil || s.Threads[i].Wait.Provider == nil {
			break
		}
		if cycle, next = append(cycle, s.Threads[i]), s.Threads[i].Wait.Provider.ID; next == h.Cause {
			if len(cycle) == len(h.Finding.Places) {
				return cycle
			}
			break
		}
	}
	return nil
}

func (p problem) mark() (string, tone) {
	switch p.Severity {
	case finding.Error:
		return "✗", alarm
	case finding.Warning:
		return "!", warning
	}
	return "i", accent
}

func (p problem) headline() line {
	mark, t := p.mark()
	return join(styled(t, mark+" "+string(p.Kind)+": "), styled(strong, p.Message))
}

func (s *state) findingsPanes(area rect) []pane {
	list := pane{id: problemsPane, area: area, title: "Findings", count: len(s.problems), empty: "No deadlock, stuck thread or exception so far."}
	list.row = func(i int) row { return row{s.problems[i].headline(), s.problems[i].cause} }
	if len(s.problems) == 0 {
		if idle := s.snapshot.Counts[tracer.Idle]; idle > 0 {
			list.empty += " " + counted(idle, "idle thread") + either(idle == 1, " waits", " wait") + " for work, which is normal."
		}
		return []pane{list}
	}
	p := s.problems[max(min(s.cursors[problemsPane].at, len(s.problems)-1), 0)]
	story := pane{id: storyPane, area: area, title: "Findings"}
	rows := p.story(area.width - gutter)
	if len(s.problems) == 1 {
		story.head = p.headline().clip(3*(area.width-gutter)/2).wrap(area.width-gutter, 2)
		return []pane{story.withRows(rows)}
	}
	list.area, story.area = area.splitRows(1 + min(len(s.problems), area.height/4))
	if story.title = "Details"; p.headline().width() > area.width-gutter {
		story.head = p.headline().clip(3*(area.width-gutter)/2).wrap(area.width-gutter, 2)
	}
	return []pane{list, story.withRows(rows)}
}

func (p problem) story(width int) (rows []row) {
	places := p.Places
	if p.cycle != nil {
		rows, places = drawCycle(p.cycle, width), nil
	}
	for i, place := range places {
		// A tangle or a long ring has no one order, so its members are only bracketed.
		var edge, last line
		if p.Kind == finding.Deadlock {
			edge, last = styled(alarm, "│ "), styled(alarm, either(i == len(places)-1, "╰ ", "│ "))
		}
		lines := excerpt(place, width-edge.width())
		for j, l := range lines {
			switch {
			case edge != nil && i+j == 0:
				l = join(styled(alarm, "╭►"), l)
			case j == len(lines)-1:
				l = join(last, l)
			default:
				l = join(edge, l)
			}
			rows = append(rows, row{l, p.cause})
		}
	}
	for _, place := range p.Related {
		note := join(styled(faint, position(place)+either(place.Line > 0, "  ", "")), styled(plain, place.Note))
		rows = append(rows, textRows(note.wrap(width, 2))...)
	}
	if p.Hint != "" {
		rows = append(rows, textRows(join(styled(good, "hint: "), styled(plain, p.Hint)).wrap(width, 6))...)
	}
	return rows
}

func excerpt(place tracer.Place, width int) (lines []line) {
	if place.Note != "" {
		lines = styled(plain, place.Note).wrap(width, 2)
	}
	if place.Line > 0 {
		lines = append(lines, join(gap(2), sourceAt(place)))
	}
	return lines
}

func sourceAt(place tracer.Place) line {
	text := strings.TrimSpace(place.Source)
	return join(styled(faint, position(place)+"  "), styled(accent, text[:min(len(text), maxLineBytes)]))
}

// drawCycle draws each thread with its source line, then an arrow through what it waits for to the next.
func drawCycle(cycle []tracer.Thread, width int) (rows []row) {
	titles, titleWidth := make([]line, len(cycle)), 0
	for i, t := range cycle {
		var held []string
		for _, lock := range t.Holds {
			held = append(held, lock.Name)
		}
		titles[i] = join(styled(strong, t.Name), styled(plain, either(held != nil, " holds "+strings.Join(held, ", "), "")))
		titleWidth = min(max(titleWidth, titles[i].width()), width/2)
	}
	for i, t := range cycle {
		relation := ", which " + t.Wait.Provider.Name + " could bind"
		switch {
		case t.Wait.Kind == tracer.ForLock:
			relation = ", held by " + t.Wait.Provider.Name
		case t.Wait.IsCoordination():
			relation = t.Wait.Prospect()
		case len(cycle) == 1:
			relation = ", in a message that it has not read yet"
		}
		rows = append(rows,
			row{join(styled(alarm, either(i == 0, "╭─► ", "│   ")), titles[i].left(titleWidth), gap(2), sourceAt(t.Place)), t.ID},
			row{join(styled(alarm, either(i == len(cycle)-1, "╰────╯ ", "│    ▼ ")),
				styled(plain, "waits for "), styled(warning, awaitedName(t.Wait)), styled(plain, relation)), t.Wait.Provider.ID})
	}
	return append(rows, row{})
}
