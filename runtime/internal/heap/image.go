package heap

import (
	"bytes"
	"slices"
	"unsafe"
)

// Image is a copy of a heap, which can be put back at the same addresses.
type Image struct {
	pages   map[Addr]*page
	regions []Region
	slabs   int
	free    []Addr

	young, large []block
	tenured      space
	spent        int64
	policy       policy
	remember     []Addr
}

// page is the content of a block. Images share those that have not changed.
type page struct {
	state Word
	words []Word
	users int // the images that have it and have not been discarded
}

// maxSpareCopies is enough for a few checkpoints of a busy nursery.
const maxSpareCopies = 128

// copyOf reuses the memory of discarded images. Faulting in fresh memory can cost eight times the copy.
func (h *Heap) copyOf(words []Word) []Word {
	if len(words) < chunkWords*7/8 || len(words) > chunkWords {
		return slices.Clone(words)
	}
	n := len(h.spareCopies)
	if n == 0 {
		return append(MakeDense[Word](h.Pager(), chunkWords)[:0], words...)
	}
	spare := h.spareCopies[n-1]
	h.spareCopies = h.spareCopies[:n-1]
	return append(spare[:0], words...)
}

// Discard gives an image's memory to later ones. It must not be used again. Workers must be stopped.
func (h *Heap) Discard(image *Image) {
	for _, p := range image.pages {
		if p.users--; p.users == 0 && cap(p.words) == chunkWords && len(h.spareCopies) < maxSpareCopies {
			h.spareCopies = append(h.spareCopies, p.words)
		}
	}
	*image = Image{}
}

func sameWords(a, b []Word) bool {
	view := func(words []Word) []byte {
		return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*WordSize)
	}
	return bytes.Equal(view(a), view(b))
}

// Save copies the heap, sharing what it can with an earlier image, which may be nil. Workers must be stopped.
func (h *Heap) Save(earlier *Image) *Image {
	image := &Image{
		pages: map[Addr]*page{}, slabs: len(h.pool.slabs), free: slices.Clone(h.pool.free),
		young: slices.Clone(h.young), large: slices.Clone(h.large), tenured: h.tenured,
		spent: h.spent, policy: h.policy, remember: slices.Clone(h.remember),
	}
	image.tenured.blocks = slices.Clone(h.tenured.seal())
	blocks := slices.Concat(h.young, h.large, h.tenured.blocks)
	for _, r := range h.regions {
		saved := *r
		saved.remembered = slices.Clone(r.remembered)
		if image.regions = append(image.regions, saved); r.current != 0 {
			blocks = append(blocks, block{base: r.current, top: r.Top})
		}
	}
	for _, b := range blocks {
		state, words := b.base.Peek(), b.start().Words(b.top.Minus(b.start()))
		p := earlier.page(b.base)
		if p == nil || p.state != state || !sameWords(p.words, words) {
			p = &page{state: state, words: h.copyOf(words)}
		}
		p.users++
		image.pages[b.base] = p
	}
	return image
}

func (image *Image) page(base Addr) *page {
	if image == nil {
		return nil
	}
	return image.pages[base]
}

// Bytes returns the memory that the image takes beyond an earlier one, which may be nil.
func (image *Image) Bytes(earlier *Image) int64 {
	words := len(image.remember) + len(image.free) + 8*len(image.pages)
	for base, p := range image.pages {
		if p != earlier.page(base) {
			words += len(p.words)
		}
	}
	// A large block that has died since is kept for its address.
	for _, b := range image.large {
		if earlier.page(b.base) == nil {
			words += len(image.pages[b.base].words)
		}
	}
	for _, r := range image.regions {
		words += len(r.remembered)
	}
	return int64(words) * WordSize
}

// Restore puts an image of this heap back. Workers must be stopped.
func (h *Heap) Restore(image *Image) {
	// Slabs that came later go at the bottom of the pool, in the order in which they were first used.
	h.pool.free = h.pool.free[:0]
	for i, s := range slices.Backward(h.pool.slabs) {
		later := len(h.pool.free)
		h.pool.add(s)
		for _, chunk := range h.pool.free[later:] {
			chunk.Init(free)
		}
		if i < image.slabs {
			h.pool.free = h.pool.free[:later]
		}
	}
	h.pool.free = append(h.pool.free, image.free...)
	for base, p := range image.pages {
		base.Init(p.state)
		copy(base.Plus(chunkHeaderWords).Words(len(p.words)), p.words)
	}
	for i, r := range h.regions {
		*r = image.regions[i]
		r.remembered = slices.Clone(r.remembered)
	}
	h.young, h.large, h.remember = slices.Clone(image.young), slices.Clone(image.large), slices.Clone(image.remember)
	h.tenured, h.spent, h.policy = image.tenured, image.spent, image.policy
	h.tenured.blocks = slices.Clone(h.tenured.blocks)
}
