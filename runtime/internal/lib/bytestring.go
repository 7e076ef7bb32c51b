package lib

import (
	"bytes"
	"math"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineByteString() {
	r.typeTest("ByteString.is", store.ByteString)
	r.fun("ByteString.make", byteStringMake, store.VirtualString)
	for _, name := range []string{"ByteString.length", "ByteString.width"} {
		r.fun(name, func(c *vm.Call) Word { return heap.Int(len(store.BytesOf(c.Args[0]))) }, store.ByteString)
	}
	r.fun("ByteString.get", byteStringGet, store.ByteString, store.Int)
	r.fun("ByteString.append", byteStringAppend, store.ByteString, store.ByteString)
	r.fun("ByteString.slice", byteStringSlice, store.ByteString, store.Int, store.Int)
	r.fun("ByteString.strchr", byteStringFind, store.ByteString, store.Int, store.Int)
	r.fun("ByteString.cmp", func(c *vm.Call) Word {
		return heap.Int(bytes.Compare(store.BytesOf(c.Args[0]), store.BytesOf(c.Args[1])))
	}, store.ByteString, store.ByteString)
	r.fun("ByteString.toString", byteStringToString, store.ByteString)
	r.fun("ByteString.toStringWithTail", func(c *vm.Call) Word {
		text := byteStringToString(c)
		if text == heap.Stopped {
			return text
		}
		chars, _ := store.AppendItems(nil, text)
		return c.ListOnto(chars, c.Args[1])
	}, store.ByteString, store.Any)
}

func byteStringMake(c *vm.Call) Word {
	text := c.Text(0)
	if !c.Fits(len(text) / heap.WordSize) {
		return heap.Stopped
	}
	return c.ByteString([]byte(text))
}

func byteStringToString(c *vm.Call) Word { return stringOf(c, string(store.BytesOf(c.Args[0]))) }

func byteStringGet(c *vm.Call) Word {
	data, i := store.BytesOf(c.Args[0]), clamped(c.Args[1])
	if i < 0 || i >= len(data) {
		return outOfRange(c, "ByteString.get", 2)
	}
	return heap.Int(int(data[i]))
}

func byteStringAppend(c *vm.Call) Word {
	first, second := c.Args[0], c.Args[1]
	if !c.Fits(first.Size() + second.Size()) {
		return heap.Stopped
	}
	return c.ByteString(slices.Concat(store.BytesOf(first), store.BytesOf(second)))
}

func byteStringSlice(c *vm.Call) Word {
	data, from, to := store.BytesOf(c.Args[0]), clamped(c.Args[1]), clamped(c.Args[2])
	if from < 0 || from > to || to > len(data) {
		return outOfRange(c, "ByteString.slice", 3)
	}
	return c.ByteString(data[from:to])
}

func byteStringFind(c *vm.Call) Word {
	data, from, wanted := store.BytesOf(c.Args[0]), clamped(c.Args[1]), clamped(c.Args[2])
	if wanted < 0 || wanted > math.MaxUint8 {
		return c.TypeError(2, "byte")
	}
	if from < 0 || from > len(data) {
		return outOfRange(c, "ByteString.strchr", 3)
	}
	if i := bytes.IndexByte(data[from:], byte(wanted)); i >= 0 {
		return heap.Int(from + i)
	}
	return heap.False
}
