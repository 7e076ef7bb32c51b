package workspace

import (
	"slices"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
)

// Problems returns what the checker finds in a file, in the scope of each file that
// inserts it. The editor and `ozls check` both report just this.
func (s *Snapshot) Problems(f *File) (problems []check.Problem) {
	type identity struct {
		place   finding.Place
		message string
	}
	seen := map[identity]bool{}
	for _, u := range s.UnitsOf(f) {
		for _, p := range s.unitProblems(u) {
			if key := (identity{p.Places[0], p.Message}); key.place.File == f.Path && !seen[key] {
				seen[key] = true
				problems = append(problems, p)
			}
		}
	}
	return problems
}

func (s *Snapshot) unitProblems(u *Unit) []check.Problem {
	return DeriveLinked(s, u, func(load check.Loader) []check.Problem { return check.Problems(u.Tree, u.Info, load) })
}

// CheckedFiles returns Files, and then the files from elsewhere that those insert.
func (s *Snapshot) CheckedFiles() []*File {
	var outside []*File
	for f := range s.includers() {
		if s.buffers[f.Path] == nil && s.disk[f.Path] == nil {
			outside = append(outside, f)
		}
	}
	slices.SortFunc(outside, byPath)
	return slices.Concat(s.Files(), outside)
}
