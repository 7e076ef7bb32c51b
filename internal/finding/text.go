package finding

import (
	"io"
	"strconv"
	"strings"
)

// style is the parameter of an ANSI "select graphic rendition" sequence.
type style string

const (
	bold   style = "1"
	red    style = "1;31"
	green  style = "1;32"
	yellow style = "1;33"
	blue   style = "1;34"
	cyan   style = "1;36"
)

func (s Severity) style() style {
	switch s {
	case Warning:
		return yellow
	case Hint:
		return cyan
	default:
		return red
	}
}

// WriteText writes a finding for people to read, in one call of w.Write:
//
//	bank.oz:12:7: error: Teller#2 and Teller#3 wait for each other
//	   |
//	12 |       lock To then
//	   |       ^^^^ Teller#2 holds From and waits for To
//	   |            Teller#3 holds From and waits for To
//	   |
//	   = bank.oz:30:1: main waits for Done, behind Teller#2
//	   = hint: take the two locks in the same order everywhere
func WriteText(w io.Writer, f Finding, color bool) error {
	p := &printer{color: color, accent: f.Severity.style(), gutter: 2}
	for _, place := range f.Places {
		p.gutter = max(p.gutter, len(strconv.Itoa(place.Line)))
	}
	p.header(f)
	for rest := f.Places; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].String() == rest[0].String() {
			n++
		}
		p.places(rest[:n], len(rest) == len(f.Places))
		rest = rest[n:]
	}
	if p.inExcerpt && (len(f.Related) > 0 || f.Hint != "") {
		p.row("", "|", "")
	}
	for _, place := range f.Related {
		p.compact(place)
	}
	if f.Hint != "" {
		p.remark(p.paint(green, "hint:")+" ", f.Hint)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

type printer struct {
	strings.Builder
	color     bool
	accent    style
	gutter    int  // the width of the line numbers
	inExcerpt bool // the last row belongs to a source excerpt
}

func (p *printer) paint(s style, text string) string {
	if !p.color || text == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

// row writes one line: a line number, a mark that rules it off, and text.
func (p *printer) row(number, mark, text string) {
	margin := strings.Repeat(" ", p.gutter-len(number)) + p.paint(blue, number+" "+mark)
	p.WriteString(strings.TrimRight(margin+" "+text, " ") + "\n")
}

func (p *printer) header(f Finding) {
	if len(f.Places) > 0 && f.Places[0].String() != "" {
		p.WriteString(p.paint(bold, Printable(f.Places[0].String())+":") + " ")
	}
	lines := printableLines(f.Message)
	p.WriteString(p.paint(p.accent, Printable(string(f.Severity))+":") + " " + p.paint(bold, lines[0]) + "\n")
	for _, line := range lines[1:] {
		p.row("", " ", line)
	}
}

// places writes places that share a position. The header has named that of the first group.
func (p *printer) places(group []Place, first bool) {
	at := group[0]
	if at.Source == "" {
		for _, place := range group {
			if place.Note != "" || !first {
				p.compact(place)
			}
		}
		return
	}
	p.row("", "|", "")
	if !first {
		p.row("", ">", Printable(at.String()))
	}
	e := newExcerpt(at)
	p.row(strconv.Itoa(at.Line), "|", e.text)
	var notes []string
	for _, place := range group {
		if place.Note != "" {
			notes = append(notes, printableLines(place.Note)...)
		}
	}
	if len(notes) == 0 {
		notes = []string{""}
	}
	indent, carets := strings.Repeat(" ", e.offset), strings.Repeat("^", e.width)
	p.row("", "|", indent+p.paint(p.accent, strings.TrimRight(carets+" "+notes[0], " ")))
	for _, note := range notes[1:] {
		p.row("", "|", indent+strings.Repeat(" ", e.width+1)+p.paint(p.accent, note))
	}
	p.inExcerpt = true
}

// compact writes a place without its source line.
func (p *printer) compact(place Place) {
	position := Printable(place.String())
	if position != "" && place.Note != "" {
		position += ": "
	}
	p.remark(position, place.Note)
}

func (p *printer) remark(prefix, text string) {
	lines := printableLines(text)
	p.row("", "=", prefix+lines[0])
	for _, line := range lines[1:] {
		p.row("", " ", line)
	}
	p.inExcerpt = false
}

// printableLines splits text at its line ends, so that the caller can indent
// every line and none can pass for the header of another finding.
func printableLines(text string) []string {
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	return lines
}
