package finding

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

const (
	tabWidth     = 8
	excerptWidth = 100 // the most terminal cells of a source line that are shown
	leadingWidth = 40  // of which a clipped line keeps this many before the caret
	ellipsis     = "..."
)

// excerpt is a source line ready for a terminal, and the cells of it to underline.
type excerpt struct {
	text          string
	offset, width int
}

// glyph is how one character is drawn.
type glyph struct {
	text  string
	cells int
}

func newExcerpt(p Place) excerpt {
	// No character further than this from the caret can show, however long the line.
	const reach = 4 * excerptWidth
	var before, after []glyph
	index, cell := 0, 0
	for _, r := range strings.TrimRight(p.Source, " \t") {
		if index++; index < p.Column-reach {
			continue
		}
		if index > p.Column+reach {
			break
		}
		g := draw(r)
		if r == '\t' {
			g.cells = tabWidth - cell%tabWidth
			g.text = strings.Repeat(" ", g.cells)
		}
		cell += g.cells
		if index < p.Column {
			before = append(before, g)
		} else {
			after = append(after, g)
		}
	}
	before, after, cut := clip(before, after)
	e := excerpt{offset: cells(before), width: max(cells(after[:marked(p, after)]), 1)}
	var text strings.Builder
	for _, g := range append(before, after...) {
		text.WriteString(g.text)
	}
	if cut {
		text.WriteString(ellipsis)
	}
	e.text = text.String()
	return e
}

// clip shortens the parts of a line before and from the caret to excerptWidth in all.
func clip(before, after []glyph) (left, right []glyph, cutRight bool) {
	if room := max(leadingWidth, excerptWidth-cells(after)); cells(before) > room {
		for used := cells(before); used > room; before = before[1:] {
			used -= before[0].cells
		}
		before = append([]glyph{{ellipsis, len(ellipsis)}}, before...)
	}
	room := excerptWidth + len(ellipsis) - cells(before)
	for i, g := range after {
		if room -= g.cells; room < 0 {
			return before, after[:i], true
		}
	}
	return before, after, false
}

// marked returns how many glyphs from the caret on are underlined. Of a span
// that leaves the line, only the first word is: its keyword, usually.
func marked(p Place, glyphs []glyph) int {
	if p.EndLine <= p.Line {
		return min(max(p.EndColumn-p.Column, 0), len(glyphs))
	}
	for i, g := range glyphs {
		if strings.HasPrefix(g.text, " ") {
			return i
		}
	}
	return len(glyphs)
}

func cells(glyphs []glyph) int {
	total := 0
	for _, g := range glyphs {
		total += g.cells
	}
	return total
}

func draw(r rune) glyph {
	switch kind := width.LookupRune(r).Kind(); {
	case !unicode.IsGraphic(r):
		text := escape(r)
		return glyph{text, len(text)}
	case unicode.In(r, unicode.Mn, unicode.Me):
		return glyph{string(r), 0}
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return glyph{string(r), 2}
	default:
		return glyph{string(r), 1}
	}
}

func escape(r rune) string {
	switch {
	case r == '\t':
		return `\t`
	case r == '\n':
		return `\n`
	case r == '\r':
		return `\r`
	case r <= unicode.MaxLatin1:
		return fmt.Sprintf(`\x%02x`, r)
	default:
		return fmt.Sprintf(`\u{%x}`, r)
	}
}

// Printable returns text with its control and invisible characters spelt out,
// so that a program's text cannot command the terminal that shows it.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(escape(r))
		}
	}
	return b.String()
}

// Width returns the number of terminal cells that Printable(text) takes.
func Width(text string) (total int) {
	for _, r := range text {
		total += draw(r).cells
	}
	return total
}

// PrintableLines is Printable for text that may have several lines.
func PrintableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n")
}
