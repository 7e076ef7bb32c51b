package workspace

import (
	"slices"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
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
	if problems, ok := s.problems.Load(u); ok {
		return problems.([]check.Problem)
	}
	problems := check.Merge(u.Tree, u.problems(), u.imports().Warnings(s.Load))
	s.problems.Store(u, problems)
	return problems
}

// Load is the snapshot's [check.Loader].
func (s *Snapshot) Load(path string) *syntax.Unit {
	if f := s.FileAt(path); f != nil {
		return s.ownUnit(f).Tree
	}
	return nil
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
