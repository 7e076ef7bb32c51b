//go:build !race

package heap

import "unsafe"

func (a Addr) pointer() unsafe.Pointer { return unsafe.Add(nil, a) }
