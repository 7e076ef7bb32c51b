package tui

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// threadPanes shows the inside of the open thread.
func (s *state) threadPanes(area rect) []pane {
	top, rest := area.splitRows(3)
	upper, lower := rest.splitRows((rest.height + 1) / 2)
	sourceArea, stackArea := upper.splitColumns(area.width * 3 / 5)
	variablesArea, eventsArea := lower.splitColumns(area.width / 2)
	if area.width >= wideScreen {
		var side rect
		sourceArea, side = rest.splitColumns(area.width / 2)
		stackArea, side = side.splitRows(rest.height / 5)
		variablesArea, eventsArea = side.splitRows(side.height * 3 / 5)
	}
	t := cmp.Or(s.openDetail(), &detail{})
	panes := []pane{
		pane{id: summaryPane, area: top, title: "Thread", kind: fixed}.withRows(textRows(s.openSummary())),
		s.sourceOf(t, sourceArea), stackOf(t, stackArea), variablesOf(t, variablesArea), s.eventsOf(t, eventsArea),
	}
	if s.watchOnly {
		panes[1].empty = "The inside of a thread needs the debugger, which another tool holds."
	}
	return panes
}

func (s *state) openSummary() []line {
	if s.opened != nil {
		return s.summary(*s.opened)
	}
	if i := slices.IndexFunc(s.snapshot.Threads, func(t tracer.Thread) bool { return t.ID == s.thread }); i >= 0 {
		return s.summary(s.surveyed(s.snapshot.Threads[i]))
	}
	return []line{styled(faint, fmt.Sprintf("Thread #%d", s.thread)+either(s.openDetail() != nil, " has ended.", ""))}
}

func (s *state) sourceOf(t *detail, area rect) pane {
	p := pane{id: sourcePane, area: area, title: "Source", count: len(t.source)}
	if len(t.source) > 0 {
		p.note = filepath.Base(t.place.File)
	}
	digits := len(strconv.Itoa(len(t.source)))
	p.row = func(i int) row {
		mark, here, text := gap(1), gap(1), t.source[i]
		if len(text) > maxLineBytes {
			text = text[:maxLineBytes] + "…"
		}
		code := styled(plain, text)
		if slices.Contains(s.breakpoints[t.place.File], i+1) {
			mark = styled(alarm, "●")
		}
		if i+1 == t.place.Line {
			here, code = styled(accent, "►"), styled(strong, text)
		} else if strings.HasPrefix(strings.TrimSpace(text), "%") {
			code = styled(faint, text)
		}
		return row{line: join(mark, styled(faint, strconv.Itoa(i+1)).right(digits), here, gap(1), code)}
	}
	return p
}

func stackOf(t *detail, area rect) pane {
	return pane{id: stackPane, area: area, title: "Stack", count: len(t.frames), row: func(i int) row {
		frame := t.frames[i]
		name := styled(plain, frame.Name)
		if frame.Kind != debugger.CallFrame {
			name = styled(faint, frame.Name)
		}
		room := area.width - gutter
		place := shortPosition(frame.Place, max(room-name.width()-1, room/3))
		return row{line: join(name.left(room-place.width()), place)}
	}}
}

func variablesOf(t *detail, area rect) pane {
	return pane{id: variablesPane, area: area, title: "Variables", count: len(t.variables), row: func(i int) row {
		v := t.variables[i]
		l := join(gap(v.depth), styled(faint, either(v.Ref == 0, "  ", either(v.open, "▾ ", "▸ "))))
		if v.depth == 0 {
			return row{line: join(l, styled(strong, v.Name))}
		}
		return row{line: join(l, styled(accent, v.Name), styled(faint, " = "), styled(plain, v.Value))}
	}}
}

func (s *state) eventsOf(t *detail, area rect) pane {
	return pane{id: eventsPane, area: area, title: "Events", note: "latest first", kind: scrolling, count: len(t.events), row: func(i int) row {
		e := t.events[i]
		l := join(styled(faint, "-"+duration(s.snapshot.Time-e.Time)).right(7), gap(1), styled(plain, describeEvent(e)))
		if place := styled(faint, "  "+position(e.Place)); l.width()+place.width() <= area.width-gutter {
			l = join(l, place)
		}
		return row{line: l}
	}}
}

// describeEvent returns "" for an event that only repeats its neighbour.
func describeEvent(e tracer.Event) string {
	lock, variable := cmp.Or(e.Object.Name, "a lock"), cmp.Or(e.Object.Name, "a variable")
	by := either(e.Other.Name != "", " by "+e.Other.Name, "")
	switch e.Kind {
	case tracer.ThreadCreated:
		return "created" + by
	case tracer.ThreadRunning:
		return fmt.Sprintf("ran on worker %d", e.Worker)
	case tracer.ThreadBlocked:
		return "blocked on " + cmp.Or(e.Object.Name, "a "+string(e.Wait))
	case tracer.ThreadWoken:
		return "woken" + by + either(e.Duration > 0, " after "+duration(e.Duration), "")
	case tracer.ThreadPreempted:
		return "preempted after " + duration(e.Duration)
	case tracer.ThreadEnded:
		return "ended"
	case tracer.ThreadFailed:
		return "ended with an exception"
	case tracer.VariableBound:
		return "bound " + variable
	case tracer.VariableNeeded:
		return "needed " + variable
	case tracer.PortSent:
		return "sent to " + cmp.Or(e.Object.Name, "a port")
	case tracer.LockAcquired:
		return "took " + lock
	case tracer.LockReleased:
		return "released " + lock + " after " + duration(e.Duration)
	case tracer.CollectionDone:
		return "collected the heap in " + duration(e.Duration)
	}
	return ""
}
