package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineLiterals defines Literal, Atom, Name, Bool and Unit, and the two modules
// of opaque values, Chunk and ForeignPointer.
func (r registry) defineLiterals() {
	r.typeTest("Literal.is", store.Literal)

	r.typeTest("Atom.is", store.Atom)
	r.fun("Atom.toString", func(c *vm.Call) Word { return stringOf(c, c.AtomName(c.Args[0])) }, store.Atom)

	r.typeTest("Name.is", store.Name)
	r.fun("Name.new", func(c *vm.Call) Word { return c.NewOrderedName() })

	r.typeTest("Bool.is", store.Bool)
	r.fun("Bool.not", func(c *vm.Call) Word { return heap.Bool(c.Args[0] == heap.False) }, store.Bool)
	r.fun("Bool.and", func(c *vm.Call) Word {
		return heap.Bool(c.Args[0] == heap.True && c.Args[1] == heap.True)
	}, store.Bool, store.Bool)
	r.fun("Bool.or", func(c *vm.Call) Word {
		return heap.Bool(c.Args[0] == heap.True || c.Args[1] == heap.True)
	}, store.Bool, store.Bool)

	r.fun("Unit.is", func(c *vm.Call) Word { return heap.Bool(c.Args[0] == heap.Unit) }, store.Value)

	r.typeTest("Chunk.is", store.Chunk)
	r.fun("Chunk.new", func(c *vm.Call) Word { return c.NewChunk(c.Args[0]) }, store.Record)

	// There are no native extensions, so no value is a foreign pointer.
	r.fun("ForeignPointer.is", func(*vm.Call) Word { return heap.False }, store.Value)
	r.fun("ForeignPointer.toInt", func(c *vm.Call) Word { return c.TypeError(0, "foreignPointer") }, store.Value)
}
