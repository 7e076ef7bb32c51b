package lib

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// A class's ancestry is a vector. For each of its methods, attributes and
// features, a record gives the lineage of the class that defined it: a list of
// identities, the class's own first and then its ancestors'.
const (
	ancestryLineage = iota + memberKinds
	ancestryFinal
	ancestrySize

	memberKinds = 3 // in the order of store.ClassMethods, ClassAttrs and ClassFeats
)

// The arguments of Boot.class.
const (
	className = iota
	classParents
	classMembers // one list for each kind, of Name#Value or Name
	classProps   = classMembers + memberKinds
)

func (r registry) defineClass() {
	r.typeTest("Class.is", store.Class)
	r.typeTest("Object.is", store.Object)
	r.backing("Boot.class", "class", newClass, store.Atom, store.List, store.List, store.List, store.List, store.List)
	r.backing("Boot.instantiate", "New", func(c *vm.Call) Word { return c.NewInstance(c.Args[0]) }, store.Class)
	r.fun("Class.getAttr", func(c *vm.Call) Word {
		value, found := c.Select(c.Args[0].Field(store.ClassAttrs), c.Args[1])
		switch {
		case !found:
			return objectError(c, "@", c.Args[0], c.Args[1])
		case store.Deref(value) == c.Args[0].Field(store.ClassFree):
			return c.NewVar()
		}
		return value
	}, store.Class, store.Feature)
	r.fun("Boot.objectLock", func(c *vm.Call) Word {
		if lock := c.Args[0].Field(store.ObjectLock); lock != heap.Unit {
			return lock
		}
		return objectError(c, "locking", c.Args[0])
	}, store.Object)
	r.fun("Boot.messageMismatch", func(c *vm.Call) Word {
		return c.Exception("error", c.Term("object", c.Atom("arityMismatch"), c.Args[1], c.Args[0]))
	}, store.Any, store.Any)
	r.fun("Boot.messageFits", messageFits, store.Record, store.List, store.List, store.Bool)
}

func objectError(c *vm.Call, kind string, details ...Word) Word {
	return c.Raise(c.Exception("error", c.Term("object", append([]Word{c.Atom(kind)}, details...)...)))
}

// messageFits is {Boot.messageFits Message Required Optional Open}.
func messageFits(c *vm.Call) Word {
	required, ok := countFeatures(c, 1)
	if !ok {
		return heap.Stopped
	}
	optional, ok := countFeatures(c, 2)
	if !ok {
		return heap.Stopped
	}
	return heap.Bool(required == len(c.Items(1)) && (c.Args[3] == heap.True || required+optional == store.Width(c.Args[0])))
}

// countFeatures counts the features in a list argument that the record in argument 0 has.
func countFeatures(c *vm.Call, arg int) (count int, ok bool) {
	for _, item := range c.Items(arg) {
		feature, ok := c.Expect(arg, item, store.Feature)
		if !ok {
			return 0, false
		}
		if _, found := c.Select(c.Args[0], feature); found {
			count++
		}
	}
	return count, true
}

// classBuilder makes a class. Its methods report false when the call has blocked or raised.
type classBuilder struct {
	*vm.Call
	parents []Word
	lineage Word
	free    Word
}

func newClass(c *vm.Call) Word {
	id := c.NewID()
	b := &classBuilder{Call: c, free: c.NewName()}
	locking, final, ok := b.properties()
	if !ok || !b.findParents(id) {
		return heap.Stopped
	}
	for _, parent := range b.parents {
		locking = locking || parent.Field(store.ClassLocking) == heap.True
	}
	class, ancestry := make([]Word, store.ClassFieldsEnd), make([]Word, ancestrySize)
	for kind := range memberKinds {
		if class[store.ClassMethods+kind], ancestry[kind], ok = b.members(kind); !ok {
			return heap.Stopped
		}
	}
	ancestry[ancestryLineage], ancestry[ancestryFinal] = b.lineage, heap.Bool(final)
	class[0], class[store.ClassName], class[store.ClassFree] = id, c.Args[className], b.free
	class[store.ClassLocking], class[store.ClassAncestry] = heap.Bool(locking), c.NewObject(heap.KindVector, ancestry...)
	return c.NewObject(heap.KindClass, class...)
}

