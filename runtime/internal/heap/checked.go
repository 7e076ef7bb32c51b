//go:build ozchecked

package heap

import (
	"fmt"
	"sync/atomic"
)

// Checked reports whether this is the checked build, which verifies accesses.
const Checked = true

// Load reads a word that another worker may be binding or assigning. Memory
// that is free, or allocated but not yet filled, holds poison.
func (a Addr) Load() Word {
	if a == 0 || a%WordSize != 0 {
		panic(fmt.Sprintf("heap: bad address %#x", uintptr(a)))
	}
	w := Word(atomic.LoadUint64((*uint64)(a.pointer())))
	if w == poison {
		panic(fmt.Sprintf("heap: read of free or unfilled memory at %#x", uintptr(a)))
	}
	return w
}

func checkField(w Word, i int) {
	if !w.IsRecord() && !w.IsObject() {
		panic(fmt.Sprintf("heap: field %d of the unboxed word %#x", i, uint64(w)))
	}
	if state := w.Addr().state(); state > static {
		panic(fmt.Sprintf("heap: %#x lies in a chunk in state %d", uint64(w), state))
	}
	header := w.Header()
	if !header.IsMeta() || header.HeaderKind() < KindRecord || i < 0 || i >= header.HeaderSize() {
		panic(fmt.Sprintf("heap: field %d of an object with header %#x", i, uint64(header)))
	}
}
