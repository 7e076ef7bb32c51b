package tui

import (
	"cmp"
	"fmt"
	"strings"
)

type paneID int

const (
	threadsPane paneID = iota
	locksPane
	awaitedPane
	coordinationPane
	portsPane
	problemsPane
	storyPane
	lanesPane
	chartsPane
	linesPane
	allocatorsPane
	outputPane
	browsedPane
	summaryPane
	sourcePane
	stackPane
	variablesPane
	eventsPane
	helpPane
	paneCount
)

// pane is a list in a part of the screen. Every view is some panes, so all scroll and select alike.
type pane struct {
	id          paneID
	area        rect
	title, note string
	head, foot  []line // stay in place
	count       int
	row         func(i int) row // is called only for rows in sight
	empty       string
	kind        paneKind
	// highlight, unless 0, is how many cells of the selected row are inverted.
	highlight int
}

type paneKind int

const (
	selecting paneKind = iota // has a cursor
	scrolling                 // is only read
	fixed                     // takes no focus
)

type row struct {
	line   line
	thread uint64 // what Enter opens
}

// gutter is the room for the cursor's mark.
const gutter = 2

func (p pane) withRows(rows []row) pane {
	p.count, p.row = len(rows), func(i int) row { return rows[i] }
	return p
}

func textRows(lines []line) (rows []row) {
	for _, l := range lines {
		rows = append(rows, row{line: l})
	}
	return rows
}

// body is where the rows go.
func (p pane) body() rect {
	above := len(p.head)
	if p.title != "" {
		above++
	}
	_, r := p.area.splitRows(above)
	r.height = max(r.height-len(p.foot), 0)
	return r
}

// cursor is the user's place in a pane.
type cursor struct {
	at, top, left int
	atEnd         bool // it follows new rows
	centre        bool // the next drawing puts it in the middle
	moved         bool
}

// settle brings the cursor within a pane's rows, and into sight.
func (c *cursor) settle(p pane) {
	height := p.body().height
	lastTop := max(p.count-height, 0)
	if p.kind != selecting {
		if c.top = max(min(c.top, lastTop), 0); c.atEnd {
			c.top = lastTop
		}
		return
	}
	if c.at = max(min(c.at, p.count-1), 0); c.centre {
		c.top, c.centre = c.at-height/2, false
	}
	c.top = max(min(c.top, c.at, lastTop), c.at-max(height, 1)+1, 0)
}

func (c *cursor) move(p pane, rows int) {
	if c.moved = true; p.kind == selecting {
		c.at += rows
	} else {
		c.top += rows
		c.atEnd = p.id == outputPane && c.top >= p.count-p.body().height
	}
	c.settle(p)
}

func (c canvas) pane(p pane, at *cursor, focused bool) {
	at.settle(p)
	area, body := p.area, p.body()
	if area.height == 0 {
		return
	}
	if p.title != "" {
		c.put(area.x, area.y, area.width, p.rule(at, focused))
	}
	for i, l := range p.head {
		c.put(area.x+gutter, body.y-len(p.head)+i, area.width-gutter, l)
	}
	for i, l := range p.foot {
		c.put(area.x+gutter, body.y+body.height+i, area.width-gutter, l)
	}
	if p.count == 0 {
		lines := styled(faint, p.empty).wrap(body.width-gutter, 0)
		for i, l := range lines[:min(len(lines), body.height)] {
			c.put(body.x+gutter, body.y+i, body.width-gutter, l)
		}
	}
	for i := at.top; i < min(p.count, at.top+body.height); i++ {
		_, text := p.row(i).line.split(at.left)
		l := join(gap(gutter), text)
		if p.kind == selecting && i == at.at {
			if focused {
				start, rest := join(styled(plain, "› "), text).left(body.width).split(cmp.Or(p.highlight, body.width))
				l = join(start.inverted(), rest)
			} else if p.id == stackPane || p.id == problemsPane {
				l = join(styled(accent, "› "), text) // other panes show this row's insides
			}
		}
		c.put(body.x, body.y+i-at.top, body.width, l)
	}
}

// rule is a pane's title, on a heavier line if it has the focus.
func (p pane) rule(at *cursor, focused bool) line {
	stroke, t := "─", faint
	if focused {
		stroke, t = "━", accent
	}
	title := join(styled(t, stroke+" "), styled(strong, p.title+" "))
	if p.note != "" {
		title = join(title, styled(faint, p.note+" "))
	}
	var extent line
	if height := p.body().height; p.count > height {
		extent = join(styled(faint, fmt.Sprintf(" %s-%s of %s ", number(at.top+1), number(at.top+height), number(p.count))), styled(t, stroke))
	}
	title = title.clip(p.area.width - extent.width())
	return join(title, styled(t, strings.Repeat(stroke, max(p.area.width-title.width()-extent.width(), 0))), extent)
}

// columns lays cells out side by side. A negative width aligns to the right, and 0 leaves the cell out.
type columns []int

func (widths columns) row(cells ...line) (l line) {
	for i, width := range widths {
		if width > 0 {
			l = join(l, cells[i].left(width), gap(1))
		} else if width < 0 {
			l = join(l, cells[i].right(-width), gap(1))
		}
	}
	return l[:max(len(l)-1, 0)]
}

func (widths columns) head(names ...string) []line {
	cells := make([]line, len(names))
	for i, name := range names {
		cells[i] = styled(faint, name)
	}
	return []line{widths.row(cells...)}
}

// stretch gives the third column, where every table has its text, all the room that the others leave in an area.
func (widths columns) stretch(area rect) columns {
	const column = 2
	room := area.width - gutter
	for i, width := range widths {
		if i != column && width != 0 {
			room -= max(width, -width) + 1
		}
	}
	widths[column] = max(room, 1)
	return widths
}
