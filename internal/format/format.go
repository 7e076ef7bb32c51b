// Package format indents Oz source text.
//
// It changes only the space at the start and at the end of lines. A line's
// indentation follows from the tokens before it, not from the tree, so the same
// rules serve code that is still being typed and text that an \ifdef hides.
package format

import (
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// Edit replaces the bytes from Start to End of a file's Text. The edits of one
// result are in order and do not overlap.
type Edit struct {
	Start, End int32
	Text       string
}

// SyntaxError is the reason why a file is left alone.
type SyntaxError struct {
	Errors []*syntax.Error // at least one
}

func (e *SyntaxError) Error() string { return e.Errors[0].String() }

// Source returns the edits that format a file, or a [*SyntaxError].
func Source(file *syntax.File) ([]Edit, error) {
	return Range(file, 0, int32(len(file.Text)))
}

// Range is like [Source] for the lines that hold the bytes from start to end.
// They are indented to fit the lines above as those stand.
func Range(file *syntax.File, start, end int32) ([]Edit, error) {
	if err := checkSyntax(file); err != nil {
		return nil, err
	}
	p := newPrinter(file, start, max(start, end-1))
	return p.run(), nil
}

// checkSyntax reads inserted files only if the file makes no sense without
// them, since their absence or their errors are no fault of its own.
func checkSyntax(file *syntax.File) error {
	empty := func(string) (*syntax.File, error) { return &syntax.File{}, nil }
	unit := syntax.Parse(file, syntax.Options{ReadFile: empty})
	if len(unit.Errors) > 0 && len(unit.Inserted) > 0 {
		unit = syntax.Parse(file, syntax.Options{})
	}
	if len(unit.Errors) > 0 {
		return &SyntaxError{unit.Errors}
	}
	return nil
}

// OnType returns the edits to make when the character before the cursor has
// just been typed. The file need not parse.
//
// A line break indents the line that it ends and the one that it begins. Any
// other character matters only if it completes the first token of its line and
// that token is aligned, as `end` is, or was until then, as with `endless`.
func OnType(file *syntax.File, cursor int32) []Edit {
	cursor = min(max(cursor, 0), int32(len(file.Text)))
	first := lineStart(file.Text, cursor)
	typed := strings.TrimLeft(file.Text[first:cursor], blanks)
	switch {
	case typed == "":
		above := strings.TrimSuffix(strings.TrimSuffix(file.Text[:first], "\n"), "\r")
		first = int32(len(above))
	case !isAligned(typed) && !isAligned(typed[:len(typed)-1]):
		return nil
	}
	p := newPrinter(file, first, cursor)
	p.typing = true
	return p.run()
}

// Apply returns text with the edits made.
func Apply(text string, edits []Edit) string {
	var out strings.Builder
	out.Grow(len(text))
	var done int32
	for _, e := range edits {
		out.WriteString(text[done:e.Start])
		out.WriteString(e.Text)
		done = e.End
	}
	out.WriteString(text[done:])
	return out.String()
}
