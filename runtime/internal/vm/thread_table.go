package vm

import (
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	slabThreads = 64
	// Past so many slabs, they are cut from dense blocks of as many.
	smallSlabs = 128
)

// threadTable holds every thread record, used or not.
type threadTable struct {
	slabs   store.Table[*[slabThreads]Thread]
	numbers atomic.Uint64
	mu      sync.Mutex
	spare   spareRecords
	unused  [][slabThreads]Thread
	pager   *heap.Pager
}

// spareRecords has a bit for each record that no worker holds. They are reused in the order of
// memory: in the order of their ends, each wave of threads would be more scattered than the last.
type spareRecords struct {
	bySlab      []uint64
	count, next int
}

func (s *spareRecords) add(index uint32) {
	s.bySlab[index/slabThreads] |= 1 << (index % slabThreads)
	s.count++
}

func (table *threadTable) at(index uint64) *Thread {
	return &table.slabs.At(int(index / slabThreads))[index%slabThreads]
}

// holder returns the blocked thread that a ticket stands for, or nil if the ticket is stale.
func (table *threadTable) holder(ticket Word) (t *Thread, status uint64) {
	number := store.TicketNumber(ticket)
	t = table.at(number % MaxThreads)
	if status = t.status.Load(); status&1 == 0 || status%(1<<statusBits) != number>>indexBits {
		return nil, 0
	}
	return t, status
}

// claim unblocks the holder of a ticket. The caller must then queue it.
func (table *threadTable) claim(ticket Word) *Thread {
	if t, status := table.holder(ticket); t != nil && t.status.CompareAndSwap(status, status+1) {
		return t
	}
	return nil
}

// refill fills a worker's empty supply with unused records, unless the table is full.
func (table *threadTable) refill(supply []*Thread) []*Thread {
	table.mu.Lock()
	defer table.mu.Unlock()
	for spare := &table.spare; spare.count > 0 && len(supply) < slabThreads; spare.next = (spare.next + 1) % len(spare.bySlab) {
		for set := &spare.bySlab[spare.next]; *set != 0; *set &= *set - 1 {
			supply = append(supply, &table.slabs.At(spare.next)[bits.TrailingZeros64(*set)])
			spare.count--
		}
	}
	if slices.Reverse(supply); len(supply) > 0 {
		return supply
	}
	first := len(table.slabs.All()) * slabThreads
	if first >= MaxThreads {
		return supply
	}
	if len(table.unused) == 0 {
		count := 1
		if first >= smallSlabs*slabThreads {
			count = smallSlabs
		}
		table.unused = heap.MakeDense[[slabThreads]Thread](table.pager, count)
	}
	slab := &table.unused[0]
	table.unused = table.unused[1:]
	for i := slabThreads - 1; i >= 0; i-- {
		slab[i].index = uint32(first + i)
		supply = append(supply, &slab[i])
	}
	table.slabs.Add(slab)
	table.spare.bySlab = append(table.spare.bySlab, 0)
	return supply
}

// spill takes back part of a supply that has grown, because threads often end on
// another worker than the one that made them.
func (table *threadTable) spill(supply []*Thread) []*Thread {
	table.mu.Lock()
	defer table.mu.Unlock()
	keep := len(supply) - slabThreads
	for _, t := range supply[keep:] {
		table.spare.add(t.index)
	}
	return supply[:keep]
}
