// Package syntaxtest runs tests that are Oz programs with their expected errors marked.
//
// A test file holds programs separated by lines of `---`. A comment
// `%! PATTERN` says that its line has exactly one error, whose description
// matches the regular expression. Every other line has none.
package syntaxtest

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
)

// Report is an error that the code under test found.
type Report struct {
	Line        int
	Description string
}

// Program is one program of a test file. Its lines count as in that file.
type Program struct {
	*syntax.File
	FirstLine int
}

// Programs returns the programs of the files that match a glob pattern.
func Programs(tb testing.TB, pattern string) []Program {
	tb.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no files match %s: %v", pattern, err)
	}
	var programs []Program
	for _, path := range paths {
		f, err := syntax.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		line := 1
		for text := range strings.SplitSeq(strings.ReplaceAll(f.Text, "\r\n", "\n"), "\n---\n") {
			programs = append(programs, Program{syntax.NewFileAt(path, text, line), line})
			line += strings.Count(text, "\n") + 2
		}
	}
	return programs
}

// Run compares the reports of analyse with the marks, for each program of the matching files.
func Run(t *testing.T, pattern string, analyse func(*syntax.File) []Report) {
	t.Helper()
	for _, p := range Programs(t, pattern) {
		t.Run(fmt.Sprintf("%s:%d", filepath.Base(p.Path), p.FirstLine), func(t *testing.T) {
			marks := p.marks()
			for _, r := range analyse(p.File) {
				switch mark := marks[r.Line]; {
				case mark == nil:
					t.Errorf("%s:%d: unexpected error: %s", p.Path, r.Line, r.Description)
				case !mark.MatchString(r.Description):
					t.Errorf("%s:%d: error %q does not match %q", p.Path, r.Line, r.Description, mark)
				}
				delete(marks, r.Line)
			}
			for line, mark := range marks {
				t.Errorf("%s:%d: missing error: %s", p.Path, line, mark)
			}
		})
	}
}

func (p Program) marks() map[int]*regexp.Regexp {
	marks := map[int]*regexp.Regexp{}
	for i, line := range strings.Split(p.Text, "\n") {
		if _, pattern, ok := strings.Cut(line, "%! "); ok {
			marks[p.FirstLine+i] = regexp.MustCompile(pattern)
		}
	}
	return marks
}
