package feature

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// classesOf returns every class that a program defines, the outer before the inner.
func classesOf(u *workspace.Unit) []value {
	type definedClasses []value
	return workspace.Derive(u, func(u *workspace.Unit) (classes definedClasses) {
		for scope := range u.Info.Scopes() {
			if class, ok := scope.Node.(*syntax.Class); ok {
				classes = append(classes, value{unit: u, node: class})
			}
		}
		return classes
	})
}

// selfAt returns the object that `self` stands for at n.
func selfAt(u *workspace.Unit, n syntax.Node) value {
	at := n.Where()
	holds := func(m *syntax.Method) bool { return encloses(m.Span, at) }
	for _, class := range slices.Backward(classesOf(u)) {
		if slices.ContainsFunc(class.class().Methods, holds) {
			class.applied = true
			return class
		}
	}
	return value{}
}

// lineage returns a class and then its ancestors.
func (d *Document) lineage(v value) []value {
	if v.class() == nil {
		return nil
	}
	classes := []value{{unit: v.unit, node: v.node}}
	for i := 0; i < len(classes); i++ {
		for _, n := range classes[i].class().Parents {
			if parent := d.evaluate(classes[i].unit, n); parent.class() != nil && !slices.Contains(classes, parent) {
				classes = append(classes, parent)
			}
		}
	}
	return classes
}

// inherits reports whether a member's class is that of another, or descends from it.
func (d *Document) inherits(member, other origin) bool {
	isOthers := func(class value) bool { return placeOf(class.node.Where()) == placeOf(other.class.Span) }
	return slices.ContainsFunc(d.lineage(value{unit: member.unit, node: member.class}), isOthers)
}

// members returns the methods, attributes or features of a class, without those it overrides.
func (d *Document) members(v value, kind Kind) (members []origin) {
	seen := map[string]bool{}
	for _, class := range d.lineage(v) {
		for _, m := range d.ownMembers(class, kind).all {
			if !seen[m.name] {
				seen[m.name] = true
				members = append(members, m)
			}
		}
	}
	return members
}

// lookUp finds a member in a class, or else in any class: it may be a subclass's.
func (d *Document) lookUp(u *workspace.Unit, v value, kind Kind, name string) []origin {
	for _, class := range d.lineage(v) {
		if found := d.ownMembers(class, kind).named(name); len(found) > 0 {
			return found
		}
	}
	candidates := d.anyMembers(u, kind).named(name)
	if v.class() == nil {
		return candidates
	}
	return slices.DeleteFunc(candidates, func(o origin) bool { return !d.inherits(o, origin{class: v.class()}) })
}

// receiver reports whether argument i of a call may be a message, and to what.
// The receiver is the zero value if nothing is known of it.
func (d *Document) receiver(u *workspace.Unit, call *syntax.Call, i int) (value, bool) {
	switch callee := d.evaluate(u, call.Proc); {
	case callee.isNew() && i == 1:
		return d.evaluate(u, call.Args[0]), true
	case i == 0 && (callee.isObject() || !callee.isKnown() && len(call.Args) <= 1):
		return callee, true
	default:
		return value{}, false
	}
}

// methodsFor returns the methods that the innermost node of a path may call, if it is a message.
func (d *Document) methodsFor(u *workspace.Unit, at path) []origin {
	message := at.up(0)
	var receiver value
	switch parent := at.up(1).(type) {
	case *syntax.Binary:
		if parent.Op != "," || parent.Y != message {
			return nil
		}
		receiver = d.evaluate(u, parent.X)
	case *syntax.Call:
		var ok bool
		if receiver, ok = d.receiver(u, parent, slices.Index(parent.Args[:min(2, len(parent.Args))], message)); !ok {
			return nil
		}
	default:
		return nil
	}
	return d.lookUp(u, receiver, Method, nameOf(label(message)))
}
