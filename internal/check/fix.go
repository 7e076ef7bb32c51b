package check

import (
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// Problem is a finding, with the ways to mend it.
type Problem struct {
	finding.Finding
	fixes func(Loader) []Fix
}

// Fixes returns the ways to mend the problem, likeliest first. They are worked out on demand.
func (p Problem) Fixes(load Loader) []Fix {
	if p.fixes == nil {
		return nil
	}
	return p.fixes(load)
}

// Fix is one way to mend a problem. Its edits do not overlap.
type Fix struct {
	Title string
	Edits []Edit
}

// Edit replaces a span, which may be empty, with a text.
type Edit struct {
	syntax.Span
	NewText string
}

const indentStep = "   "

func insertAt(f *syntax.File, offset int32, text string) Edit {
	return Edit{syntax.Span{File: f, Start: offset, End: offset}, text}
}

func respell(name string, spans ...syntax.Span) Fix {
	fix := Fix{Title: "Change to `" + name + "`"}
	for _, span := range spans {
		fix.Edits = append(fix.Edits, Edit{span, name})
	}
	return fix
}

// addCloser closes a construct: on a line of its own, if that is how the construct is laid out.
func addCloser(e *syntax.Error) []Fix {
	if e.Closer == "" || e.Expected.File == nil {
		return nil
	}
	f, at := e.Expected.File, e.Expected.Start
	edit := insertAt(f, at, e.Closer)
	if e.Closer == "end" {
		edit = insertAt(f, at, " end")
		if f != e.File || f.LineOf(at) != f.LineOf(e.Start) {
			edit = onNextLine(f, at, indentation(e.Span), "end")
		}
	}
	return []Fix{{"Add the missing `" + e.Closer + "`", []Edit{edit}}}
}

// onNextLine puts text on a new line after an offset, and after the comment that follows
// it. If code follows the offset instead, the text goes between the two on the same line.
func onNextLine(f *syntax.File, offset int32, indent, text string) Edit {
	rest := f.Text[offset:]
	if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
		rest = rest[:end]
	}
	if code := strings.TrimSpace(rest); code != "" && code[0] != '%' {
		return insertAt(f, offset, " "+strings.Join(strings.Fields(text), " "))
	}
	return insertAt(f, offset+int32(len(rest)), strings.ReplaceAll("\n"+text, "\n", lineEnd(f)+indent))
}

// before puts text in front of a phrase: on a line of its own, if the phrase begins one.
func before(phrase syntax.Span, text string) Edit {
	if startsLine(phrase) {
		return insertAt(phrase.File, phrase.Start, text+lineEnd(phrase.File)+indentation(phrase))
	}
	return insertAt(phrase.File, phrase.Start, text+" ")
}

func textBefore(s syntax.Span) string {
	text := s.File.Text[:s.Start]
	return text[strings.LastIndexAny(text, "\r\n")+1:]
}

func startsLine(s syntax.Span) bool { return textBefore(s) == indentation(s) }

// indentation returns the white space that begins the line on which a span starts.
func indentation(s syntax.Span) string {
	text := textBefore(s)
	return text[:len(text)-len(strings.TrimLeft(text, " \t"))]
}

// lineEnd returns the line end that a file uses.
func lineEnd(f *syntax.File) string {
	switch at := strings.IndexAny(f.Text, "\r\n"); {
	case at < 0:
		return "\n"
	case strings.HasPrefix(f.Text[at:], "\r\n"):
		return "\r\n"
	default:
		return f.Text[at : at+1]
	}
}
