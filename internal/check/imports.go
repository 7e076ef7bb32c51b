package check

import (
	"path/filepath"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Loader returns the parsed file at a path, or nil if there is none.
type Loader func(path string) *syntax.Unit

// Imports is what a unit asks of the user's own modules. It is gathered once, and
// can be checked again cheaply whenever one of those changes.
type Imports struct {
	unit *syntax.Unit
	info *resolve.Info
	// All holds what the unit's functors import or require, the library's modules too.
	All      []*syntax.Import
	selected map[*syntax.Import][]*syntax.Atom
}

// GatherImports finds a unit's imports, and the features that it selects from each.
func GatherImports(u *syntax.Unit, info *resolve.Info) *Imports {
	imports := &Imports{unit: u, info: info, selected: map[*syntax.Import][]*syntax.Atom{}}
	for _, piece := range u.Pieces {
		syntax.Walk(piece, imports.visit)
	}
	return imports
}

func (im *Imports) visit(n syntax.Node) bool {
	selects := func(from *syntax.Import, feature syntax.Node) {
		if atom, ok := feature.(*syntax.Atom); ok {
			im.selected[from] = append(im.selected[from], atom)
		}
	}
	switch n := n.(type) {
	case *syntax.Import:
		im.All = append(im.All, n)
		for _, f := range n.Features {
			selects(n, f.Feature)
		}
	case *syntax.Binary:
		if v, ok := n.X.(*syntax.Var); ok && n.Op == "." && len(im.All) > 0 {
			if s := im.info.Symbol(v); s != nil {
				if from, ok := s.Definition.(*syntax.Import); ok {
					selects(from, n.Y)
				}
			}
		}
	}
	return true
}

// Warnings reports the modules that are missing, and the features that they do not
// export. Imports link lazily, so neither keeps a program from starting.
func (im *Imports) Warnings(load Loader) []Problem {
	if len(im.All) == 0 {
		return nil
	}
	c := newChecker(im.unit, im.info, finding.Warning)
	for _, n := range im.All {
		path := resolve.ImportedFile(n)
		if path == "" {
			continue
		}
		switch module := load(path); {
		case module == nil:
			c.report(finding.Undefined, n, "there is no file "+filepath.Base(path)+" for the module "+n.Module.Name,
				"a module is read from its source, starting at the folder of the file that imports it; compiled .ozf files are not read")
		case len(module.Errors) == 0 && module.Functor() != nil: // otherwise its exports are a guess
			c.exported(n, im.selected[n], module.Functor())
		}
	}
	if importsUserModules(im.unit) {
		c.dataflow(load)
	}
	return withoutSilenced(im.unit, c.sorted())
}

func (c *checker) exported(n *syntax.Import, features []*syntax.Atom, functor *syntax.Functor) {
	var names []string
	for _, e := range functor.Exports {
		if atom, ok := e.Feature.(*syntax.Atom); ok {
			names = append(names, atom.Name)
		} else if e.Feature == nil {
			names = append(names, e.DefaultFeature())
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
