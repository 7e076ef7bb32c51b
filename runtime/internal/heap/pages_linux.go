package heap

import (
	"syscall"
	"unsafe"
)

// madvPopulateWrite is MADV_POPULATE_WRITE, from Linux 5.14.
const madvPopulateWrite = 23

// populate maps memory that is about to be filled in one go, and not by a fault for each page.
//
// Huge pages were rejected. A virtual machine hands free ones back to its host and then takes
// up to 12 ms to get each again, which made a run of 75 MB take 0.9 s instead of 0.5.
func populate(from Addr, bytes int) {
	page := Addr(syscall.Getpagesize())
	if start, end := (from+page-1)&^(page-1), (from+Addr(bytes))&^(page-1); start < end {
		_ = syscall.Madvise(unsafe.Slice((*byte)(start.pointer()), end-start), madvPopulateWrite) // it is only advice
	}
}
