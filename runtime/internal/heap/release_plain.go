//go:build amd64 && !race

package heap

// Release writes a word so that whoever sees it also sees all earlier writes. On amd64 every
// store does that, and Go keeps stores in order. Its atomic store would be a full fence.
func (a Addr) Release(w Word) { a.Init(w) }
