package heap

import "slices"

// Memory is handed out in aligned chunks, so that masking an address finds its
// chunk's header: a state word, then the chunk's number in an Index.
const (
	chunkBytes       = 256 << 10
	chunkWords       = chunkBytes / WordSize
	chunkHeaderWords = 2

	// An object of more words than this gets a block of its own and never moves.
	largeWords = chunkWords / 4
)

// The states of a chunk. During a collection, those being emptied also have the
// condemned bit.
const (
	nursery Word = iota
	survivor
	old
	static
	condemned
	free Word = 8
)

func (a Addr) chunk() Addr { return a &^ (chunkBytes - 1) }

func (a Addr) state() Word { return (a &^ (chunkBytes - 1)).Peek() }

// IsOld reports whether a write to the small object at a needs Region.Remember.
func (a Addr) IsOld() bool { return (a &^ (chunkBytes - 1)).Peek() == old }

// OldAge is the Age from which IsOld holds.
const OldAge = old

// Age orders the generations, for the small object at a.
func (a Addr) Age() Word { return (a &^ (chunkBytes - 1)).Peek() }

// IsStatic reports whether a pointer word is a constant that is never collected.
func (w Word) IsStatic() bool { return w.Addr().state() == static }

// IsNew reports whether a pointer word was allocated since the last collection.
func (w Word) IsNew() bool { return w.Addr().state() == nursery }

func (w Word) isYoung() bool {
	if w.IsMeta() {
		w = w.Waiters()
	}
	return w.IsPointer() && w.Addr().state() < old
}

// block is a chunk, or the longer home of one large object.
type block struct {
	base    Addr
	top     Addr   // the end of its contents, once it is no longer being filled
	backing []Word // keeps a large block's memory alive; chunks belong to the pool
}

func (b block) start() Addr { return b.base.Plus(chunkHeaderWords) }

func (b block) bytes() int64 { return int64(b.top - b.start()) }

// aligned takes words from Go, starting on a chunk boundary. The slack is never touched,
// so outside a huge page it costs no memory.
func (p *pool) aligned(words int) (Addr, []Word) {
	backing := make([]Word, words+chunkWords)
	base := (AddrOf(&backing[0]) + chunkBytes - 1).chunk()
	if words > chunkWords {
		p.pager.populate(base, words*WordSize)
	}
	return base, backing
}

func (p *pool) takeLarge(words int, state Word) block {
	base, backing := p.aligned(chunkHeaderWords + words)
	base.Init(state)
	b := block{base: base, top: base.Plus(chunkHeaderWords + words), backing: backing}
	fillWithPoison(b.start(), b.top)
	return b
}

// slab is a run of chunks.
type slab struct {
	base    Addr
	chunks  int
	backing []Word
}

// slabChunks returns the size of a pool's slab number n. The first are small, so a small program stays small.
func slabChunks(n int) int { return 1 << min(n, 4) }

// pool recycles chunks.
type pool struct {
	slabs []slab
	free  []Addr
	pager Pager
}

// add makes a slab's chunks free, the first of them to be taken first.
func (p *pool) add(s slab) {
	fillWithPoison(s.base, s.base.Plus(s.chunks*chunkWords))
	for i := s.chunks - 1; i >= 0; i-- {
		p.free = append(p.free, s.base.Plus(i*chunkWords))
	}
}

func (p *pool) take(state Word) block {
	if len(p.free) == 0 {
		s := slab{chunks: slabChunks(len(p.slabs))}
		s.base, s.backing = p.aligned(s.chunks * chunkWords)
		p.slabs = append(p.slabs, s)
		p.add(s)
	}
	base := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	base.Init(state)
	return block{base: base, top: base.Plus(chunkHeaderWords)}
}

func (p *pool) release(b block) {
	fillWithPoison(b.start(), b.top)
	b.base.Init(free)
	if b.backing == nil {
		p.free = append(p.free, b.base)
	}
}

func fillWithPoison(from, to Addr) {
	if Checked {
		for a := from; a < to; a += WordSize {
			a.Init(poison)
		}
	}
}

// Recycle returns an empty heap that reuses this one's memory, if there is little of it.
func (h *Heap) Recycle() *Heap {
	const maxSlabs = 5
	fresh := New()
	fresh.pool.slabs = slices.Clone(h.pool.slabs[:min(len(h.pool.slabs), maxSlabs)])
	for _, s := range slices.Backward(fresh.pool.slabs) {
		fresh.pool.add(s)
	}
	return fresh
}
