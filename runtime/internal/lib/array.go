package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineArray() {
	r.typeTest("Array.is", store.Array)
	r.fun("Array.new", arrayNew, store.Int, store.Int, store.Any)
	r.fun("Array.low", func(c *vm.Call) Word {
		low, _ := store.ArrayBounds(c.Args[0])
		return heap.Int(low)
	}, store.Array)
	r.fun("Array.high", func(c *vm.Call) Word {
		low, size := store.ArrayBounds(c.Args[0])
		return c.Integer(int64(low + size - 1))
	}, store.Array)

	r.fun("Array.get", func(c *vm.Call) Word {
		field, ok := store.ArrayField(c.Args[0], c.Args[1])
		if !ok {
			return outOfRange(c, "array", 2)
		}
		return c.Args[0].Field(field)
	}, store.Array, store.Int)
	r.proc("Array.put", func(c *vm.Call) Word {
		if arrayExchange(c) == heap.Stopped {
			return heap.Stopped
		}
		return heap.None
	}, store.Array, store.Int, store.Any)
	r.backing("Boot.arrayExchange", "Array.exchange", arrayExchange, store.Array, store.Int, store.Any)

	r.fun("Array.clone", func(c *vm.Call) Word {
		low, items := arrayContents(c.Args[0])
		return arrayOf(c, low, items)
	}, store.Array)
	r.fun("Array.toRecord", arrayToRecord, store.Literal, store.Array)
}

// indexRange reads the arguments Low and High of a new array, of which the
// caller must bound the size. If ok is false, the call has raised.
func indexRange(c *vm.Call) (low, size int, ok bool) {
	low, high := clamped(c.Args[0]), clamped(c.Args[1])
	size = max(high-low+1, 0)
	if !c.Args[0].IsInt() || high > heap.MaxInt && size <= heap.MaxSize*bitsPerWord {
		c.TypeError(0, "int of under 60 bits")
		return 0, 0, false
	}
	return low, size, true
}

// fitsArray allows for the words that an array has besides its items.
func fitsArray(c *vm.Call, size int) bool { return c.Fits(size + heap.MaxSize - store.MaxArraySize) }

func arrayNew(c *vm.Call) Word {
	low, size, ok := indexRange(c)
	if !ok || !fitsArray(c, size) {
		return heap.Stopped
	}
	return c.NewArray(low, size, c.Args[2])
}

func arrayExchange(c *vm.Call) Word {
	field, ok := store.ArrayField(c.Args[0], c.Args[1])
	if !ok {
		return outOfRange(c, "array", 2)
	}
	return c.Exchange(c.Args[0], field, c.Args[2])
}

func arrayContents(array Word) (low int, items []Word) {
	low, size := store.ArrayBounds(array)
	first, _ := store.ArrayField(array, heap.Int(low))
	items = make([]Word, size)
	for i := range items {
		items[i] = array.Field(first + i)
	}
	return low, items
}

func arrayOf(c *vm.Call, low int, items []Word) Word {
	if !fitsArray(c, len(items)) {
		return heap.Stopped
	}
	array := c.NewArray(low, len(items), heap.Unit)
	first, _ := store.ArrayField(array, heap.Int(low))
	for i, item := range items {
		array.Init(first+i, item)
	}
	return array
}

func arrayToRecord(c *vm.Call) Word {
	label := c.Args[0]
	low, items := arrayContents(c.Args[1])
	if low == 1 || len(items) == 0 {
		return c.Tuple(label, items...)
	}
	features := make([]Word, len(items))
	for i := range features {
		features[i] = heap.Int(low + i)
	}
	return c.Record(c.RecordShape(label, features), items)
}
