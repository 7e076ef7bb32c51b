// Package finding defines the one form in which the checker and the runtime
// report a problem, and writes it as text and as JSON.
package finding

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/oztools/oztools/internal/syntax"
)

// Finding is one problem in a program.
type Finding struct {
	Kind     Kind     `json:"kind"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	Places   []Place  `json:"places"`         // the causes
	Related  []Place  `json:"related"`        // bystanders, declarations and callers
	Hint     string   `json:"hint,omitempty"` // what to try
}

// Kind names a class of problem.
type Kind string

// The kinds of finding.
const (
	Deadlock  Kind = "deadlock"
	Stuck     Kind = "stuck"
	Exception Kind = "exception"
	Race      Kind = "race"
	LockOrder Kind = "lock-order"
	Limit     Kind = "limit"

	Syntax             Kind = "syntax"
	Undefined          Kind = "undefined"
	Arity              Kind = "arity"
	NeverBound         Kind = "never-bound"
	WaitsOnItself      Kind = "waits-on-itself"
	BoundTwice         Kind = "bound-twice"
	LowercaseParameter Kind = "lowercase-parameter"
	WrongMode          Kind = "wrong-mode"
	Unused             Kind = "unused"
)

// Severity says how much a finding matters.
type Severity string

// The severities, gravest first.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Hint    Severity = "hint"
)

// Place is a position in a program. Lines and columns count from 1, columns in
// code points; a Line of 0 means that the position is unknown.
type Place struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Note   string `json:"note,omitempty"`

	// These let the place be drawn without reading its file.
	EndLine   int    `json:"-"`
	EndColumn int    `json:"-"` // one past the last character
	Source    string `json:"-"` // the text of Line
}

// At returns the place of a span.
func At(span syntax.Span, note string) Place {
	if span.File == nil {
		return Place{Note: note}
	}
	p := Place{File: span.File.Path, Note: note}
	p.Line, p.Column = span.File.Position(span.Start)
	p.EndLine, p.EndColumn = span.File.Position(span.End)
	p.Source = span.File.Line(p.Line)
	return p
}

// String returns `file:line:column`, or as much of it as is known.
func (p Place) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	default:
		return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
	}
}

// MarshalJSON writes absent places as empty lists, never as null.
func (f Finding) MarshalJSON() ([]byte, error) {
	type plain Finding
	f.Places, f.Related = orEmpty(f.Places), orEmpty(f.Related)
	return json.Marshal(plain(f))
}

// WriteJSON writes findings as the document `{"findings": [...]}`.
func WriteJSON(w io.Writer, fs []Finding) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(map[string][]Finding{"findings": orEmpty(fs)})
}

func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
