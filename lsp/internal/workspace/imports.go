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
