package tui

import (
	"cmp"
	"fmt"
	"time"
)

func (s *state) shownWindow() window { return cmp.Or(s.window, s.timeline.window) }

// setWindow holds the timeline still, since new events would soon push out those being read.
func (s *state) setWindow(from, length time.Duration) {
	all := s.timeline.window
	if length >= all.to-all.from {
		s.followTimeline()
		return
	}
	from = max(min(from, all.to-length), all.from)
	s.window = window{from, from + length}
}

func (s *state) followTimeline() {
	s.window = window{}
	s.wishVersion++
}

func (s *state) zoom(factor float64) {
	if s.timeline == nil {
		return
	}
	w := s.shownWindow()
	length := max(time.Duration(float64(w.to-w.from)*factor), time.Microsecond)
	if w.to == s.timeline.to {
		s.setWindow(w.to-length, length)
	} else {
		s.setWindow((w.from+w.to-length)/2, length)
	}
}

func (s *state) pan(direction int) {
	if s.timeline != nil {
		w := s.shownWindow()
		s.setWindow(w.from+time.Duration(direction)*(w.to-w.from)/4, w.to-w.from)
	}
}

func (s *state) timelinePanes(area rect) []pane {
	p := pane{id: lanesPane, area: area, title: "Timeline", empty: "No events yet."}
	t := s.timeline
	if t == nil {
		p.empty = either(s.watchOnly, "Events need the debugger, which another tool holds.", p.empty)
		return []pane{p}
	}
	lanes, w := t.threads, s.shownWindow()
	legend := join(styled(good, "▁▄▇"), styled(faint, " running  "))
	if s.byWorker {
		lanes, legend = t.workers, join(legend, styled(faint, "─ idle  "))
	} else {
		legend = join(legend, styled(accent, "░"), styled(faint, " runnable  ─ blocked  "), styled(alarm, "x"), styled(faint, " hung  "))
	}
	nameWidth := min(area.width/5, 22)
	cells := area.width - gutter - nameWidth - 1
	p.highlight = gutter + nameWidth // inverting a lane would change what its shapes say
	p.note = fmt.Sprintf("up to %.3fs, %s a column", w.to.Seconds(), duration((w.to-w.from)/time.Duration(cells)))
	p.note += either(s.window != window{}, ", held", "")
	p.head = []line{join(gap(nameWidth+1), axis(w.to-w.from, cells))}
	p.foot = []line{join(legend, styled(warning, "G"), styled(faint, " collection"))}
	p.count, p.row = len(lanes), func(i int) row {
		parts := make([]shares, cells)
		spread(parts, lanes[i].stretches, w)
		spread(parts, t.collections, w)
		l := join(styled(plain, lanes[i].Name).left(nameWidth), gap(1))
		for _, part := range parts {
			l = append(l, part.glyph())
		}
		return row{l, lanes[i].ID}
	}
	return []pane{p}
}

// axis counts back from the window's end, so that its labels differ at any zoom.
func axis(length time.Duration, cells int) (l line) {
	const step = 14
	for cell := 0; cell+step+2 <= cells; cell += step {
		l = join(l, styled(faint, "╷-"+duration(length*time.Duration(cells-cell)/time.Duration(cells))).left(step))
	}
	return join(l, styled(faint, "0╷").right(cells-l.width()))
}

func (s shares) glyph() span {
	switch {
	case s[blocked]+s[hung]+s[runnable]+s[running] == 0:
		return span{" ", plain}
	case s[hung] >= 0.5:
		return span{"x", alarm}
	case s[collecting] >= 0.25:
		return span{"G", warning}
	case s[runnable] >= 0.75:
		return span{"░", accent}
	case s[running] > 0:
		return span{string([]rune("▁▂▃▄▅▆▇")[min(int(s[running]*7), 6)]), good}
	case s[hung] > 0:
		return span{"x", alarm}
	case s[runnable] > s[blocked]:
		return span{"░", accent}
	}
	return span{"─", faint}
}
