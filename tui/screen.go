package tui

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

const (
	minWidth, minHeight = 50, 16
	// From this width on there is room for more columns.
	wideScreen = 120
	headerRows = 4
	staleAfter = 2 * time.Second
)

// hotspot is a part of the screen that a click acts on.
type hotspot struct {
	area rect
	act  func(*state)
}

func draw(screen tcell.Screen, s *state) {
	c := newCanvas(screen)
	s.width, s.height = screen.Size()
	if s.hotspots = nil; s.width < minWidth || s.height < minHeight {
		for y, l := range styled(plain, fmt.Sprintf("The window must be at least %dx%d. q quits.", minWidth, minHeight)).wrap(s.width, 0) {
			c.put(0, y, s.width, l)
		}
		return
	}
	for y, l := range s.header() {
		c.put(0, y, s.width, l)
	}
	s.drawTabs(c)
	panes := s.panes()
	focused := s.focusedAmong(panes).id
	for _, p := range panes {
		c.pane(p, &s.cursors[p.id], p.id == focused)
	}
	for i, l := range s.noticeLines() {
		c.put(1, s.bodyArea().y+s.bodyArea().height+i, s.width-1, l)
	}
	s.drawKeyBar(c)
}

func (s *state) noticeLines() []line {
	if s.notice == nil {
		return nil
	}
	const most = 3
	lines := s.notice.clip(most*s.width).wrap(s.width-1, 0)
	return lines[:min(len(lines), most)]
}

func (s *state) bodyArea() rect {
	return rect{0, headerRows, max(s.width, minWidth), max(s.height, minHeight) - headerRows - 1 - len(s.noticeLines())}
}

// panes lays out the current view.
func (s *state) panes() []pane {
	layouts := [...]func(rect) []pane{
		threadsView: s.threadsPanes, waitsView: s.waitsPanes, findingsView: s.findingsPanes, timelineView: s.timelinePanes,
		heapView: s.heapPanes, outputView: s.outputPanes, threadView: s.threadPanes, helpView: helpPanes,
	}
	return layouts[s.view](s.bodyArea())
}

func focusable(panes []pane) []pane {
	return slices.DeleteFunc(slices.Clone(panes), func(p pane) bool { return p.kind == fixed })
}

func (s *state) focusedAmong(panes []pane) pane {
	panes = focusable(panes)
	return panes[(s.focus[s.view]%len(panes)+len(panes))%len(panes)]
}

func (s *state) focused() pane { return s.focusedAmong(s.panes()) }

func (s *state) selectedRow() row {
	p := s.focused()
	if at := s.cursors[p.id].at; p.kind == selecting && 0 <= at && at < p.count {
		return p.row(at)
	}
	return row{}
}

func (s *state) header() []line {
	const chartsWidth = 25
	heap := s.snapshot.Heap
	spark := func(name string, values []int64, figure string, t tone) line {
		cells := chartsWidth - 13
		if s.width >= wideScreen {
			cells *= 3
		}
		lines, _ := chart(values, cells, 1, t)
		return join(styled(faint, name).right(5), gap(1), lines[0], styled(plain, figure).right(7))
	}
	used := spark("heap", s.heapSizes(), size(heap.Used), accent)
	pauses := spark("gc", s.pauseTimes(), duration(heap.Pause), warning)
	room := s.width - used.width() - 1
	status := s.status()
	return []line{
		join(gap(1), join(styled(strong, s.title).clip(s.width-status.width()-4), gap(2), status).left(s.width-1)),
		join(gap(1), s.counts(room-1).left(room-1), used),
		join(gap(1), s.loads(room-1).left(room-1), pauses),
	}
}

func (s *state) status() line {
	var l line
	switch {
	case s.exit != nil && s.exit.Error != "":
		l = styled(warning, "■ gone")
	case s.exit != nil && s.exit.Status != 0:
		l = styled(alarm, fmt.Sprintf("■ ended with status %d", s.exit.Status))
	case s.exit != nil:
		l = styled(plain, "■ finished")
	case s.stop != nil && s.stop.Reason == debugger.AtPause:
		l = styled(warning, "‖ paused")
	case s.stop != nil:
		l = styled(warning, "‖ paused at "+string(s.stop.Reason))
	default:
		l = styled(good, "► running")
	}
	facts := "  " + duration(s.snapshot.Time) + "  " + counted(s.threadCount(), "thread")
	if age := s.now.Sub(s.updated); s.exit == nil && s.stop == nil && !s.updated.IsZero() && age > staleAfter {
		facts += fmt.Sprintf("  seen %ds ago", int(age.Seconds()))
	}
	if l = join(l, styled(faint, facts)); s.watchOnly {
		l = join(l, styled(warning, "  watching only"))
	}
	return l
}

