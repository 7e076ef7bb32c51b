package lib

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// A bit array holds its identity, its lowest index, its size, then its bits.
// The bits are read and written only under its Guard.
const (
	bitArrayLow  = 1
	bitArraySize = 2
	bitArrayData = 3
)

func bitArrayBits(w Word) bitSet {
	return bitSet{w.Field(bitArrayLow).Int(), w.Field(bitArraySize).Int(), w.Bytes(bitArrayData)}
}

func (r registry) defineBitArray() {
	r.typeTest("BitArray.is", store.BitArray)
	r.fun("BitArray.new", bitArrayNew, store.Int, store.Int)
	r.fun("BitArray.fromList", bitArrayFromList, store.List)
	r.fun("BitArray.clone", func(c *vm.Call) Word {
		source := bitSnapshot(c, 0)
		return newBitArray(c, source.low, source.size, func(b bitSet) { copy(b.bytes, source.bytes) })
	}, store.BitArray)

	r.fun("BitArray.low", func(c *vm.Call) Word { return c.Args[0].Field(bitArrayLow) }, store.BitArray)
	r.fun("BitArray.high", func(c *vm.Call) Word {
		b := bitArrayBits(c.Args[0])
		return heap.Int(b.low + b.size - 1)
	}, store.BitArray)
	r.fun("BitArray.card", func(c *vm.Call) Word { return heap.Int(bitSnapshot(c, 0).count()) }, store.BitArray)
	r.fun("BitArray.toList", func(c *vm.Call) Word { return bitSnapshot(c, 0).list(c) }, store.BitArray)
	r.fun("BitArray.complementToList", func(c *vm.Call) Word {
		b := bitSnapshot(c, 0)
		b.invert()
		return b.list(c)
	}, store.BitArray)

	r.fun("BitArray.test", atBit(func(b bitSet, i int) Word { return heap.Bool(b.has(i)) }), store.BitArray, store.Int)
	for name, set := range map[string]bool{"BitArray.set": true, "BitArray.clear": false} {
		r.proc(name, atBit(func(b bitSet, i int) Word {
			b.put(i, set)
			return heap.None
		}), store.BitArray, store.Int)
	}

	for name, op := range map[string]bitOperator{"BitArray.conj": bitsAnd, "BitArray.disj": bitsOr, "BitArray.nimpl": bitsAndNot} {
		r.proc(name, func(c *vm.Call) Word { return bitArrayCombine(c, op) }, store.BitArray, store.BitArray)
	}
	r.fun("BitArray.disjoint", func(c *vm.Call) Word {
		return heap.Bool(bitSnapshot(c, 0).common(bitSnapshot(c, 1)) == 0)
	}, store.BitArray, store.BitArray)
	r.fun("BitArray.subsumes", func(c *vm.Call) Word {
		part := bitSnapshot(c, 1)
		return heap.Bool(bitSnapshot(c, 0).common(part) == part.count())
	}, store.BitArray, store.BitArray)
}

// bitSnapshot copies the bits of argument i, so that no operation holds two guards.
func bitSnapshot(c *vm.Call, i int) bitSet {
	guard := c.Guard(c.Args[i])
	guard.Lock()
	defer guard.Unlock()
	b := bitArrayBits(c.Args[i])
	b.bytes = slices.Clone(b.bytes)
	return b
}

// atBit makes a builtin that takes a bit array and an index within it.
func atBit(access func(b bitSet, i int) Word) vm.Func {
	return func(c *vm.Call) Word {
		b, i := bitArrayBits(c.Args[0]), clamped(c.Args[1])
		if !b.covers(i) {
			return outOfRange(c, "BitArray.index", 2)
		}
		guard := c.Guard(c.Args[0])
		guard.Lock()
		defer guard.Unlock()
		return access(b, i)
	}
}

func bitArrayCombine(c *vm.Call, op bitOperator) Word {
	b, other := bitArrayBits(c.Args[0]), bitSnapshot(c, 1)
	if b.low != other.low || b.size != other.size {
		return outOfRange(c, "BitArray.binop", 2)
	}
	guard := c.Guard(c.Args[0])
	guard.Lock()
	defer guard.Unlock()
	b.combine(other, op)
	return heap.None
}

func newBitArray(c *vm.Call, low, size int, fill func(bitSet)) Word {
	array, ok := newBitObject(c, heap.KindBitArray, size, c.NewID(), heap.Int(low), heap.Int(size))
	if ok {
		fill(bitArrayBits(array))
	}
	return array
}

func bitArrayNew(c *vm.Call) Word {
	low, size, ok := indexRange(c)
	switch {
	case !ok:
		return heap.Stopped
	case size == 0:
		return outOfRange(c, "BitArray.new", 2)
	}
	return newBitArray(c, low, size, func(bitSet) {})
}

func bitArrayFromList(c *vm.Call) Word {
	indices, ok := itemsIn(c, 0, store.SmallInt)
	switch {
	case !ok:
		return heap.Stopped
	case len(indices) == 0:
		return c.TypeError(0, "non-empty list")
	}
	low, high := heap.MaxInt, heap.MinInt
	for _, i := range indices {
		low, high = min(low, i.Int()), max(high, i.Int())
	}
	return newBitArray(c, low, high-low+1, func(b bitSet) {
		for _, i := range indices {
			b.put(i.Int(), true)
		}
	})
}
