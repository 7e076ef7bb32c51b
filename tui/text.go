package tui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rivo/uniseg"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/tracer"
)

// tone is the part that text plays. The canvas gives it a style.
type tone int

const (
	plain tone = iota
	strong
	faint
	accent
	good
	warning
	alarm
	inverse
)

type span struct {
	text string
	tone tone
}

// line is text that is safe to draw.
type line []span

// styled is the one way in for text, so nothing that a program says can reach the terminal as a control sequence.
func styled(t tone, text string) line {
	return line{{finding.Printable(strings.ReplaceAll(text, "\t", "    ")), t}}
}

func join(parts ...line) line { return slices.Concat(parts...) }

func gap(cells int) line { return line{{text: strings.Repeat(" ", max(cells, 0))}} }

func (l line) width() (cells int) {
	for _, s := range l {
		cells += uniseg.StringWidth(s.text)
	}
	return cells
}

// split cuts a line after at most the given number of cells, never inside a character.
func (l line) split(cells int) (head, tail line) {
	for i, s := range l {
		for rest, state := s.text, -1; rest != ""; {
			_, next, width, nextState := uniseg.FirstGraphemeClusterInString(rest, state)
			if cells -= width; cells < 0 {
				return join(l[:i], line{{s.text[:len(s.text)-len(rest)], s.tone}}), join(line{{rest, s.tone}}, l[i+1:])
			}
			rest, state = next, nextState
		}
	}
	return l, nil
}

// clip marks with an ellipsis where it cuts.
func (l line) clip(cells int) line {
	head, tail := l.split(cells)
	if tail == nil || cells < 1 {
		return head
	}
	head, _ = head.split(cells - 1)
	return join(head, line{{"…", tail[0].tone}})
}

func (l line) left(cells int) line {
	l = l.clip(cells)
	return join(l, gap(cells-l.width()))
}

func (l line) right(cells int) line {
	l = l.clip(cells)
	return join(gap(cells-l.width()), l)
}

// wrap breaks a line after a space or a list's bar where it can, and indents all but the first part.
func (l line) wrap(cells, indent int) (lines []line) {
	const narrowest = 4
	cells = max(cells, indent+narrowest)
	for margin := 0; ; margin = indent {
		head, tail := l.split(cells - margin)
		if tail == nil || head.width() == 0 {
			return append(lines, join(gap(margin), l))
		}
		last := &head[len(head)-1]
		if at := strings.LastIndexAny(last.text, " |"); at > 0 {
			tail[0].text, last.text = last.text[at+1:]+tail[0].text, last.text[:at+1]
		}
		lines, l = append(lines, join(gap(margin), head)), tail
	}
}

func number(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return number(n) + " " + noun
}

// scaled gives two or three significant digits.
func scaled(value float64, unit string) string {
	if value < 9.95 {
		return fmt.Sprintf("%.1f%s", value, unit)
	}
	return fmt.Sprintf("%.0f%s", value, unit)
}

func size(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprintf("%dB", bytes)
	}
	value, units := float64(bytes)/1024, "KMGTPE"
	for ; value >= 999.5; value /= 1024 {
		units = units[1:]
	}
	return scaled(value, units[:1]+"B")
}

func duration(d time.Duration) string {
	switch {
	case d <= 0:
		return "0"
	case d < time.Microsecond:
		return "<1µs"
	case d < time.Millisecond:
		return fmt.Sprintf("%dµs", d.Microseconds())
	case d < time.Second:
		return scaled(d.Seconds()*1000, "ms")
	case d < time.Minute:
		return scaled(d.Seconds(), "s")
	case d < time.Hour:
		return fmt.Sprintf("%dm%02ds", int(d.Minutes()), int(d.Seconds())%60)
	}
	return fmt.Sprintf("%dh%02dm", int(d.Hours()), int(d.Minutes())%60)
}

func position(p tracer.Place) string {
	if p.Line == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", filepath.Base(p.File), p.Line)
}

// shortPosition gives up the end of the file's name rather than the line number.
func shortPosition(p tracer.Place, cells int) line {
	if p.Line == 0 {
		return nil
	}
	suffix := styled(faint, ":"+strconv.Itoa(p.Line))
	return join(styled(faint, filepath.Base(p.File)).clip(cells-suffix.width()), suffix)
}

// stateMark gives each state a shape of its own, so that none depends on colour.
func stateMark(state tracer.State) (mark string, t tone) {
	switch state {
	case tracer.Running:
		return "●", good
	case tracer.Runnable:
		return "○", good
	case tracer.Waiting:
		return "◇", accent
	case tracer.Deadlocked:
		return "✗", alarm
	case tracer.Stuck:
		return "!", warning
	}
	return "·", faint
}

func stateLabel(state tracer.State) line {
	mark, t := stateMark(state)
	return styled(t, mark+" "+string(state))
}

// bar draws a share from 0 to 1.
func bar(share float64, cells int, t tone) line {
	cells = max(cells, 0)
	full := min(max(int(share*float64(cells)+0.5), 0), cells)
	return line{{strings.Repeat("■", full), t}, {strings.Repeat("·", cells-full), faint}}
}

// chart spreads the last values over a number of columns, top row first, and returns the value of a full column.
func chart(values []int64, cells, rows int, t tone) (lines []line, peak int64) {
	values = values[len(values)-min(max(cells, 0), len(values)):]
	for _, v := range values {
		peak = max(peak, v)
	}
	blocks := []rune(" ▁▂▃▄▅▆▇█")
	for row := rows - 1; row >= 0; row-- {
		columns := make([]rune, min(len(values)*cells, cells))
		for i := range columns {
			v := values[i*len(values)/cells]
			eighths := int((v*int64(8*rows) + peak - 1) / max(peak, 1))
			if columns[i] = blocks[min(max(eighths-8*row, 0), 8)]; row == 0 && v <= 0 {
				columns[i] = '_'
			}
		}
		lines = append(lines, line{{string(columns), t}}.right(cells))
	}
	return lines, peak
}
