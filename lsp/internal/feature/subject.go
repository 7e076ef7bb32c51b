package feature

import (
	"cmp"
	"slices"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Kind says what sort of thing a name stands for.
type Kind int

// The kinds of named thing.
const (
	Variable Kind = iota
	Parameter
	Procedure
	Class
	Module
	Method
	Attribute
	ObjectFeature
	Field
	Export
	Thread
	TopLevel
	Keyword
	Snippet
)

// origin is the declaration of a variable, a member or a field.
type origin struct {
	unit   *workspace.Unit
	kind   Kind
	name   string
	span   syntax.Span     // of the name; this is its identity in every program that holds it
	node   syntax.Node     // the Method, Member, Field or Export
	class  *syntax.Class   // for a member
	symbol *resolve.Symbol // for a variable or an export
}

func named(origins []origin, name string) (found []origin) {
	for _, o := range origins {
		if o.name == name {
			found = append(found, o)
		}
	}
	return found
}

// subject is an occurrence of a name, and what it refers to.
type subject struct {
	node    syntax.Node
	origins []origin // none for a name of the library; several if the receiver is unknown
	value   value
}

// subjectAt returns what the name at an offset refers to.
func (d *Document) subjectAt(offset int32) (subject, bool) {
	return d.subject(d.unit, d.pathAt(d.clamp(offset)))
}

// subject returns what the innermost node of a path refers to.
func (d *Document) subject(u *workspace.Unit, at path) (subject, bool) {
	s := subject{node: at.up(0)}
	switch n := s.node.(type) {
	case *syntax.Var:
		symbol := u.Info.Symbol(n)
		s.value = d.valueOf(u, symbol)
		if symbol != nil && symbol.Decl != nil {
			s.origins = []origin{variableOrigin(u, symbol)}
		}
	case *syntax.Atom:
		s.origins, s.value.library = d.atomOrigins(u, at, n)
		if len(s.origins) == 1 {
			s.value = d.valueOfOrigin(s.origins[0])
		}
	}
	return s, len(s.origins) > 0 || s.value.isKnown()
}

func variableOrigin(u *workspace.Unit, s *resolve.Symbol) origin {
	return origin{unit: u, kind: Variable, name: s.Name, span: s.Decl.Span, symbol: s}
}

func (d *Document) atomOrigins(u *workspace.Unit, at path, atom *syntax.Atom) (origins []origin, library resolve.Known) {
	n, name := syntax.Node(atom), nameOf(atom)
	class := value{unit: u, node: innermost[*syntax.Class](at)}
	selection := func(v value) ([]origin, resolve.Known) {
		if v.class() != nil {
			return d.lookUp(u, v, ObjectFeature, name), library
		}
		return named(d.fields(v), name), v.library.Select(atom.Name)
	}
	declared := func(members []origin) []origin {
		return slices.DeleteFunc(members, func(o origin) bool { return o.span != atom.Span })
	}
	switch parent := at.up(1).(type) {
	case *syntax.Binary:
		switch {
		case parent.Op == "." && parent.Y == n:
			return selection(d.evaluate(u, parent.X))
		case (parent.Op == ":=" || parent.Op == "<-") && parent.X == n:
			origins = d.lookUp(u, class, Attribute, name)
		default:
			origins = d.methodsFor(u, at)
		}
	case *syntax.Unary:
		if parent.Op == "@" {
			origins = d.lookUp(u, class, Attribute, name)
		}
	case *syntax.Call:
		origins = d.methodsFor(u, at)
	case *syntax.Record:
		origins = d.methodsFor(u, at[:len(at)-1])
	case *syntax.Method:
		origins = declared(d.ownMembers(class, Method).named(name))
	case *syntax.Member:
		origins = declared(append(d.ownMembers(class, Attribute).named(name), d.ownMembers(class, ObjectFeature).named(name)...))
	case *syntax.Field:
		if parent.Feature == n {
			origins = []origin{{unit: u, kind: Field, name: name, span: atom.Span, node: parent}}
		}
	case *syntax.ImportFeature:
		return selection(d.module(innermost[*syntax.Import](at)))
	case *syntax.Export:
		origins = []origin{exportOrigin(u, parent)}
	}
	return origins, library
}

// same reports whether two subjects refer to one thing. A member counts as one
// with those that override it, since a message may reach any of them.
func (d *Document) same(a, b subject) bool {
	if len(a.origins) == 0 && len(b.origins) == 0 {
		return a.value.library == b.value.library
	}
	for _, x := range a.origins {
		for _, y := range b.origins {
			if placeOf(x.span) == placeOf(y.span) ||
				x.class != nil && x.kind == y.kind && x.name == y.name && (d.inherits(x, y) || d.inherits(y, x)) {
				return true
			}
		}
	}
	return false
}

func (s subject) kind() Kind {
	if len(s.origins) == 0 {
		return kindOf(s.value, Variable)
	}
	return s.origins[0].kindWith(s.value)
}

// kindWith returns the kind of the origin, given its value.
func (o origin) kindWith(v value) Kind {
	switch {
	case o.class != nil:
		return o.kind
	case o.symbol == nil:
		return kindOf(v, o.kind)
	case o.symbol.Kind == resolve.Parameter:
		return Parameter
	case o.symbol.Kind == resolve.LoopProcedure:
		return Procedure
	}
	if _, imported := o.symbol.Definition.(*syntax.Import); imported {
		return Module
	}
	return kindOf(v, Variable)
}

func kindOf(v value, otherwise Kind) Kind {
	f := v.library.Feature
	_, functor := v.node.(*syntax.Functor)
	switch {
	case v.procedure() != nil, f != nil && f.Kind == catalog.Procedure:
		return Procedure
	case v.class() != nil && !v.applied, f != nil && f.Kind == catalog.Class:
		return Class
	case functor, v.isModule():
		return Module
	default:
		return otherwise
	}
}

// definition returns where a reader would look for an origin: `fun {F}` and not
// the `local F` before it.
func (o origin) definition() syntax.Span {
	if o.symbol != nil {
		for _, phrase := range o.symbol.Definitions {
			v, _ := resolve.Defines(phrase)
			if _, equation := phrase.(*syntax.Binary); !equation || phrase == o.equation() {
				return v.Span
			}
		}
	}
	return o.span
}

// equation returns the `X = Value` that is the one definition of a variable, or nil.
func (o origin) equation() syntax.Node {
	if o.symbol == nil || len(o.symbol.Definitions) != 1 || o.symbol.Kind != resolve.Local && o.symbol.Kind != resolve.TopLevel {
		return nil
	}
	if n, ok := o.symbol.Definitions[0].(*syntax.Binary); ok {
		return n
	}
	return nil
}

// place identifies a span in every program that holds its file.
type place struct {
	path  string
	start int32
}

func placeOf(s syntax.Span) place { return place{s.File.Path, s.Start} }

func compareSpans(a, b syntax.Span) int {
	return cmp.Or(cmp.Compare(a.File.Path, b.File.Path), cmp.Compare(a.Start, b.Start))
}

// inOrder sorts items by their places and drops repeats, which a file that is
// inserted more than once gives rise to.
func inOrder[T syntax.Node](items []T) []T {
	slices.SortStableFunc(items, func(a, b T) int { return compareSpans(a.Where(), b.Where()) })
	return slices.CompactFunc(items, func(a, b T) bool { return compareSpans(a.Where(), b.Where()) == 0 })
}

func encloses(outer, inner syntax.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.End <= outer.End
}
