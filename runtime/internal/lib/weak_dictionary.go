package lib

import (
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// The fields of a weak dictionary, after its identity.
const (
	weakTable = 1 // a dictionary from each key to the number of its item in weakItems
	weakPort  = 2 // where lost entries go, or unit once it is closed
)

// weakItems holds the items of a machine's weak dictionaries, out of the collector's sight.
type weakItems struct {
	mu      sync.Mutex // also over the dictionaries themselves
	watches map[Word]*watch
	count   int
}

// weakDictionary is one that a builtin has locked.
type weakDictionary struct {
	*vm.Call
	items       *weakItems
	self, table Word
}

// onWeak makes a builtin for the weak dictionary in argument arg.
func onWeak(arg int, act func(weakDictionary) Word) vm.Func {
	return func(c *vm.Call) Word {
		items := &envOf(c).weakItems
		items.mu.Lock()
		defer items.mu.Unlock()
		return act(weakDictionary{c, items, c.Args[arg], c.Args[arg].Field(weakTable)})
	}
}

func (r registry) defineWeakDictionary() {
	const weak, key = store.WeakDictionary, store.Feature
	r.typeTest("WeakDictionary.is", weak)
	r.fun("WeakDictionary.new", func(c *vm.Call) Word {
		port, stream := c.NewPort()
		if !c.Unify(c.Args[0], stream) {
			return heap.Stopped
		}
		return c.NewObject(heap.KindWeakDictionary, c.NewID(), c.NewDictionary(), port)
	}, store.Any)
	fun := func(name string, act func(weakDictionary) Word, params ...store.Type) {
		r.fun("WeakDictionary."+name, onWeak(0, act), append([]store.Type{weak}, params...)...)
	}
	proc := func(name string, act func(weakDictionary), params ...store.Type) {
		r.proc("WeakDictionary."+name, onWeak(0, func(d weakDictionary) Word {
			act(d)
			return heap.None
		}), append([]store.Type{weak}, params...)...)
	}

	fun("get", weakDictionary.mustGet, key)
	fun("condGet", func(d weakDictionary) Word { return d.get(d.Args[1], d.Args[2]) }, key, store.Any)
	fun("member", func(d weakDictionary) Word { return heap.Bool(d.get(d.Args[1], heap.None) != heap.None) }, key)
	fun("isEmpty", func(d weakDictionary) Word { return heap.Bool(d.DictionarySize(d.table) == 0) })
	fun("entries", func(d weakDictionary) Word { return pairList(d.Call, d.entries()) })
	r.fun("WeakDictionary.toRecord", onWeak(1, func(d weakDictionary) Word {
		record, _ := d.RecordOf(d.Args[0], d.entries())
		return record
	}), store.Literal, weak)

	proc("close", func(d weakDictionary) { d.Set(d.self, weakPort, heap.Unit) })
	proc("put", func(d weakDictionary) { d.put(d.Args[1], d.Args[2]) }, key, store.Any)
	proc("remove", func(d weakDictionary) { d.remove(d.Args[1]) }, key)
	proc("removeAll", func(d weakDictionary) {
		for _, e := range d.DictionaryEntries(d.table) {
			d.remove(e.Feature)
		}
	})
	r.backing("Boot.weakExchange", "WeakDictionary.exchange", onWeak(0, func(d weakDictionary) Word {
		previous := d.mustGet()
		if previous != heap.Stopped {
			d.put(d.Args[1], d.Args[2])
		}
		return previous
	}), weak, key, store.Any)
	r.backing("Boot.weakCondExchange", "WeakDictionary.condExchange", onWeak(0, func(d weakDictionary) Word {
		previous := d.get(d.Args[1], d.Args[2])
		d.put(d.Args[1], d.Args[3])
		return previous
	}), weak, key, store.Any, store.Any)
}

func (d weakDictionary) get(key, otherwise Word) Word {
	if number, found := d.DictionaryGet(d.table, key); found {
		return d.items.watches[number].item()
	}
	return otherwise
}

// mustGet returns the item at the key in argument 1, or raises.
func (d weakDictionary) mustGet() Word {
	if item := d.get(d.Args[1], heap.None); item != heap.None {
		return item
	}
	return outOfRange(d.Call, "dict", 2)
}

func (d weakDictionary) entries() []store.Entry {
	entries := d.DictionaryEntries(d.table)
	for i, e := range entries {
		entries[i].Value = d.items.watches[e.Value].item()
	}
	return entries
}

func (d weakDictionary) remove(key Word) {
	if number, found := d.DictionaryGet(d.table, key); found {
		d.items.watches[number].weak.Cancel()
		delete(d.items.watches, number)
		d.DictionaryRemove(d.table, key)
	}
}

func (d weakDictionary) put(key, item Word) {
	d.remove(key)
	items := d.items
	if items.count++; items.watches == nil {
		items.watches = map[Word]*watch{}
	}
	number := heap.Int(items.count)
	// A key never moves, and the world is stopped when an item is lost.
	items.watches[number] = &watch{lost: func(world *vm.World, item, self Word) {
		delete(items.watches, number)
		world.DictionaryRemove(self.Field(weakTable), key)
		if port := self.Field(weakPort); port != heap.Unit {
			world.Send(port, world.Tuple(heap.Hash, key, item))
		}
	}}
	items.watches[number].start(d.Store, d.Machine(), item, d.self)
	d.DictionaryPut(d.table, key, number)
}
