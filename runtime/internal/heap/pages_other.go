//go:build !linux

package heap

// Pager leaves it to the system to map memory as it is touched.
type Pager struct{}

func (*Pager) populate(Addr, int) {}
