package vm

import (
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
)

const (
	// Stacks up to this class, of 32 words, are small.
	smallStackClass = 4
	// A worker cuts small stacks from a slab, which keeps those of like age together.
	stackSlabWords = 512
	// Past so many slabs, they are cut from dense blocks.
	smallStackSlabs = 256
	stackBlockWords = 1 << 16

	depotBatch = 64
)

// stackDepot supplies the workers with small stacks. One of them keeps its whole block
// alive, so none is ever left to Go's collector: like thread records, they are only reused.
type stackDepot struct {
	pager  *heap.Pager
	mu     sync.Mutex
	slabs  int
	unused []Word
	spare  [smallStackClass + 1][]*Word
}

// refill adds spare stacks to a worker's pool, or gives it a fresh slab if there are none.
func (d *stackDepot) refill(pool []*Word, class uint8) (filled []*Word, slab []Word) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if spare := d.spare[class]; len(spare) > 0 {
		d.spare[class] = spare[:len(spare)-depotBatch]
		return append(pool, spare[len(spare)-depotBatch:]...), nil
	}
	if d.slabs++; d.slabs <= smallStackSlabs {
		return pool, make([]Word, stackSlabWords)
	}
	if len(d.unused) < stackSlabWords {
		d.unused = heap.MakeDense[Word](d.pager, stackBlockWords)
	}
	slab, d.unused = d.unused[:stackSlabWords], d.unused[stackSlabWords:]
	return pool, slab
}

// spill takes a batch from a pool that is full.
func (d *stackDepot) spill(pool []*Word, class uint8) []*Word {
	d.mu.Lock()
	defer d.mu.Unlock()
	keep := len(pool) - depotBatch
	d.spare[class] = append(d.spare[class], pool[keep:]...)
	return pool[:keep]
}
