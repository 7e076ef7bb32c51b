// Package catalog is the one table of the Oz library: its modules, and each
// feature's parameters, modes and one-line doc.
package catalog

import (
	"maps"
	"slices"
	"strings"
)

// Module is a base or system module.
type Module struct {
	Name     string
	Doc      string
	System   bool   // a functor must import it; otherwise it is in the base environment
	Missing  string // if not empty, the module is not offered, and this says what it is
	Features []*Feature
}

// Feature is one field of a module.
type Feature struct {
	Module  string
	Name    string // nested modules use dots, as in "Type.is.int"'s "is.int"
	Kind    Kind
	Params  []Param  // for a Procedure, including a function's result as the last
	Aliases []string // the variables that also name it, such as Map for List.map
	Doc     string
	Missing bool // it is known but not offered; its Kind is then Value
}

// Kind says what sort of value a feature is.
type Kind int

// The kinds of feature.
const (
	Procedure Kind = iota
	Class
	Value
)

// Param is a parameter of a library procedure.
type Param struct {
	Name string
	Mode Mode
}

// Mode says what a procedure does with an argument.
type Mode int

// The modes of a parameter.
const (
	Pass Mode = iota // stored, passed on or unified, bound or not
	In               // waited for
	Out              // bound by the procedure
	Peek             // looked at as it stands: never waited for, bound or kept
)

// Modules returns every module, offered or not. The result is shared: callers
// must not change it, or anything else that this package returns.
func Modules() []*Module { return load().modules }

// FindModule returns the module with the given name, or nil.
func FindModule(name string) *Module { return load().byName[name] }

// Global returns the feature that a variable such as Map or Show names, or
// nil. Modules are not globals in this sense: see FindModule. A name that is
// interactiveOnly is not in scope in a functor.
func Global(name string) (f *Feature, interactiveOnly bool) {
	f = load().globals[name]
	return f, f != nil && FindModule(f.Module).System
}

// GlobalNames returns every name that Global knows, sorted.
func GlobalNames() []string { return slices.Sorted(maps.Keys(load().globals)) }

// Feature returns the feature with the given name, or nil. A module that is
// Missing lists only the features that have an alias.
func (m *Module) Feature(name string) *Feature {
	for _, f := range m.Features {
		if f.Name == name {
			return f
		}
	}
	return nil
}

// HasPrefix reports whether name is a module nested in m, as "is" is in Type.
func (m *Module) HasPrefix(name string) bool {
	prefix := name + "."
	return name != "" && slices.ContainsFunc(m.Features, func(f *Feature) bool {
		return strings.HasPrefix(f.Name, prefix)
	})
}

// FullName returns the feature's name within the library, as in "List.map".
// Nothing in it is quoted.
func (f *Feature) FullName() string { return f.Module + "." + f.Name }

// Path returns the features to select, in turn, to reach f from its module.
// It has more than one element only in a nested module.
func (f *Feature) Path() []string {
	if f.Name == "." { // Value.'.' is not nested
		return []string{f.Name}
	}
	return strings.Split(f.Name, ".")
}

// String returns the parameter as Oz's documents write it: +X is waited for,
// and ?X is a result.
func (p Param) String() string {
	switch p.Mode {
	case In:
		return "+" + p.Name
	case Out:
		return "?" + p.Name
	default:
		return p.Name
	}
}
