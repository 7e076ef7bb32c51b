package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineDictionary() {
	r.typeTest("Dictionary.is", store.Dictionary)
	r.fun("Dictionary.new", func(c *vm.Call) Word { return c.NewDictionary() })
	r.defineDictionaryAccess()
	r.defineDictionaryContents()
}

// defineDictionaryAccess defines the operations on one key.
func (r registry) defineDictionaryAccess() {
	r.fun("Dictionary.get", func(c *vm.Call) Word {
		if item, found := c.DictionaryGet(c.Args[0], c.Args[1]); found {
			return item
		}
		return outOfRange(c, "dict", 2)
	}, store.Dictionary, store.Feature)
	r.fun("Dictionary.condGet", func(c *vm.Call) Word {
		if item, found := c.DictionaryGet(c.Args[0], c.Args[1]); found {
			return item
		}
		return c.Args[2]
	}, store.Dictionary, store.Feature, store.Any)
	r.fun("Dictionary.member", func(c *vm.Call) Word {
		_, found := c.DictionaryGet(c.Args[0], c.Args[1])
		return heap.Bool(found)
	}, store.Dictionary, store.Feature)

	r.proc("Dictionary.put", func(c *vm.Call) Word {
		c.DictionaryPut(c.Args[0], c.Args[1], c.Args[2])
		return heap.None
	}, store.Dictionary, store.Feature, store.Any)
	r.proc("Dictionary.remove", func(c *vm.Call) Word {
		c.DictionaryRemove(c.Args[0], c.Args[1])
		return heap.None
	}, store.Dictionary, store.Feature)

	r.backing("Boot.dictionaryExchange", "Dictionary.exchange", func(c *vm.Call) Word {
		if previous, found := c.DictionaryExchange(c.Args[0], c.Args[1], c.Args[2], false); found {
			return previous
		}
		return outOfRange(c, "dict", 2)
	}, store.Dictionary, store.Feature, store.Any)
	r.backing("Boot.dictionaryCondExchange", "Dictionary.condExchange", func(c *vm.Call) Word {
		if previous, found := c.DictionaryExchange(c.Args[0], c.Args[1], c.Args[3], true); found {
			return previous
		}
		return c.Args[2]
	}, store.Dictionary, store.Feature, store.Any, store.Any)
}

// defineDictionaryContents defines the operations on a whole dictionary.
func (r registry) defineDictionaryContents() {
	r.fun("Dictionary.isEmpty", func(c *vm.Call) Word { return heap.Bool(c.DictionarySize(c.Args[0]) == 0) }, store.Dictionary)
	r.proc("Dictionary.removeAll", func(c *vm.Call) Word {
		c.DictionaryClear(c.Args[0])
		return heap.None
	}, store.Dictionary)

	r.fun("Dictionary.keys", func(c *vm.Call) Word {
		entries := c.DictionaryEntries(c.Args[0])
		return listOf(c, len(entries), func(i int) Word { return entries[i].Feature })
	}, store.Dictionary)
	r.fun("Dictionary.items", func(c *vm.Call) Word {
		entries := c.DictionaryEntries(c.Args[0])
		return listOf(c, len(entries), func(i int) Word { return entries[i].Value })
	}, store.Dictionary)
	r.fun("Dictionary.entries", func(c *vm.Call) Word { return pairList(c, c.DictionaryEntries(c.Args[0])) }, store.Dictionary)
	r.fun("Dictionary.clone", func(c *vm.Call) Word { return dictionaryOf(c, c.DictionaryEntries(c.Args[0])) }, store.Dictionary)
	r.fun("Dictionary.toRecord", func(c *vm.Call) Word {
		record, _ := c.RecordOf(c.Args[0], c.DictionaryEntries(c.Args[1]))
		return record
	}, store.Literal, store.Dictionary)
}

func dictionaryOf(c *vm.Call, entries []store.Entry) Word {
	d := c.NewDictionary()
	for _, e := range entries {
		c.DictionaryPut(d, e.Feature, e.Value)
	}
	return d
}
