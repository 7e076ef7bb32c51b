package tracefile

import (
	"cmp"
	"container/heap"

	"github.com/oztools/oztools/internal/ring"
)

// lane is one worker's events between two barriers.
type lane struct {
	worker  int
	head    ring.Event
	decoder decoder
	batches [][]byte
}

// merger yields the events of several workers by time, decoding each when it is due.
type merger struct {
	added  map[int]*lane
	lanes  laneHeap
	broken bool
}

func (m *merger) add(worker int, batch []byte) {
	if m.added == nil {
		m.added = map[int]*lane{}
	}
	if m.added[worker] == nil {
		m.added[worker] = &lane{worker: worker}
	}
	m.added[worker].batches = append(m.added[worker].batches, batch)
}

// start begins to merge what has been added.
func (m *merger) start(siteBits uint) {
	for _, l := range m.added {
		if l.decoder.siteBits = siteBits; m.advance(l) {
			heap.Push(&m.lanes, l)
		}
	}
	m.added = nil
}

func (m *merger) empty() bool { return len(m.lanes) == 0 || m.broken }

func (m *merger) pop() (worker int, e ring.Event) {
	first := m.lanes[0]
	e = first.head
	if m.advance(first) {
		heap.Fix(&m.lanes, 0)
	} else {
		heap.Pop(&m.lanes)
	}
	return first.worker, e
}

// advance reports whether the lane has another event.
func (m *merger) advance(l *lane) (ok bool) {
	for len(l.decoder.rest) == 0 {
		if len(l.batches) == 0 {
			return false
		}
		l.decoder, l.batches = decoder{rest: l.batches[0], siteBits: l.decoder.siteBits}, l.batches[1:]
	}
	l.head, ok = l.decoder.next()
	m.broken = m.broken || !ok
	return ok
}

type laneHeap []*lane

func (h laneHeap) Len() int      { return len(h) }
func (h laneHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *laneHeap) Push(x any)   { *h = append(*h, x.(*lane)) }

func (h laneHeap) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].head.Time, h[j].head.Time), h[i].worker-h[j].worker) < 0
}

func (h *laneHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
