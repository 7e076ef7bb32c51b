package check

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// silencer begins a comment that names the kinds of warning to leave out, as in
// `% ozls:ignore never-bound`. Any other words in it are for the reader.
const silencer = "ozls:ignore"

// withoutSilenced drops the warnings that have a place on a line with a silencing comment,
// or on the line after one that stands alone.
func withoutSilenced(u *syntax.Unit, problems []Problem) []Problem {
	type silence struct {
		file string
		line int
		kind finding.Kind
	}
	silenced := map[silence]bool{}
	for _, comment := range u.Comments {
		kinds, ok := strings.CutPrefix(strings.TrimLeft(comment.Text(), "%/* \t"), silencer)
		if !ok {
			continue
		}
		line := comment.File.LineOf(comment.Start)
		if strings.TrimSpace(comment.File.Line(line)) == strings.TrimSpace(comment.Text()) {
			line++
		}
		for _, kind := range strings.FieldsFunc(kinds, func(c rune) bool { return strings.ContainsRune(" \t\r\n,:*/", c) }) {
			silenced[silence{comment.File.Path, line, finding.Kind(kind)}] = true
		}
	}
	return slices.DeleteFunc(problems, func(p Problem) bool {
		return slices.ContainsFunc(p.Places, func(at finding.Place) bool { return silenced[silence{at.File, at.Line, p.Kind}] })
	})
}
