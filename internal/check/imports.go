package check

import (
	"path/filepath"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Loader returns the file at a path, parsed and resolved, or nil if there is none.
type Loader = kernel.Loader

// importUses is what a unit's functors import or require, and the features that they select from each.
type importUses struct {
	info     *resolve.Info
	all      []*syntax.Import
	selected map[*syntax.Import][]*syntax.Atom
}

// Imports returns what a unit's functors import or require, the library's modules too.
func Imports(u *syntax.Unit, info *resolve.Info) []*syntax.Import { return gatherImports(u, info).all }

func gatherImports(u *syntax.Unit, info *resolve.Info) *importUses {
	uses := &importUses{info: info, selected: map[*syntax.Import][]*syntax.Atom{}}
	for _, piece := range u.Pieces {
		syntax.Walk(piece, uses.visit)
	}
	return uses
}

func (im *importUses) visit(n syntax.Node) bool {
	selects := func(from *syntax.Import, feature syntax.Node) {
		if atom, ok := feature.(*syntax.Atom); ok {
			im.selected[from] = append(im.selected[from], atom)
		}
	}
	switch n := n.(type) {
	case *syntax.Import:
		im.all = append(im.all, n)
		for _, f := range n.Features {
			selects(n, f.Feature)
		}
	case *syntax.Binary:
		if v, ok := n.X.(*syntax.Var); ok && n.Op == "." && len(im.all) > 0 {
			if s := im.info.Symbol(v); s != nil {
				if from, ok := s.Definition.(*syntax.Import); ok {
					selects(from, n.Y)
				}
			}
		}
	}
	return true
}

// imports reports the modules that are missing, and the features that they do not
// export. Imports link lazily, so neither keeps a program from starting.
func (c *checker) imports(load Loader) {
	if load == nil {
		return
	}
	uses := gatherImports(c.unit, c.info)
	for _, n := range uses.all {
		path := resolve.ImportedFile(n)
		if path == "" {
			continue
		}
		switch module, _ := load(path); {
		case module == nil:
			c.report(finding.Undefined, n, "there is no file "+filepath.Base(path)+" for the module "+n.Module.Name,
				"a module is read from its source, starting at the folder of the file that imports it; compiled .ozf files are not read")
		case len(module.Errors) == 0 && module.Functor() != nil: // otherwise its exports are a guess
			c.exported(n, uses.selected[n], module.Functor())
		}
	}
}

func (c *checker) exported(n *syntax.Import, features []*syntax.Atom, functor *syntax.Functor) {
	var names []string
	for _, e := range functor.Exports {
		if name, ok := e.Name(); ok {
			names = append(names, name)
		}
	}
	sorted := slices.Sorted(slices.Values(names))
	for _, feature := range features {
		if _, found := slices.BinarySearch(sorted, feature.Name); !found && c.wanted(feature) {
			f := c.misspelt(feature, "the module "+n.Module.Name+" does not export "+syntax.QuoteAtom(feature.Name), names,
				"add it after `export` in "+filepath.Base(functor.File.Path))
			if len(functor.Exports) > 0 {
				relate(f, functor.Exports[0], "its exports begin here")
			}
		}
	}
}
