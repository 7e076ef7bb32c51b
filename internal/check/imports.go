package check

import (
	"path/filepath"
	"slices"
	"sync"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Loader returns the file at a path, parsed and resolved, or nil if there is none.
type Loader = kernel.Loader

// Imports returns what a unit's functors import or require, the library's modules too.
func Imports(info *resolve.Info) (imports []*syntax.Import) {
	seen := map[*syntax.Functor]bool{}
	for scope := range info.Scopes() {
		if f, ok := scope.Node.(*syntax.Functor); ok && !seen[f] {
			seen[f], imports = true, append(append(imports, f.Requires...), f.Imports...)
		}
	}
	return imports
}

// selectedFeatures returns the features that the unit selects from each import.
func (c *checker) selectedFeatures() map[*syntax.Import][]*syntax.Atom {
	selected := map[*syntax.Import][]*syntax.Atom{}
	selects := func(from *syntax.Import, feature syntax.Node) {
		if atom, ok := feature.(*syntax.Atom); ok {
			selected[from] = append(selected[from], atom)
		}
	}
	for _, piece := range c.unit.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Import:
				for _, f := range n.Features {
					selects(n, f.Feature)
				}
			case *syntax.Binary:
				if v, ok := n.X.(*syntax.Var); ok && n.Op == "." && c.info.Symbol(v) != nil {
					if from, ok := c.info.Symbol(v).Definition.(*syntax.Import); ok {
						selects(from, n.Y)
					}
				}
			}
			return true
		})
	}
	return selected
}

// imports reports the modules that are missing, and the features that they do not
// export. Imports link lazily, so neither keeps a program from starting.
func (c *checker) imports(load Loader) {
	if load == nil {
		return
	}
	selected := sync.OnceValue(c.selectedFeatures)
	for _, n := range Imports(c.info) {
		path := resolve.ImportedFile(n)
		if path == "" {
			continue
		}
		switch module, _ := load(path); {
		case module == nil:
			c.report(finding.Undefined, n, "there is no file "+filepath.Base(path)+" for the module "+n.Module.Name,
				"a module is read from its source, starting at the folder of the file that imports it; compiled .ozf files are not read")
		case len(module.Errors) == 0 && module.Functor() != nil: // otherwise its exports are a guess
			c.exported(n, selected()[n], module.Functor())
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
