package feature

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// memberKey names the members of one kind in a class or, with a nil class, in all of a unit.
type memberKey struct {
	unit  *workspace.Unit
	class *syntax.Class
	kind  Kind
}

// memberList keeps a request that looks up every name of a large class from taking quadratic time.
type memberList struct {
	all    []origin // the caller must not change it
	byName map[string][]origin
}

func (m *memberList) named(name string) []origin {
	if m.byName == nil {
		m.byName = make(map[string][]origin, len(m.all))
		for _, o := range m.all {
			m.byName[o.name] = append(m.byName[o.name], o)
		}
	}
	return slices.Clone(m.byName[name])
}

// ownMembers returns the methods, attributes or features that a class itself defines.
func (d *Document) ownMembers(class value, kind Kind) *memberList {
	return d.listMembers(memberKey{class.unit, class.class(), kind}, []value{class})
}

// anyMembers returns the members of every class of a program, for when an object's class is unknown.
func (d *Document) anyMembers(u *workspace.Unit, kind Kind) *memberList {
	return d.listMembers(memberKey{u, nil, kind}, classesOf(u))
}

func (d *Document) listMembers(key memberKey, classes []value) *memberList {
	list := d.membersOf[key]
	if list == nil {
		list = &memberList{}
		for _, class := range classes {
			list.all = appendMembers(list.all, class, key.kind)
		}
		d.membersOf[key] = list
	}
	return list
}

func appendMembers(members []origin, v value, kind Kind) []origin {
	class := v.class()
	add := func(n, name syntax.Node) {
		if text := nameOf(name); text != "" {
			members = append(members, origin{unit: v.unit, kind: kind, name: text, span: name.Where(), node: n, class: class})
		}
	}
	switch kind {
	case Method:
		members = slices.Grow(members, len(class.Methods))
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
