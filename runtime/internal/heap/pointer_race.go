//go:build race

package heap

import "unsafe"

// The race detector brings checkptr, which refuses arithmetic that makes a
// pointer into Go's heap. This form is slower, but checkptr lets it through.
func (a Addr) pointer() unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&a)) }
