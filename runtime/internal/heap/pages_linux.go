package heap

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a busy heap most of its page faults and address translations.
func preferHugePages(from Addr, bytes int) {
	_ = syscall.Madvise(unsafe.Slice((*byte)(from.pointer()), bytes), syscall.MADV_HUGEPAGE) // it is only advice
}
