package lib

import (
	"maps"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineData defines the builtins of the base modules for numbers, text, records and collections.
func (r registry) defineData() {
	r.defineArgumentChecks()
	r.defineLiterals()
	r.defineNumber()
	r.defineInt()
	r.defineFloat()
	r.defineChar()
	r.defineString()
	r.defineVirtualString()
	r.defineByteString()
	r.defineRecord()
	r.defineTuple()
	r.defineList()
	r.defineArray()
	r.defineDictionary()
	r.defineBitString()
	r.defineBitArray()
}

// backing defines the private function boot, which does the work of a feature
// written in Oz. Its errors name the feature.
func (r registry) backing(boot, feature string, run vm.Func, params ...store.Type) {
	r.fun(boot, run, params...)
	r[boot].Name = feature
}

// defineArgumentChecks lets the features written in Oz refuse an argument just as builtins do.
func (r registry) defineArgumentChecks() {
	// {Boot.typeError Feature Args Type Position} is the exception to raise.
	r.fun("Boot.typeError", func(c *vm.Call) Word {
		return argumentError(c, c.Args[2], c.Args[3])
	}, store.Atom, store.Any, store.Any, store.SmallInt)

	// {Boot.expectInts Feature Args N} raises unless the first N of Args are integers.
	r.proc("Boot.expectInts", func(c *vm.Call) Word {
		for i, arg := range c.Items(1)[:c.Int(2)] {
			if arg = c.Read(arg); arg.IsRef() {
				return c.Wait(arg)
			}
			if !store.Int.Has(arg) {
				return c.Raise(argumentError(c, c.Atom(store.Int.String()), heap.Int(i+1)))
			}
		}
		return heap.None
	}, store.Atom, store.List, store.SmallInt)
}

func argumentError(c *vm.Call, expected, position Word) Word {
	feature, args := c.Args[0], c.Args[1]
	return c.Exception("error", c.Term("kernel", c.Atom("type"), feature, args, expected, position, c.Atom("")))
}

// clamped returns an integer that is to be a size or an index. A big one becomes
// a value just past the one-word range, which fails every bounds check and yet
// cannot overflow when two are added.
func clamped(n Word) int {
	switch {
	case n.IsInt():
		return n.Int()
	case isNegative(n):
		return heap.MinInt - 1
	}
	return heap.MaxInt + 1
}

// outOfRange raises kernel(feature Args...) for the first n arguments.
func outOfRange(c *vm.Call, feature string, n int) Word {
	return c.KernelError(feature, c.Args[:n]...)
}

// listOf makes the list of item(0) to item(n-1), calling item from the last back.
func listOf(c *vm.Call, n int, item func(i int) Word) Word {
	if !c.Fits(2 * n) {
		return heap.Stopped
	}
	list := heap.Nil
	for i := n - 1; i >= 0; i-- {
		list = c.Cons(item(i), list)
	}
	return list
}

// namedRecord makes a record whose label and features are atoms.
func namedRecord(c *vm.Call, label string, fields map[string]Word) Word {
	var entries []store.Entry
	for _, feature := range slices.Sorted(maps.Keys(fields)) { // so that atoms are numbered alike in every run
		entries = append(entries, store.Entry{Feature: c.Atom(feature), Value: fields[feature]})
	}
	record, _ := c.RecordOf(c.Atom(label), entries)
	return record
}
