package resolve

import (
	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
)

// Known is what can be told about a value without running the program. At most
// one of Proc, Feature and Module is set; the zero Known says nothing.
type Known struct {
	Proc    *syntax.Proc     // a procedure of the program
	Feature *catalog.Feature // a feature of the library
	Module  *catalog.Module  // a module of the library,
	Nested  string           // or, if this is not empty, one nested in it, as "is" in Type
}

// Select returns what is known of the value's field with the given name.
func (k Known) Select(name string) Known {
	if k.Module == nil {
		return Known{}
	}
	if k.Nested != "" {
		name = k.Nested + "." + name
	}
	if f := k.Module.Feature(name); f != nil {
		return Known{Feature: f}
	}
	if k.Module.HasPrefix(name) {
		return Known{Module: k.Module, Nested: name}
	}
	return Known{}
}

// Arity returns the number of a known procedure's parameters, a function's result included.
func (k Known) Arity() (n int, ok bool) {
	switch {
	case k.Proc != nil && k.Proc.Fun:
		return len(k.Proc.Params) + 1, true
	case k.Proc != nil:
		return len(k.Proc.Params), true
	case k.Feature != nil && k.Feature.Kind == catalog.Procedure:
		return len(k.Feature.Params), true
	default:
		return 0, false
	}
}

// Known returns what is certain about the value of an expression.
func (in *Info) Known(n syntax.Node) Known {
	const longestPath = 4 // more selections than any feature of the library needs
	return in.known(n, longestPath)
}

func (in *Info) known(n syntax.Node, selections int) Known {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Proc:
		return Known{Proc: n}
	case *syntax.Var:
		if s := in.Symbol(n); s != nil {
			return s.Known
		}
	case *syntax.Binary:
		if feature, ok := n.Y.(*syntax.Atom); ok && n.Op == "." && selections > 0 {
			return in.known(n.X, selections-1).Select(feature.Name)
		}
	}
	return Known{}
}

// definition is a phrase that gives a symbol its value whenever the symbol's block runs.
type definition struct {
	symbol *Symbol
	value  syntax.Node
	direct bool // it is not within a nested `local`
}

// Defines returns the variable that a phrase defines, or nil, and its value: a
// named procedure, class or functor itself, or the right side of `X = Value`.
func Defines(n syntax.Node) (*syntax.Var, syntax.Node) {
	name, value := nameOf(n), n
	if b, ok := n.(*syntax.Binary); ok && b.Op == "=" {
		name, value = b.X, b.Y
	}
	v, _ := name.(*syntax.Var)
	return v, value
}

// nameOf returns the name of a procedure, class or functor, or nil.
func nameOf(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Proc:
		return n.Name
	case *syntax.Class:
		return n.Name
	case *syntax.Functor:
		return n.Name
	default:
		return nil
	}
}

// noteDefinition notes a phrase that may define its name, wherever it stands.
func (r *resolver) noteDefinition(name, phrase syntax.Node) {
	if v, ok := name.(*syntax.Var); ok {
		if s := r.meaning(v.Name).symbol; s != nil {
			s.Definitions = r.slabs.phrases.Append(s.Definitions, 1, phrase)
		}
	}
}

// collectDefinitions notes the phrases that define a symbol of the current scope.
func (r *resolver) collectDefinitions(phrases []syntax.Node, direct bool) {
	for _, n := range phrases {
		if l, ok := n.(*syntax.Local); ok {
			r.collectDefinitions(l.Block.Decls, false)
			r.collectDefinitions(l.Block.Body, false)
		} else if v, value := Defines(n); v != nil {
			if s := r.Symbol(v); s != nil && s.scope == r.scope {
				r.definitions = append(r.definitions, definition{s, value, direct})
			}
		}
	}
}

// settleDefinitions fills in Definition and Known, once all definitions are counted.
// A variable that renames one defined later stays unknown.
func (r *resolver) settleDefinitions() {
	for _, renames := range []bool{false, true} {
		for _, d := range r.definitions {
			if _, isProc := d.value.(*syntax.Proc); isProc == renames || len(d.symbol.Definitions) != 1 {
				continue
			}
			if d.direct {
				d.symbol.Definition = d.value
			}
			d.symbol.Known = r.Known(d.value)
		}
	}
}
