package heap

import (
	"syscall"
	"unsafe"
)

// preferHugePages spares a busy heap most of its page faults and address translations.
func preferHugePages(words []Word) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), len(words)*WordSize)
	_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // it is only advice
}
