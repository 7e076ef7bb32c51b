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
		walk(u, func(at path) bool {
			if class, ok := at.up(0).(*syntax.Class); ok {
				classes = append(classes, value{unit: u, node: class})
			}
			return true
		})
		return classes
	})
}

// selfAt returns the object that `self` stands for at n.
func selfAt(u *workspace.Unit, n syntax.Node) value {
	for _, class := range slices.Backward(classesOf(u)) {
		holds := func(m *syntax.Method) bool { return encloses(m.Span, n.Where()) }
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
		for _, m := range ownMembers(class, kind) {
			if !seen[m.name] {
				seen[m.name] = true
				members = append(members, m)
			}
		}
	}
	return members
}

// anyMembers returns the members of every class of a program, for when an object's class is unknown.
func (d *Document) anyMembers(u *workspace.Unit, kind Kind) []origin {
	key := memberKey{u, kind}
	members, ok := d.membersOf[key]
	if !ok {
		for _, class := range classesOf(u) {
			members = append(members, ownMembers(class, kind)...)
		}
		d.membersOf[key] = members
	}
	return members
}

type memberKey struct {
	unit *workspace.Unit
	kind Kind
}

// lookUp finds a member in a class, or else in any class: it may be a subclass's.
func (d *Document) lookUp(u *workspace.Unit, v value, kind Kind, name string) []origin {
	for _, class := range d.lineage(v) {
		if found := named(ownMembers(class, kind), name); len(found) > 0 {
			return found
		}
	}
	candidates := named(d.anyMembers(u, kind), name)
	if v.class() == nil {
		return candidates
	}
	return slices.DeleteFunc(candidates, func(o origin) bool { return !d.inherits(o, origin{class: v.class()}) })
}

func ownMembers(v value, kind Kind) (members []origin) {
	class := v.class()
	add := func(n, name syntax.Node) {
		if text := nameOf(name); text != "" {
			members = append(members, origin{unit: v.unit, kind: kind, name: text, span: name.Where(), node: n, class: class})
		}
	}
	switch kind {
	case Method:
		for _, m := range class.Methods {
			add(m, m.Label)
		}
	case Attribute:
		for _, m := range class.Attrs {
			add(m, m.Name)
		}
	default:
		for _, m := range class.Feats {
			add(m, m.Name)
		}
	}
	return members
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
