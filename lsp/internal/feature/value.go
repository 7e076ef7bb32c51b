package feature

import (
	"slices"
	"strconv"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// value is a guess at what an expression stands for. Unlike [resolve.Known] it
// may be wrong, so it serves navigation and never a diagnosis.
type value struct {
	unit    *workspace.Unit
	node    syntax.Node // a Proc, a Class, a Functor or a Record
	applied bool        // it is an object of the Class, or the module of the Functor
	library resolve.Known
}

func (v value) isKnown() bool { return v.node != nil || v.library != resolve.Known{} }

func (v value) procedure() *syntax.Proc {
	proc, _ := v.node.(*syntax.Proc)
	return proc
}

func (v value) class() *syntax.Class {
	class, _ := v.node.(*syntax.Class)
	return class
}

func (v value) isObject() bool { return v.class() != nil && v.applied }

func (v value) isModule() bool {
	_, functor := v.node.(*syntax.Functor)
	return functor && v.applied || v.library.Module != nil
}

// isNew reports whether v is the library's New.
func (v value) isNew() bool {
	f := v.library.Feature
	return f != nil && f.Module == "Object" && f.Name == "new"
}

// evaluate guesses the value of an expression.
func (d *Document) evaluate(u *workspace.Unit, n syntax.Node) value {
	const deepest = 64 // definitions may form a chain of any length
	if d.depth > deepest {
		return value{}
	}
	d.depth++
	defer func() { d.depth-- }()
	switch n := n.(type) {
	case *syntax.Proc, *syntax.Class, *syntax.Functor, *syntax.Record:
		return value{unit: u, node: n}
	case *syntax.Var:
		return d.valueOf(u, u.Info.Symbol(n))
	case *syntax.Self:
		return selfAt(u, n)
	case *syntax.Local:
		return d.evaluate(u, n.Block)
	case *syntax.Thread:
		return d.evaluate(u, n.Body)
	case *syntax.Block:
		if len(n.Body) > 0 {
			return d.evaluate(u, n.Body[len(n.Body)-1])
		}
	case *syntax.Call:
		return d.result(u, n)
	case *syntax.Binary:
		if feature, ok := n.Y.(*syntax.Atom); ok && n.Op == "." {
			return d.selected(d.evaluate(u, n.X), feature)
		}
	}
	return value{}
}

// mayEvaluate is false only of a phrase of which evaluate can know nothing, whatever is around it.
func mayEvaluate(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Block:
		return len(n.Body) > 0 && mayEvaluate(n.Body[len(n.Body)-1])
	case *syntax.Local:
		return mayEvaluate(n.Block)
	case *syntax.Binary:
		return n.Op == "."
	case *syntax.If, *syntax.Case, *syntax.Try, *syntax.For, *syntax.Unary, *syntax.Cons, *syntax.List, *syntax.Pair:
		return false
	default:
		return true
	}
}

// once evaluates at most once for each key, and takes a circular definition for unknown.
func (d *Document) once(key any, evaluate func() value) value {
	v, ok := d.values[key]
	if !ok {
		d.values[key] = value{}
		v = evaluate()
		d.values[key] = v
	}
	return v
}

func (d *Document) valueOf(u *workspace.Unit, s *resolve.Symbol) value {
	switch {
	case s == nil:
		return value{}
	case s.Known.Proc != nil:
		return value{unit: u, node: s.Known.Proc}
	case s.Known != resolve.Known{}:
		return value{library: s.Known}
	case s.Kind == resolve.Local || s.Kind == resolve.TopLevel:
		if len(s.Definitions) == 0 {
			return d.once(s, func() value { return d.module(linkedIn(u)[s]) })
		}
	case s.Kind != resolve.Imported && len(s.Definitions) == 0:
		return value{}
	}
	return d.once(s, func() value {
		switch n := s.Definition.(type) {
		case *syntax.Import:
			return d.module(n)
		case *syntax.ImportFeature:
			if feature, ok := n.Feature.(*syntax.Atom); ok {
				return d.selected(d.module(importOf(u, n)), feature)
			}
		}
		for _, phrase := range s.Definitions {
			_, n := resolve.Defines(phrase)
			if v := d.evaluate(u, n); v.isKnown() {
				return v
			}
		}
		return value{}
	})
}

// module returns what an import brings in.
func (d *Document) module(n *syntax.Import) value {
	if n == nil {
		return value{}
	}
	if m := resolve.SystemModule(n); m != nil {
		return value{library: resolve.Known{Module: m}}
	}
	if target := d.imported(n); target != nil && target.Tree.Functor() != nil {
		return value{unit: target, node: target.Tree.Functor(), applied: true}
	}
	return value{}
}

// importOf returns the import that lists a feature.
func importOf(u *workspace.Unit, feature *syntax.ImportFeature) *syntax.Import {
	for _, n := range u.Imports() {
		if slices.Contains(n.Features, feature) {
			return n
		}
	}
	return nil
}

func (d *Document) result(u *workspace.Unit, call *syntax.Call) value {
	callee := d.evaluate(u, call.Proc)
	if proc := callee.procedure(); proc != nil && proc.Fun {
		return d.once(proc, func() value { return d.evaluate(callee.unit, proc.Body) })
	}
	if callee.isNew() && len(call.Args) > 0 {
		if class := d.evaluate(u, call.Args[0]); class.class() != nil {
			class.applied = true
			return class
		}
	}
	return value{}
}

func (d *Document) selected(v value, feature *syntax.Atom) value {
	if v.library.Module != nil {
		return value{library: v.library.Select(feature.Name)}
	}
	if found := named(d.fields(v), nameOf(feature)); len(found) > 0 {
		return d.valueOfOrigin(found[0])
	}
	return value{}
}

func (d *Document) valueOfOrigin(o origin) value {
	var n syntax.Node
	switch declaration := o.node.(type) {
	case *syntax.Export:
		n = declaration.Var
	case *syntax.Field:
		n = declaration.Value
	case *syntax.Member:
		n = declaration.Init
	default:
		return value{}
	}
	return d.once(o.node, func() value { return d.evaluate(o.unit, n) })
}

// fields returns what a dot can select from one of the user's values.
func (d *Document) fields(v value) (fields []origin) {
	switch n := v.node.(type) {
	case *syntax.Class:
		return d.members(v, ObjectFeature)
	case *syntax.Functor:
		for _, e := range n.Exports {
			fields = append(fields, exportOrigin(v.unit, e))
		}
	case *syntax.Record:
		position := 0
		for _, f := range n.Fields {
			o := origin{unit: v.unit, kind: Field, name: nameOf(f.Feature), node: f, span: f.Span}
			if f.Feature == nil {
				position++
				o.name = strconv.Itoa(position)
			} else {
				o.span = f.Feature.Where()
			}
			fields = append(fields, o)
		}
	}
	return fields
}

// exportOrigin places an export at its variable's declaration, so that `M.foo`
// and Foo count as one thing.
func exportOrigin(u *workspace.Unit, e *syntax.Export) origin {
	o := origin{unit: u, kind: Export, name: nameOf(e.Feature), node: e, span: e.Var.Span, symbol: u.Info.Symbol(e.Var)}
	if e.Feature == nil {
		o.name = syntax.QuoteAtom(e.DefaultFeature())
	}
	if o.symbol != nil && o.symbol.Decl != nil {
		o.span = o.symbol.Decl.Span
	}
	return o
}