func (b *classBuilder) properties() (locking, final, ok bool) {
	for _, item := range b.Items(classProps) {
		property, ok := b.Expect(classProps, item, store.Atom)
		if !ok {
			return false, false, false
		}
		switch b.AtomName(property) {
		case "locking":
			locking = true
		case "final":
			final = true
		case "sited":
		default:
			objectError(b.Call, "illegalProp", b.List(property))
			return false, false, false
		}
	}
	return locking, final, true
}

func (b *classBuilder) findParents(id Word) bool {
	var ancestors []Word
	for _, item := range b.Items(classParents) {
		parent := store.Deref(item)
		switch {
		case parent.IsRef():
			b.Wait(parent)
		case !store.Class.Has(parent):
			objectError(b.Call, "inheritanceFromNonClass", parent, b.Args[className])
		case parent.Field(store.ClassAncestry).Field(ancestryFinal) == heap.True:
			objectError(b.Call, "final", parent, b.Args[className])
		default:
			b.parents = append(b.parents, parent)
			ancestors, _ = store.AppendItems(ancestors, parent.Field(store.ClassAncestry).Field(ancestryLineage))
			continue
		}
		return false
	}
	slices.Sort(ancestors)
	b.lineage = b.Cons(id, b.List(slices.Compact(ancestors)...))
	return true
}

func descends(lineage, from Word) bool {
	ids, _ := store.AppendItems(nil, lineage)
	return slices.Contains(ids, from.Head())
}

type member struct{ value, definer Word }

// members returns the values and the definers of one kind of member. Of inherited
// ones with the same name, one must override all the others, or the class must.
func (b *classBuilder) members(kind int) (values, definers Word, ok bool) {
	chosen, ok := b.ownMembers(classMembers + kind)
	if !ok {
		return 0, 0, false
	}
	inherited := map[Word][]member{}
	for _, parent := range b.parents {
		definers := parent.Field(store.ClassAncestry).Field(kind)
		for i, e := range b.Entries(parent.Field(store.ClassMethods + kind)) {
			if store.Deref(e.Value) == parent.Field(store.ClassFree) {
				e.Value = b.free
			}
			if _, own := chosen[e.Feature]; !own {
				inherited[e.Feature] = append(inherited[e.Feature], member{e.Value, definers.Field(i)})
			}
		}
	}
	var conflicts []Word
	for name, candidates := range inherited {
		i := slices.IndexFunc(candidates, func(m member) bool {
			return !slices.ContainsFunc(candidates, func(other member) bool { return !descends(m.definer, other.definer) })
		})
		if i < 0 {
			conflicts = append(conflicts, name)
		} else {
			chosen[name] = candidates[i]
		}
	}
	if len(conflicts) > 0 {
		slices.SortFunc(conflicts, b.CompareFeatures)
		objectError(b.Call, "conflicts", b.Args[className], b.Term([]string{"meth", "attr", "feat"}[kind], b.List(conflicts...)))
		return 0, 0, false
	}
	var valueEntries, definerEntries []store.Entry
	for name, m := range chosen {
		valueEntries = append(valueEntries, store.Entry{Feature: name, Value: m.value})
		definerEntries = append(definerEntries, store.Entry{Feature: name, Value: m.definer})
	}
	values, _ = b.RecordOf(b.Atom("members"), valueEntries)
	definers, _ = b.RecordOf(b.Atom("members"), definerEntries)
	return values, definers, true
}

func (b *classBuilder) ownMembers(arg int) (map[Word]member, bool) {
	own := map[Word]member{}
	for _, item := range b.Items(arg) {
		name, value := store.Deref(item), b.free
		if b.IsPair(name) {
			name, value = name.Field(0), store.Deref(name.Field(1))
		}
		feature, ok := b.Expect(arg, name, store.Feature)
		if !ok {
			return nil, false
		}
		own[feature] = member{value, b.lineage}
	}
	return own, true
}
