package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineCell() {
	r.typeTest("Cell.is", store.Cell)
	r.fun("Cell.new", func(c *vm.Call) Word { return c.NewCell(c.Args[0]) }, store.Any)
	r.fun("Cell.access", func(c *vm.Call) Word { return c.Args[0].Field(store.CellContent) }, store.Cell)
	r.backing("Boot.cellExchange", "Cell.exchange", func(c *vm.Call) Word {
		return c.Exchange(c.Args[0], store.CellContent, c.Args[1])
	}, store.Cell, store.Any)
	r.proc("Cell.assign", func(c *vm.Call) Word {
		c.Set(c.Args[0], store.CellContent, c.Args[1])
		return heap.None
	}, store.Cell, store.Any)
}
