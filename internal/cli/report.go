// Package cli holds what the commands have in common: flag types, and the writing of findings.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/oztools/oztools/internal/finding"
)

// Color reports whether text for a stream may be coloured.
func Color(stream *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(stream.Fd()))
}

// Report writes findings as text, and perhaps to a JSON file.
type Report struct {
	// Text is where findings are written as text: at first, the stream.
	Text io.Writer

	color   bool
	file    *os.File
	printed bool
}

// NewReport opens the JSON file, if path is not empty, so that a bad path is found before any work is done.
func NewReport(stream *os.File, path string, inputs ...string) (*Report, error) {
	r := &Report{Text: stream, color: Color(stream)}
	if path == "" {
		return r, nil
	}
	var err error
	r.file, err = CreateOutput("--findings", path, inputs...)
	return r, err
}

// CreateOutput creates the file that a flag names. It refuses to overwrite an input or any Oz source.
func CreateOutput(flag, path string, inputs ...string) (*os.File, error) {
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		isInput := strings.HasSuffix(path, ".oz")
		for _, input := range inputs {
			info, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(existing, info)
		}
		if isInput {
			what := "the input"
			if strings.HasSuffix(path, ".oz") {
				what = "the program"
			}
			return nil, fmt.Errorf("%s would overwrite %s %s; name another file", flag, what, path)
		}
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return file, nil
}

// Print writes one finding as text.
func (r *Report) Print(f finding.Finding) {
	// If the stream of errors fails, there is nowhere left to say so.
	if r.printed {
		_, _ = fmt.Fprintln(r.Text)
	}
	r.printed = true
	_ = finding.WriteText(r.Text, f, r.color)
}

// Save writes the JSON file, if there is one.
func (r *Report) Save(findings []finding.Finding) error {
	if r.file == nil {
		return nil
	}
	if err := errors.Join(finding.WriteJSON(r.file, findings), r.file.Close()); err != nil {
		return fmt.Errorf("--findings: %w", err)
	}
	return nil
}
