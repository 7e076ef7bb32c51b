package lib

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// property is one that the runtime defines.
type property struct {
	// get gives its value until the program puts one. It may return heap.Stopped.
	get vm.Func
	// accepts is the type of what may be put, or 0 if it is read-only.
	accepts store.Type
	// apply, if not nil, makes a new value take effect.
	apply func(c *vm.Call, value Word)
}

// propertyTable holds the runtime's properties by their full names, such as "time.total".
type propertyTable map[string]property

func (r registry) defineProperty() {
	table := sync.OnceValue(runtimeProperties)
	r.fun("Property.get", func(c *vm.Call) Word {
		if value := table().get(c, c.Args[0]); value != heap.None {
			return value
		}
		return c.Raise(c.Exception("system", c.Term("system", c.Atom("getProperty"), c.Args[0])))
	}, store.Feature)
	r.fun("Property.condGet", func(c *vm.Call) Word {
		if value := table().get(c, c.Args[0]); value != heap.None {
			return value
		}
		return c.Args[1]
	}, store.Feature, store.Any)
	r.proc("Property.put", func(c *vm.Call) Word { return table().put(c, c.Args[0], c.Args[1]) }, store.Feature, store.Any)
}

func propertyName(c *vm.Call, key Word) string {
	if !key.IsAtom() {
		return ""
	}
	return c.AtomName(key)
}

// isPropertyGroup reports whether a name stands for the record of all the properties NAME.FIELD.
func isPropertyGroup(name string) bool {
	return slices.Contains([]string{
		"application", "errors", "gc", "limits", "memory", "messages", "platform", "print", "priorities", "threads", "time",
	}, name)
}

// get returns heap.None if there is no such property, and heap.Stopped if the call must stop.
func (t propertyTable) get(c *vm.Call, key Word) Word {
	name := propertyName(c, key)
	if isPropertyGroup(name) {
		return t.getGroup(c, name)
	}
	if value, found := envOf(c).storedProperty(key); found {
		return value
	}
	if p, found := t[name]; found {
		return p.get(c)
	}
	return heap.None
}

func (t propertyTable) getGroup(c *vm.Call, group string) Word {
	// Some members need the world stopped, and none may be asked for twice.
	if c.Alone() == nil {
		return heap.Stopped
	}
	fields := map[string]Word{}
	for _, name := range slices.Sorted(maps.Keys(t)) {
		if field, ok := strings.CutPrefix(name, group+"."); ok {
			if fields[field] = t.get(c, c.Atom(name)); fields[field] == heap.Stopped {
				return heap.Stopped
			}
		}
	}
	return namedRecord(c, group, fields)
}

// put sets all of the properties that it is given, or none.
func (t propertyTable) put(c *vm.Call, key, value Word) Word {
	changes := []store.Entry{{Feature: key, Value: value}}
	if group := propertyName(c, key); isPropertyGroup(group) {
		record, ok := c.Expect(1, value, store.Record)
		if !ok {
			return heap.Stopped
		}
		changes = c.Entries(record)
		for i, change := range changes {
			changes[i].Feature = c.Atom(group + "." + propertyName(c, change.Feature))
		}
	}
	for _, change := range changes {
		if p, found := t[propertyName(c, change.Feature)]; !found {
			continue
		} else if p.accepts == 0 {
			return c.Raise(c.Exception("error", c.Term("system", c.Atom("putProperty"), change.Feature)))
		} else if _, ok := c.Expect(1, change.Value, p.accepts); !ok {
			return heap.Stopped
		}
	}
	env := envOf(c)
	env.mu.Lock()
	defer env.mu.Unlock()
	if env.properties == nil {
		env.properties = map[Word]*vm.Pin{}
	}
	for _, change := range changes {
		if env.properties[change.Feature] == nil {
			env.properties[change.Feature] = c.Machine().Pin(heap.None)
		}
		env.properties[change.Feature].Word = change.Value
		if apply := t[propertyName(c, change.Feature)].apply; apply != nil {
			apply(c, store.Deref(change.Value))
		}
	}
	return heap.None
}

func (env *Env) storedProperty(key Word) (value Word, found bool) {
	env.mu.Lock()
	defer env.mu.Unlock()
	if pin := env.properties[key]; pin != nil {
		return pin.Word, true
	}
	return heap.None, false
}
