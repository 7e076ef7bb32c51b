package syntax

import (
	"fmt"
	"slices"
)

// The limits on source text. Past one, parsing stops with an [Error] of cause [TooLarge].
const (
	// MaxSize is the most bytes in a file, with all that it inserts.
	MaxSize = 16 << 20
	// MaxDepth is the deepest nesting of phrases. Each operator of a chain such
	// as A+B+C and each `elseif` is a level; lists, `|` and `#` are flat.
	MaxDepth = 4000
	// MaxInserts is the most files that one unit may insert.
	MaxInserts = 4000
)

// maxErrors is the most errors reported for one unit.
const maxErrors = 100

// Error is a fault in the source text.
type Error struct {
	Span
	Message string
	Note    string // a few words to show at the span; may be empty
	Hint    string // what to try; may be empty
	Cause   Cause

	// Expected is where the Closer of an [Unclosed] construct probably belongs.
	Expected Span
	Closer   string

	// Incomplete says that the text is right so far and more input could complete it.
	Incomplete bool
}

// Cause classifies an [Error].
type Cause int

// The causes of an error.
const (
	Malformed Cause = iota // text that the grammar does not allow
	Unclosed               // a construct without its `end` or closing bracket
	Unopened               // an `end` or closing bracket that closes nothing
	BadInsert              // an \insert that was not carried out, so declarations may be missing
	TooLarge               // a limit was passed, so the tree is cut short
)

// String returns the message with its position.
func (e *Error) String() string {
	line, column := e.File.Position(e.Start)
	return fmt.Sprintf("%s:%d:%d: %s", e.File.Path, line, column, e.Message)
}

// Incomplete reports whether the unit has errors that more input could remove.
func (u *Unit) Incomplete() bool {
	return len(u.Errors) > 0 && u.Errors[0].Incomplete
}

// tidyErrors keeps one error per line, since a second is nearly always a
// consequence of the first, and orders them. Earlier entries of errs win.
func tidyErrors(errs []*Error, files []*File) []*Error {
	type fileLine struct {
		path string
		line int
	}
	seen := map[fileLine]bool{}
	errs = slices.DeleteFunc(errs, func(e *Error) bool {
		key := fileLine{e.File.Path, e.File.LineOf(e.Start)}
		repeated := seen[key] && e.Cause != TooLarge
		seen[key] = true
		return repeated
	})
	slices.SortStableFunc(errs, func(a, b *Error) int {
		if a.File != b.File {
			return slices.Index(files, a.File) - slices.Index(files, b.File)
		}
		return int(a.Start - b.Start)
	})
	return errs[:min(len(errs), maxErrors)]
}
