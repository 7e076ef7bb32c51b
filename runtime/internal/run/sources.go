package run

import (
	"slices"
	"sync"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/syntax"
)

// sources remembers the files that a loader has read, the latest text of each.
type sources struct {
	mu      sync.Mutex
	paths   []string // absolute, in the order of first reading
	files   map[string]*syntax.File
	changed func()
}

func (s *sources) read(path string) (*syntax.File, error) {
	file, err := syntax.ReadFile(path)
	if err != nil {
		return nil, err
	}
	path = live.Absolute(path)
	s.mu.Lock()
	earlier, changed := s.files[path], s.changed
	if s.files[path] = file; earlier == nil {
		s.paths = append(s.paths, path)
	}
	s.mu.Unlock()
	if changed != nil && (earlier == nil || earlier.Text != file.Text) {
		changed()
	}
	return file, nil
}

func (s *sources) onChange(changed func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed = changed
}

func (s *sources) list() []live.Source {
	s.mu.Lock()
	defer s.mu.Unlock()
	list := make([]live.Source, len(s.paths))
	for i, path := range s.paths {
		list[i] = live.NewSource(path, s.files[path].Text)
	}
	return list
}

// outdated reports whether a finding is about other text than a file now has, as
// when a session has loaded it again after an edit.
func (s *sources) outdated(f finding.Finding) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(slices.Concat(f.Places, f.Related), func(p finding.Place) bool {
		file := s.files[live.Absolute(p.File)]
		return file != nil && p.Source != "" && file.Line(p.Line) != p.Source
	})
}
