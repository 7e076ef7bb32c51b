package heap

import "sync"

// Heap is the memory of one machine.
type Heap struct {
	mu       sync.Mutex // guards the pool and the nursery's accounts
	pool     pool
	regions  []*Region
	birth    Word    // the state of new chunks
	young    []block // full nursery chunks and survivors
	tenured  space
	large    []block
	spent    int64 // nursery bytes handed out since the last collection
	policy   policy
	remember []Addr // old slots that still point at survivors

	spareCopies [][]Word // for images
}

// New returns an empty heap.
func New() *Heap { return &Heap{birth: nursery} }

// Pager returns the heap's pager, for MakeDense.
func (h *Heap) Pager() *Pager { return &h.pool.pager }

// NewStatic returns a region whose values are never moved or freed while the
// region is reachable. They must not be mutated or point outside the region.
func NewStatic() *Region { return (&Heap{birth: static}).NewRegion() }

// Region is one worker's private part of the nursery. Allocation never fails and
// never collects: it sets Due, and the worker collects between instructions.
type Region struct {
	// Top and End bound the free part of the current chunk. The emulator bumps Top itself.
	Top, End Addr
	// Due is set when the nursery is used up.
	Due bool
	// OnRefill, if set, is told the size in bytes of each piece that the region takes.
	OnRefill func(bytes int)

	heap       *Heap
	current    Addr
	retired    int64 // bytes allocated outside the current chunk
	remembered []Addr

	onSample    func(bytes int64)
	sampleBytes int
	sampled     int64

	_ [64]byte // keeps the next worker's region off this one's cache line
}

// NewRegion adds a region. Each belongs to one goroutine at a time.
func (h *Heap) NewRegion() *Region {
	r := &Region{heap: h}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.regions = append(h.regions, r)
	return r
}

// Alloc returns room for n words, which the caller must fill.
func (r *Region) Alloc(n int) Addr {
	a := r.Top
	if top := a.Plus(n); top <= r.End && n <= largeWords {
		r.Top = top
		return a
	}
	return r.refill(n)
}

// Sample has the region report, about once in so many bytes, how much it has allocated since the last time.
func (r *Region) Sample(bytes int, report func(bytes int64)) {
	r.sampleBytes, r.onSample = bytes, report
}

func (r *Region) refill(n int) Addr {
	a := r.Top
	if r.current != 0 && n <= largeWords && a.Plus(n) <= r.current.Plus(chunkWords) {
		r.Top = a.Plus(n) // End was only the next sampling point
	} else {
		a = r.takeBlock(n)
	}
	if r.onSample != nil {
		allocated := r.Allocated()
		r.onSample(allocated - r.sampled)
		r.sampled = allocated
		// The distance varies, so that it cannot fall in step with a loop.
		distance := Addr(uint64(allocated) * 0x9e3779b97f4a7c15 >> 32 % uint64(2*r.sampleBytes))
		if r.current != 0 {
			r.End = min(r.Top+distance, r.current.Plus(chunkWords))
		}
	}
	return a
}

func (r *Region) takeBlock(n int) Addr {
	h := r.heap
	h.mu.Lock()
	var b block
	size := chunkBytes
	if n > largeWords {
		b, size = h.pool.takeLarge(n, h.birth), n*WordSize
		h.large = append(h.large, b)
		r.retired += int64(size)
	} else {
		r.retire()
		b = h.pool.take(h.birth)
		r.current, r.Top, r.End = b.base, b.start().Plus(n), b.base.Plus(chunkWords)
	}
	h.spent += int64(size)
	r.Due = r.Due || h.spent > h.policy.nurseryBytes(len(h.regions))
	h.mu.Unlock()
	if r.OnRefill != nil {
		r.OnRefill(size)
	}
	return b.start()
}