func (s *state) threadCount() (total int) {
	for _, n := range s.snapshot.Counts {
		total += n
	}
	return total
}

// counts puts trouble first, and drops the calm states' names if there is no room for them.
func (s *state) counts(room int) (l line) {
	states := []tracer.State{tracer.Deadlocked, tracer.Stuck, tracer.Running, tracer.Runnable, tracer.Waiting, tracer.Idle}
	for named := len(states); named >= 0; named-- {
		l = nil
		for i, state := range states {
			if n := s.snapshot.Counts[state]; n > 0 {
				mark, t := stateMark(state)
				text := mark + " " + number(n)
				if i < named {
					text += " " + string(state)
				}
				l = join(l, styled(t, either(l == nil, "", "  ")+text))
			}
		}
		if l.width() <= room {
			break
		}
	}
	return l
}

// workerLoads is each worker's busy share between the last two samples.
func (s *state) workerLoads() []float64 {
	loads := make([]float64, len(s.snapshot.Workers))
	n := len(s.samples)
	if n == 0 || s.stop != nil || s.exit != nil {
		return loads
	}
	last, before := s.samples[n-1], sample{idle: make([]time.Duration, len(loads))}
	if n > 1 {
		before = s.samples[n-2]
	}
	for i := range min(len(loads), len(last.idle), len(before.idle)) {
		loads[i] = min(max(1-float64(last.idle[i]-before.idle[i])/float64(max(last.time-before.time, 1)), 0), 1)
	}
	return loads
}

// loads gives each worker a bar, or if there are many, one column.
func (s *state) loads(room int) (l line) {
	const labels, shortest, longest = 10, 3, 24
	loads := s.workerLoads()
	if cells := min(room/max(len(loads), 1)-labels, longest); cells >= shortest {
		for i, load := range loads {
			l = join(l, styled(faint, fmt.Sprintf("w%d ", i)), bar(load, cells, good), styled(plain, fmt.Sprintf("%4.0f%%  ", 100*load)))
		}
		return l
	}
	blocks := []rune("_▁▂▃▄▅▆▇█")
	l = styled(faint, "workers ")
	for _, load := range loads {
		l = append(l, span{string(blocks[int(load*8+0.5)]), good})
	}
	return l
}

func (s *state) drawTabs(c canvas) {
	x := 0
	for i, name := range []string{"Threads", "Waits", "Findings", "Timeline", "Heap", "Output"} {
		v, t := view(i), plain
		if s.width < 72 && v != s.tab {
			name = name[:2]
		}
		if v == findingsView && len(s.problems) > 0 {
			name += fmt.Sprintf(" (%d)", len(s.problems))
			_, t = s.problems[0].mark()
		}
		l := join(styled(faint, fmt.Sprintf(" %d ", i+1)), styled(t, name+" "))
		if v == s.tab {
			l = styled(inverse, fmt.Sprintf("[%d %s]", i+1, name))
		}
		x = s.button(c, x, headerRows-1, l, func(s *state) { s.show(v) }) + 1
	}
}

// button returns the column after it.
func (s *state) button(c canvas, x, y int, l line, act func(*state)) int {
	c.put(x, y, s.width-x, l)
	s.hotspots = append(s.hotspots, hotspot{rect{x, y, l.width(), 1}, act})
	return x + l.width()
}

func (s *state) drawKeyBar(c canvas) {
	y := s.height - 1
	if p := s.prompt; p != nil {
		before := join(styled(accent, " "+p.label+" "), styled(plain, string(p.text[:p.at])))
		_, shown := before.split(max(before.width()-s.width+2, 0))
		c.put(0, y, s.width, join(shown, styled(plain, string(p.text[p.at:]))))
		c.screen.ShowCursor(shown.width(), y)
		return
	}
	hint := func(b binding) line {
		return join(styled(accent, " "+b.keys[0]), styled(plain, " "+b.label(s)+" "))
	}
	offered := slices.DeleteFunc(bindings(), func(b binding) bool { return !b.appliesTo(s) || b.label == nil || b.label(s) == "" })
	slices.SortStableFunc(offered, func(a, b binding) int { return cmp.Compare(a.rank, b.rank) })
	// Help and quit come last, and always fit.
	x, last := 0, len(offered)-2
	reserved := hint(offered[last]).width() + hint(offered[last+1]).width()
	for i, b := range offered {
		if l := hint(b); i >= last || x+l.width() <= s.width-reserved {
			x = s.button(c, x, y, l, b.act)
		}
	}
}
