package run

import (
	"io/fs"
	"maps"
	"slices"
	"sync"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/recording"
)

// sources remembers the files that a loader has read, the latest text of each.
type sources struct {
	mu      sync.Mutex
	paths   []string // absolute, in the order of first reading
	files   map[string]*syntax.File
	changed func()

	library  map[string]string
	recorded *recording.Recording // stands in for the disk
	copier   func(path, text string)
}

// libraryPrefix sets the library's files apart in a recording.
const libraryPrefix = "x-oz://library/"

func (s *sources) libraryText(path string, text []byte) []byte {
	path = libraryPrefix + path
	if s.recorded != nil {
		if recorded, kept := s.recorded.Sources[path]; kept {
			return []byte(recorded)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.library[path] = string(text); s.copier != nil {
		s.copier(path, string(text))
	}
	return text
}

// copyTo passes on each text that has been read, and then each as it is read.
func (s *sources) copyTo(copier func(path, text string)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.copier = copier; copier == nil {
		return
	}
	for _, path := range s.paths {
		copier(path, s.files[path].Text)
	}
	for _, path := range slices.Sorted(maps.Keys(s.library)) {
		copier(path, s.library[path])
	}
}

// first returns the path of the main file, as it was given.
func (s *sources) first() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.paths) == 0 {
		return ""
	}
	return s.files[s.paths[0]].Path
}

func (s *sources) fetch(path string) (file *syntax.File, absolute string, err error) {
	if s.recorded == nil {
		file, err = syntax.ReadFile(path)
		return file, live.Absolute(path), err
	}
	absolute = within(s.recorded.Dir, path)
	if text, kept := s.recorded.Sources[absolute]; kept {
		return syntax.NewFile(path, []byte(text)), absolute, nil
	}
	return nil, absolute, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
}

func (s *sources) read(path string) (*syntax.File, error) {
	file, path, err := s.fetch(path)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	earlier, changed := s.files[path], s.changed
	if s.files[path] = file; earlier == nil {
		s.paths = append(s.paths, path)
	}
	if s.copier != nil {
		s.copier(path, file.Text)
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
