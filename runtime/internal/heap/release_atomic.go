//go:build !amd64 || race

package heap

import "sync/atomic"

// Release writes a word so that whoever sees it also sees all earlier writes.
func (a Addr) Release(w Word) { atomic.StoreUint64((*uint64)(a.pointer()), uint64(w)) }
