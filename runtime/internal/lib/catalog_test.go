package lib

import (
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/store"
)

// wholeLibrary returns a library that has read all of its sources.
func wholeLibrary(t *testing.T) *Library {
	t.Helper()
	l := NewCompiler(builtInText).Library.(*Library)
	paths, err := fs.Glob(sources, "oz/*.oz")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		l.parse(path)
	}
	return l
}

func (l *Library) defines(name string) bool {
	moduleName, _, _ := strings.Cut(name, ".")
	_, inOz := l.definition(moduleName, name)
	return inOz || l.builtins[name] != nil
}

// This library finds its sources as a run does, so a definition in the wrong file fails too.
func TestEveryOfferedFeatureIsDefined(t *testing.T) {
	l := NewCompiler(builtInText).Library.(*Library)
	for _, m := range catalog.Modules() {
		for _, f := range m.Features {
			name := f.FullName()
			if defined := l.defines(name); defined == f.Missing {
				t.Errorf("%s: defined is %v, but so is missing in the catalog", name, defined)
				continue
			}
			static := l.Static(name)
			isProcedure := !static.Computed && store.Procedure.Has(static.Word)
			if isProcedure != (f.Kind == catalog.Procedure) {
				t.Errorf("%s: the catalog and the runtime disagree on whether it is a procedure", name)
			} else if isProcedure && store.ProcArity(static.Word) != len(f.Params) {
				t.Errorf("%s has %d parameters, but %d in the catalog", name, store.ProcArity(static.Word), len(f.Params))
			}
		}
		l.Static(m.Name)
	}
}

func TestEveryPublicDefinitionIsInTheCatalog(t *testing.T) {
	l := wholeLibrary(t)
	for _, name := range slices.Concat(slices.Collect(maps.Keys(l.builtins)), slices.Collect(maps.Keys(l.definitions))) {
		d, inOz := l.definitions[name]
		if inOz && l.builtins[name] != nil {
			t.Errorf("%s is defined both in Go and in Oz", name)
		}
		moduleName, feature, _ := strings.Cut(name, ".")
		if moduleName == boot || slices.Contains(slices.Collect(maps.Values(d.Private)), name) {
			continue
		}
		if m := catalog.FindModule(moduleName); m == nil || m.Feature(feature) == nil {
			t.Errorf("%s is not in the catalog", name)
		}
	}
}

// The checker and the diagnosis trust the catalog on what a builtin waits for.
func TestBuiltinsWaitAsTheCatalogSays(t *testing.T) {
	for name, builtin := range newRegistry() {
		moduleName, feature, _ := strings.Cut(name, ".")
		m := catalog.FindModule(moduleName)
		if m == nil || m.Feature(feature) == nil {
			continue
		}
		for i, p := range m.Feature(feature).Params {
			if i < len(builtin.Params) && builtin.Params[i] != store.Any && builtin.Params[i] != store.Peek && p.Mode != catalog.In {
				t.Errorf("%s waits for %s, but the catalog does not say so", name, p.Name)
			}
		}
	}
}

// Boot has whatever feature it is asked for, so a misspelt one would otherwise fail only when it is linked.
func TestEveryPrivateFeatureIsDefined(t *testing.T) {
	l := wholeLibrary(t)
	for name, d := range l.definitions {
		syntax.Walk(d.Node, func(n syntax.Node) bool {
			dot, ok := n.(*syntax.Binary)
			if !ok || dot.Op != "." || !strings.HasPrefix(dottedName(dot), boot+".") {
				return true
			}
			if !l.defines(dottedName(dot)) {
				t.Errorf("%s uses %s, which nothing defines", name, dottedName(dot))
			}
			return false
		})
	}
}
