// Package catalog is the one table of the Oz library: its modules, and each
// feature's parameters, modes and one-line doc.
package catalog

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
	Missing bool // it is known but not offered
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
