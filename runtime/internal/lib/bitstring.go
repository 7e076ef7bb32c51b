package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// A bit string holds its width, then its bits.
func bitStringBits(w Word) bitSet { return bitSet{size: w.Field(0).Int(), bytes: w.Bytes(1)} }

func (r registry) defineBitString() {
	r.typeTest("BitString.is", store.BitString)
	r.fun("BitString.make", bitStringMake, store.Int, store.List)
	r.fun("BitString.width", func(c *vm.Call) Word { return heap.Int(bitStringBits(c.Args[0]).size) }, store.BitString)
	r.fun("BitString.toList", func(c *vm.Call) Word { return bitStringBits(c.Args[0]).list(c) }, store.BitString)

	r.fun("BitString.get", func(c *vm.Call) Word {
		b, i := bitStringBits(c.Args[0]), clamped(c.Args[1])
		if !b.covers(i) {
			return outOfRange(c, "BitString.get", 2)
		}
		return heap.Bool(b.has(i))
	}, store.BitString, store.Int)
	r.fun("BitString.put", func(c *vm.Call) Word {
		i := clamped(c.Args[1])
		if !bitStringBits(c.Args[0]).covers(i) {
			return outOfRange(c, "BitString.put", 2)
		}
		return editedBitString(c, func(b bitSet) { b.put(i, c.Args[2] == heap.True) })
	}, store.BitString, store.Int, store.Bool)

	for _, name := range []string{"BitString.nega", "BitString.not"} {
		r.fun(name, func(c *vm.Call) Word { return editedBitString(c, bitSet.invert) }, store.BitString)
	}
	for name, op := range map[string]bitOperator{
		"BitString.conj": bitsAnd, "BitString.and": bitsAnd, "BitString.disj": bitsOr, "BitString.or": bitsOr,
	} {
		r.fun(name, func(c *vm.Call) Word {
			other := bitStringBits(c.Args[1])
			if bitStringBits(c.Args[0]).size != other.size {
				return outOfRange(c, name, 2)
			}
			return editedBitString(c, func(b bitSet) { b.combine(other, op) })
		}, store.BitString, store.BitString)
	}
}

func bitStringMake(c *vm.Call) Word {
	width := clamped(c.Args[0])
	if width < 0 {
		return c.TypeError(0, "non-negative int")
	}
	positions, ok := itemsIn(c, 1, store.Int)
	if !ok {
		return heap.Stopped
	}
	result, ok := newBitObject(c, heap.KindBitString, width, c.Args[0])
	if !ok {
		return heap.Stopped
	}
	b := bitStringBits(result)
	for _, position := range positions {
		if !b.covers(clamped(position)) {
			return c.KernelError("BitString.make", c.Args[0], position)
		}
		b.put(position.Int(), true)
	}
	return result
}

// editedBitString returns a copy of the first argument, as edit leaves it.
func editedBitString(c *vm.Call, edit func(bitSet)) Word {
	result := c.NewBoxed(c.Args[0].Header())
	copy(result.Bytes(0), c.Args[0].Bytes(0))
	edit(bitStringBits(result))
	return result
}
