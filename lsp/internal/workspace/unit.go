package workspace

import (
	"slices"
	"sync"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Unit is a parsed and resolved file, with the files that it inserts. Its spans
// point into the Source of the snapshot's files.
type Unit struct {
	Root *File
	Tree *syntax.Unit
	Info *resolve.Info

	// inputs has each path that the parser asked for, and the answer, nil included.
	// The unit holds in every snapshot that gives the same answers.
	inputs  map[string]*File
	derived sync.Map
}

// Unit returns the unit in which a file is understood: its own or, if it is inserted,
// that of the first file that inserts it.
func (s *Snapshot) Unit(f *File) *Unit {
	if includers := s.includers()[f]; len(includers) > 0 {
		return s.ownUnit(includers[0])
	}
	return s.ownUnit(f)
}

// UnitsOf returns every unit that a file is part of, beginning with that of [Snapshot.Unit].
func (s *Snapshot) UnitsOf(f *File) []*Unit {
	var units []*Unit
	for _, includer := range s.includers()[f] {
		units = append(units, s.ownUnit(includer))
	}
	if units == nil {
		return []*Unit{s.ownUnit(f)}
	}
	return units
}

// Units returns the unit of each of the workspace's files that no other inserts.
func (s *Snapshot) Units() []*Unit {
	var units []*Unit
	for _, f := range s.Files() {
		if len(s.includers()[f]) == 0 {
			units = append(units, s.ownUnit(f))
		}
	}
	return units
}

func (s *Snapshot) ownUnit(f *File) *Unit {
	f.mu.Lock()
	defer f.mu.Unlock()
	if u, ok := s.units.Load(f); ok {
		return u.(*Unit)
	}
	if f.unit == nil || !s.holds(f.unit) {
		f.unit = s.analyse(f)
	}
	s.units.Store(f, f.unit)
	return f.unit
}

func (s *Snapshot) holds(u *Unit) bool {
	for path, f := range u.inputs {
		if s.FileAt(path) != f {
			return false
		}
	}
	return true
}

func (s *Snapshot) analyse(root *File) *Unit {
	u := &Unit{Root: root, inputs: map[string]*File{}}
	u.Tree = syntax.Parse(root.Source, syntax.Options{Whole: true, ReadFile: func(path string) (*syntax.File, error) {
		f, err := s.read(path)
		u.inputs[canonical(path)] = f
		if err != nil {
			return nil, err
		}
		return f.Source, nil
	}})
	u.Info = resolve.Resolve(u.Tree, resolve.Options{})
	return u
}

// findIncluders maps each inserted file to the outermost files that insert it.
// Files that only insert each other have none, and so stand alone.
func (s *Snapshot) findIncluders() map[*File][]*File {
	includers := map[*File][]*File{}
	for _, f := range s.Files() {
		if !f.mayInsert {
			continue
		}
		for _, source := range s.ownUnit(f).Tree.Inserted {
			if inserted := s.FileAt(source.Path); inserted != f && !slices.Contains(includers[inserted], f) {
				includers[inserted] = append(includers[inserted], f)
			}
		}
	}
	outermost := make(map[*File][]*File, len(includers))
	for inserted, all := range includers {
		outermost[inserted] = slices.DeleteFunc(slices.Clone(all), func(f *File) bool { return includers[f] != nil })
	}
	return outermost
}
