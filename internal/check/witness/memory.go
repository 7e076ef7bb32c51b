package witness

import (
	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/slab"
)

// memory holds what lasts for one trial. A large file has thousands of short trials, and
// each uses the memory of the last, which is still in the processor's cache.
type memory struct {
	terms     slab.Slab[term]
	termLists slab.Slab[*term]
	frames    slab.Slab[frame]
	tasks     slab.Slab[task]
	taskLists slab.Slab[*task]
	threads   slab.Slab[thread]
	sites     slab.Slab[site]
	events    slab.Slab[event]

	outside     []*term // by variable, for those around the body being tried
	seenOutside []int32 // the variables whose outside is set
	entries     []int32 // by procedure
	entered     []int   // the procedures whose entries are not zero
}

func newMemory(p *kernel.Program) memory {
	return memory{outside: make([]*term, p.Vars), entries: make([]int32, len(p.Procs))}
}

// recycle ends a trial. Its faults hold only text and spans, and so outlive it.
func (m *memory) recycle() {
	m.terms.Recycle()
	m.termLists.Recycle()
	m.frames.Recycle()
	m.tasks.Recycle()
	m.taskLists.Recycle()
	m.threads.Recycle()
	m.sites.Recycle()
	m.events.Recycle()
	for _, id := range m.seenOutside {
		m.outside[id] = nil
	}
	for _, id := range m.entered {
		m.entries[id] = 0
	}
	m.seenOutside, m.entered = m.seenOutside[:0], m.entered[:0]
}

func (r *trial) unknown() *term {
	x := r.memory.terms.New()
	x.kind = unknown
	return x
}

// constant returns data that has no fields yet.
func (r *trial) constant(shape *kernel.Shape) *term {
	x := r.memory.terms.New()
	x.kind, x.shape = data, shape
	return x
}
