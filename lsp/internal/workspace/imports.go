package workspace

import (
	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Imports returns what the unit's functors import or require. The caller must not change the slice.
func (u *Unit) Imports() []*syntax.Import {
	return Derive(u, func(u *Unit) []*syntax.Import { return check.Imports(u.Info) })
}

// Imported returns the file behind an import, or nil if it is the library's or is missing.
func (s *Snapshot) Imported(n *syntax.Import) *File {
	if path := resolve.ImportedFile(n); path != "" {
		return s.FileAt(path)
	}
	return nil
}

// Importers returns the workspace's units that import a file.
func (s *Snapshot) Importers(f *File) []*Unit { return s.importers()[f] }

func (s *Snapshot) findImporters() map[*File][]*Unit {
	importers := map[*File][]*Unit{}
	for _, u := range s.Units() {
		for _, n := range u.Imports() {
			f := s.Imported(n)
			if known := importers[f]; f != nil && (known == nil || known[len(known)-1] != u) {
				importers[f] = append(known, u)
			}
		}
	}
	return importers
}
