package store_test

import (
	"runtime"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

type Word = heap.Word

// newStores returns the stores of one machine's workers. Nothing collects, so words stay good.
func newStores(workers int) []*store.Store {
	h, symbols, shared := heap.New(), store.NewSymbols(), &store.Shared{}
	stores := make([]*store.Store, workers)
	for i := range stores {
		stores[i] = store.New(h.NewRegion(), symbols, shared)
	}
	return stores
}

// newStore returns a store whose memory lasts for as long as the test.
func newStore(t interface{ Cleanup(func()) }) *store.Store {
	s := newStores(1)[0]
	t.Cleanup(func() { runtime.KeepAlive(s) })
	return s
}
