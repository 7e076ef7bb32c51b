package tui

import (
	"github.com/gdamore/tcell/v2"
	"github.com/rivo/uniseg"
)

type rect struct{ x, y, width, height int }

func (r rect) contains(x, y int) bool {
	return r.x <= x && x < r.x+r.width && r.y <= y && y < r.y+r.height
}

func (r rect) splitRows(rows int) (upper, lower rect) {
	rows = max(min(rows, r.height), 0)
	return rect{r.x, r.y, r.width, rows}, rect{r.x, r.y + rows, r.width, r.height - rows}
}

// splitColumns leaves an empty column between the parts.
func (r rect) splitColumns(columns int) (left, right rect) {
	return rect{r.x, r.y, columns, r.height}, rect{r.x + columns + 1, r.y, r.width - columns - 1, r.height}
}

// canvas draws lines on a screen.
type canvas struct {
	screen  tcell.Screen
	colored bool
}

func newCanvas(screen tcell.Screen) canvas {
	screen.Clear()
	screen.HideCursor()
	return canvas{screen, screen.Colors() >= 8}
}

// style keeps the terminal's own background, and uses mid tones, which show on both white and black.
func (c canvas) style(t tone) tcell.Style {
	style := tcell.StyleDefault.Bold(t == strong || t == alarm).Reverse(t == inverse)
	shades := [inverse + 1]struct{ of256, of8 int }{faint: {244, 0}, accent: {32, 6}, good: {29, 2}, warning: {166, 3}, alarm: {197, 1}}
	index := shades[t].of256
	if c.screen.Colors() < 256 {
		index = shades[t].of8
	}
	if index == 0 || !c.colored {
		return style
	}
	return style.Foreground(tcell.PaletteColor(index))
}

// put draws a line, clipped to a number of cells.
func (c canvas) put(x, y, cells int, l line) {
	for _, s := range l.clip(cells) {
		style := c.style(s.tone)
		for rest, state := s.text, -1; rest != ""; {
			var character string
			var width int
			if character, rest, width, state = uniseg.FirstGraphemeClusterInString(rest, state); width > 0 {
				c.screen.Put(x, y, character, style)
				x += width
			}
		}
	}
}

func (l line) inverted() (out line) {
	for _, s := range l {
		out = append(out, span{s.text, inverse})
	}
	return out
}
