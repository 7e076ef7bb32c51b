package workspace

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Imports returns what the unit's functors import or require. The caller must not change the slice.
func (u *Unit) Imports() []*syntax.Import { return u.imports() }

func (u *Unit) findImports() (imports []*syntax.Import) {
	for _, piece := range u.Tree.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			if imported, ok := n.(*syntax.Import); ok {
				imports = append(imports, imported)
			}
			return true
		})
	}
	return imports
}

// ImportPath returns the source file that an import names, whether or not it exists.
// It returns "" for a module of the library, and for one that is not a local file.
func ImportPath(n *syntax.Import) string {
	if n.Module == nil || n.File == nil || resolve.SystemModule(n) != nil {
		return ""
	}
	url := n.Module.Name
	if n.At != nil {
		url = n.At.Name
	}
	path, _ := resolve.SourceFile(url, n.File.Path)
	return path
}

// Imported returns the file behind an import, or nil if it is the library's or is missing.
func (s *Snapshot) Imported(n *syntax.Import) *File {
	if path := ImportPath(n); path != "" {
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
