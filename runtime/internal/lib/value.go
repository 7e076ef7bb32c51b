package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineValue defines the part of Value that compares, selects and describes.
func (r registry) defineValue() {
	r.proc("Value.=", func(c *vm.Call) Word {
		if !c.Unify(c.Args[0], c.Args[1]) {
			return heap.Stopped
		}
		return heap.None
	}, store.Any, store.Any)
	r.fun("Value.==", func(c *vm.Call) Word { return c.Equals(c.Args[0], c.Args[1]) }, store.Peek, store.Peek)
	r.fun(`Value.\=`, func(c *vm.Call) Word {
		if equal := c.Equals(c.Args[0], c.Args[1]); equal != heap.Stopped {
			return heap.Bool(equal == heap.False)
		}
		return heap.Stopped
	}, store.Peek, store.Peek)

	order := func(name string, left int, orEqual bool, result func(c *vm.Call, less bool) Word) {
		r.fun("Value."+name, func(c *vm.Call) Word {
			less, err := c.Less(c.Args[left], c.Args[1-left], orEqual)
			return c.Arithmetic(result(c, less), err)
		}, store.Comparable, store.Comparable)
	}
	truth := func(_ *vm.Call, less bool) Word { return heap.Bool(less) }
	secondIfLess := func(c *vm.Call, less bool) Word {
		if less {
			return c.Args[1]
		}
		return c.Args[0]
	}
	order("<", 0, false, truth)
	order("=<", 0, true, truth)
	order(">", 1, false, truth)
	order(">=", 1, true, truth)
	order("max", 0, false, secondIfLess)
	order("min", 1, false, secondIfLess)

	const container = store.Record | store.Chunk
	r.fun("Value..", func(c *vm.Call) Word { return c.DotOperator(c.Args[0], c.Args[1]) }, container, store.Feature)
	r.fun("Value.hasFeature", func(c *vm.Call) Word {
		_, found := c.Dot(c.Args[0], c.Args[1])
		return heap.Bool(found)
	}, container, store.Feature)
	r.fun("Value.condSelect", func(c *vm.Call) Word {
		if field, found := c.Dot(c.Args[0], c.Args[1]); found {
			return field
		}
		return c.Args[2]
	}, container, store.Feature, store.Any)

	r.fun("Value.type", typeName, store.Value)
	r.fun("Value.status", func(c *vm.Call) Word {
		if store.IsKinded(c.Args[0]) {
			return c.Term("kinded", c.Atom("int"))
		}
		if c.Args[0].IsRef() {
			return c.Atom(status(c.Args[0]))
		}
		return c.Term("det", typeName(c))
	}, store.Peek)
	for name, wanted := range map[string]string{"isDet": "det", "isFree": "free", "isFuture": "future", "isFailed": "failed", "isKinded": "kinded"} {
		r.fun("Value."+name, func(c *vm.Call) Word { return heap.Bool(status(c.Args[0]) == wanted) }, store.Peek)
	}
	r.fun("Value.toVirtualString", func(c *vm.Call) Word {
		return c.String(c.Print(c.Args[0], store.PrintOptions{Depth: max(c.Int(1), 0), Width: max(c.Int(2), 0)}))
	}, store.Peek, store.SmallInt, store.SmallInt)

	r.typeTest("ForeignPointer.is", store.Handle)
	r.fun("ForeignPointer.toInt", func(c *vm.Call) Word { return c.Args[0].Field(0) }, store.Handle)
}

func typeName(c *vm.Call) Word {
	if sort := store.SortOf(c.Args[0]); sort != 0 {
		return c.Atom(sort.String())
	}
	if c.Args[0].IsName() {
		return c.Atom(store.Name.String())
	}
	return c.Atom(store.TypeOf(c.Args[0]).String())
}

func status(w Word) string {
	switch _, failed := store.Failure(w); {
	case !w.IsRef():
		return "det"
	case failed:
		return "failed"
	case store.IsReadOnly(w):
		return "future"
	case store.IsKinded(w):
		return "kinded"
	}
	return "free"
}
