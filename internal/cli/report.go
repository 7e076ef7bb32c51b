package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/oztools/oztools/internal/finding"
)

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
