package syntax

import (
	"unicode"
	"unicode/utf8"
)

// Unparen returns n without the parentheses that merely enclose it.
func Unparen(n Node) Node {
	for {
		l, ok := n.(*Local)
		if !ok || !l.Parens || len(l.Block.Decls) != 0 || len(l.Block.Body) != 1 {
			return n
		}
		n = l.Block.Body[0]
	}
}

// Subterms calls visit for each direct part of n that is in pattern position
// when n is: the fields of a record, the items of a list or tuple, both sides
// of `=`, and what parentheses enclose. It reports whether n has such a form.
func Subterms(n Node, visit func(Node)) bool {
	switch n := n.(type) {
	case *Record:
		for _, f := range n.Fields {
			visit(f.Value)
		}
	case *List, *Cons, *Pair:
		Children(n, visit)
	case *Binary:
		if n.Op != "=" {
			return false
		}
		Children(n, visit)
	case *Local:
		inner := Unparen(n)
		if inner == Node(n) {
			return false
		}
		visit(inner)
	default:
		return false
	}
	return true
}

// Dollars returns the nesting markers in pattern position within nodes, such as
// a call's arguments or a procedure's parameters.
func Dollars(nodes ...Node) []*Dollar {
	var dollars []*Dollar
	var search func(Node)
	search = func(n Node) {
		if d, ok := n.(*Dollar); ok {
			dollars = append(dollars, d)
		}
		Subterms(n, search)
	}
	for _, n := range nodes {
		search(n)
	}
	return dollars
}

// Name returns the atom under which Var is exported, unless its feature is a number.
func (e *Export) Name() (name string, ok bool) {
	if e.Feature == nil {
		return e.DefaultFeature(), true
	}
	if atom, ok := e.Feature.(*Atom); ok {
		return atom.Name, true
	}
	return "", false
}

// DefaultFeature returns the feature under which Var is exported when Feature is nil.
func (e *Export) DefaultFeature() string {
	initial, width := utf8.DecodeRuneInString(e.Var.Name)
	return string(unicode.ToLower(initial)) + e.Var.Name[width:]
}