func (r *Region) retire() {
	if r.current == 0 {
		return
	}
	b := block{base: r.current, top: r.Top}
	r.heap.young = append(r.heap.young, b)
	r.retired += b.bytes()
	r.current, r.Top, r.End = 0, 0, 0
}

// Allocated returns the bytes that the region has ever handed out.
func (r *Region) Allocated() int64 {
	if r.current == 0 {
		return r.retired
	}
	return r.retired + int64(r.Top-r.current) - chunkHeaderWords*WordSize
}

// Charge counts memory outside the heap, such as a stack, towards the next collection.
func (r *Region) Charge(bytes int) {
	h := r.heap
	h.mu.Lock()
	defer h.mu.Unlock()
	h.spent += int64(bytes)
	r.Due = r.Due || h.spent > h.policy.nurseryBytes(len(h.regions))
}

// Cons makes a list pair.
func (r *Region) Cons(head, tail Word) Word {
	return r.Pair(head, tail).Tagged(TagCons)
}

// Pair allocates two words. It repeats Alloc, which is too large for Go to inline.
func (r *Region) Pair(first, second Word) Addr {
	a := r.Top
	if a+2*WordSize <= r.End {
		r.Top = a + 2*WordSize
	} else {
		a = r.refill(2)
	}
	a.Init(first)
	(a + WordSize).Init(second)
	return a
}

// NewVar makes an unbound variable.
func (r *Region) NewVar() Word {
	a := r.Alloc(1)
	a.Init(a.Tagged(TagRef))
	return a.Tagged(TagRef)
}

// NewBoxed makes a record or an object whose fields the caller must Init.
func (r *Region) NewBoxed(header Word) Word {
	a := r.Alloc(1 + header.HeaderSize())
	a.Init(header)
	if header.HeaderKind() == KindRecord {
		return a.Tagged(TagRecord)
	}
	return a.Tagged(TagObject)
}

// NewObject makes an object with the given fields.
func (r *Region) NewObject(k Kind, fields ...Word) Word {
	w := r.NewBoxed(Header(k, len(fields), 0))
	for i, f := range fields {
		w.Init(i, f)
	}
	return w
}

// NewFilled makes an object of n fields that all hold v.
func (r *Region) NewFilled(k Kind, n int, v Word) Word {
	w := r.NewBoxed(Header(k, n, 0))
	for i := range n {
		w.Init(i, v)
	}
	return w
}

// Exchange atomically replaces field i of a published object.
func (r *Region) Exchange(object Word, i int, v Word) Word {
	slot := object.Slot(i)
	previous := slot.Swap(v)
	if needsRemembering(object, previous) {
		r.Remember(slot, v)
	}
	return previous
}

// Replace is Exchange for an object that is read and written only under a lock, so it needs no fence.
func (r *Region) Replace(object Word, i int, v Word) Word {
	slot := object.Slot(i)
	previous := slot.Load()
	if slot.Release(v); needsRemembering(object, previous) {
		r.Remember(slot, v)
	}
	return previous
}

// needsRemembering is false for a slot that held a young value, which is remembered already.
func needsRemembering(object, previous Word) bool {
	return object.Addr().IsOld() && !previous.isYoung()
}

// Set is Exchange without the previous value.
func (r *Region) Set(object Word, i int, v Word) { r.Exchange(object, i, v) }

// Bind atomically replaces the content of a variable's cell, if it is still from.
func (r *Region) Bind(cell Addr, from, to Word) bool {
	if !cell.CompareAndSwap(from, to) {
		return false
	}
	if cell.IsOld() {
		r.Remember(cell, to)
	}
	return true
}

// maxRemembered bounds the remembered set of a program that writes without allocating.
const maxRemembered = 1 << 20

// Remember notes that an old slot now holds v, which a minor collection must find.
func (r *Region) Remember(slot Addr, v Word) {
	if v.isYoung() {
		r.remembered = append(r.remembered, slot)
		r.Due = r.Due || len(r.remembered) > maxRemembered
	}
}
