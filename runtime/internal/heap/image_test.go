package heap

import "testing"

func TestDiscardedImagesLendOnlyWhatNoOtherHas(t *testing.T) {
	h := New()
	r := h.NewRegion()
	pairs := make([]Word, 3*chunkWords)
	for i := range pairs {
		pairs[i] = r.Cons(Int(0), Nil)
	}
	changing := pairs[len(pairs)/2:]
	save := func(mark int, earlier *Image) *Image {
		for _, pair := range changing {
			pair.Addr().Init(Int(mark))
		}
		return h.Save(earlier)
	}
	first := save(1, nil)
	second := save(2, first)
	if h.Discard(first); len(h.spareCopies) == 0 {
		t.Fatal("nothing was kept for reuse")
	}
	for _, pair := range pairs {
		pair.Addr().Init(Int(9))
	}
	if save(3, second); len(h.spareCopies) != 0 {
		t.Errorf("%d copies were not reused", len(h.spareCopies))
	}
	h.Restore(second)
	for i, pair := range pairs {
		want := Int(0)
		if i >= len(pairs)/2 {
			want = Int(2)
		}
		if pair.Head() != want {
			t.Fatalf("pair %d holds %#x", i, pair.Head())
		}
	}
}
