package heap

// Index gives a number to any heap address, far faster than a map. It is good
// while workers are stopped and nothing is collected, and only one can be in use.
type Index struct {
	tables [][]int32
	pager  *Pager
}

// NewIndex returns an index in which every address has the number 0.
func (h *Heap) NewIndex() *Index {
	x := &Index{pager: h.Pager()}
	enrol := func(chunk Addr) {
		chunk.Plus(1).Init(Word(len(x.tables)))
		x.tables = append(x.tables, nil)
	}
	for _, blocks := range [][]block{h.young, h.tenured.blocks, h.large} {
		for _, b := range blocks {
			enrol(b.base)
		}
	}
	for _, r := range h.regions {
		if r.current != 0 {
			enrol(r.current)
		}
	}
	return x
}

// At returns the place for the number of the pointer w, which must not be static.
func (x *Index) At(w Word) *int32 {
	a := w.Addr()
	table := &x.tables[a.chunk().Plus(1).Peek()]
	if *table == nil {
		*table = MakeDense[int32](x.pager, chunkWords)
	}
	return &(*table)[a.Minus(a.chunk())]
}
