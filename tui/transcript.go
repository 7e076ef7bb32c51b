package tui

import (
	"strings"
	"unicode/utf8"

	"github.com/oztools/oztools/runtime/debugger"
)

const (
	maxOutputLines = 10_000
	maxLineBytes   = 2000
)

// transcript is the end of the program's output.
type transcript struct {
	lines   []debugger.Output
	unended bool // the last line may go on
	dropped int
}

func (t *transcript) write(stream debugger.Stream, text string) {
	if last := len(t.lines) - 1; t.unended && t.lines[last].Stream == stream {
		text, t.lines = t.lines[last].Text+text, t.lines[:last]
	}
	for part := range strings.Lines(text) {
		part, ended := strings.CutSuffix(part, "\n")
		if t.unended = !ended; ended {
			part = strings.TrimSuffix(part, "\r")
		}
		for len(part) > maxLineBytes {
			cut := maxLineBytes
			for cut > maxLineBytes-utf8.UTFMax && !utf8.RuneStart(part[cut]) {
				cut--
			}
			t.lines, part = append(t.lines, debugger.Output{Stream: stream, Text: part[:cut]}), part[cut:]
		}
		t.lines = append(t.lines, debugger.Output{Stream: stream, Text: part})
	}
	if extra := len(t.lines) - maxOutputLines; extra > 0 {
		t.lines, t.dropped = t.lines[extra:], t.dropped+extra
	}
}
