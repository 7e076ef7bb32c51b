package lib

import "github.com/oztools/oztools/runtime/internal/code"

// markAccesses says which builtins use the cell, array or dictionary in their
// first argument, and how. It is what the search for races goes by.
func (r registry) markAccesses() {
	mark := func(access code.AccessKind, keyed bool, names ...string) {
		for _, name := range names {
			r[name].Access, r[name].Keyed = access, keyed
		}
	}
	mark(code.Reads, true, "Array.get", "Dictionary.get", "Dictionary.condGet", "Dictionary.member", "Value.hasFeature", "Value.condSelect")
	mark(code.Writes, true, "Array.put", "Dictionary.put", "Dictionary.remove")
	mark(code.Exchanges, true, "Boot.arrayExchange", "Boot.dictionaryExchange", "Boot.dictionaryCondExchange")
	mark(code.Reads, false, "Cell.access", "Array.clone", "Array.toRecord", "Dictionary.clone", "Dictionary.entries",
		"Dictionary.isEmpty", "Dictionary.items", "Dictionary.keys", "Dictionary.toRecord")
	mark(code.Writes, false, "Cell.assign", "Dictionary.removeAll")
	mark(code.Exchanges, false, "Boot.cellExchange")
}
