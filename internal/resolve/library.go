package resolve

import (
	"slices"
	"strings"
	"sync"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
)

// predeclared returns a new symbol for a name of the library, or nil.
func predeclared(name string, interactive bool) *Symbol {
	if m := catalog.FindModule(name); m != nil && (interactive || !m.System) {
		return &Symbol{Name: name, Kind: Predeclared, Module: m, Known: Known{Module: m}}
	}
	if f, interactiveOnly := catalog.Global(name); f != nil && (interactive || !interactiveOnly) {
		return &Symbol{Name: name, Kind: Predeclared, Feature: f, Known: Known{Feature: f}}
	}
	return nil
}

// libraryNames holds the library's names, by whether the code is interactive.
var libraryNames = sync.OnceValue(func() map[bool][]string {
	names := catalog.GlobalNames()
	for _, m := range catalog.Modules() {
		names = append(names, m.Name)
	}
	inScope := func(interactive bool) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return predeclared(name, interactive) == nil })
	}
	return map[bool][]string{false: inScope(false), true: inScope(true)}
})

// SystemModule returns the module of the library that an import names, or nil
// if it names one of the user's.
func SystemModule(n *syntax.Import) *catalog.Module {
	name := n.Module.Name
	if n.At != nil {
		file, ok := strings.CutPrefix(n.At.Name, "x-oz://system/")
		if !ok {
			return nil
		}
		name = strings.TrimSuffix(file, ".ozf")
	}
	if m := catalog.FindModule(name); m != nil && m.System {
		return m
	}
	return nil
}
