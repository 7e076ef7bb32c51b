//go:build !linux

package heap

func populate(Addr, int) {}
