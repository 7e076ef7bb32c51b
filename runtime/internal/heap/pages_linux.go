package heap

import (
	"sync"
	"syscall"
	"time"
)

const (
	madvPopulateWrite = 23 // MADV_POPULATE_WRITE, from Linux 5.14

	hugePageBytes = 2 << 20

	// Fewer bytes than this are left to page faults.
	worthPopulating = 64 << 10

	// Huge pages may cost this much more than small ones would have, in all.
	hugePageAllowance = 8 * time.Millisecond
)

// Pager maps memory that is about to be filled in one go, and not by a fault for each page.
//
// A huge page is usually far cheaper than the small ones that it stands for. But a virtual machine
// hands free ones back to its host, and can take 12 ms to get one again. So the pager times
// them, and falls back to small pages once they have not paid.
type Pager struct {
	mu        sync.Mutex
	bytes     int // mapped so far
	hugeBytes int
	hugeTime  time.Duration
	smallTime time.Duration // for a huge page's worth of small ones, or 0 until that matters
}

func (p *Pager) populate(from Addr, bytes int) {
	if bytes < worthPopulating {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	end := from + Addr(bytes)
	from &^= Addr(syscall.Getpagesize() - 1)
	// The last huge page runs past the end, over what Go is likely to hand out next.
	for p.bytes += bytes; from < end && p.bytes > hugePageBytes && p.hugePagesPay(); {
		page, start := from&^(hugePageBytes-1), time.Now()
		advise(page, page+hugePageBytes, syscall.MADV_HUGEPAGE)
		advise(from, page+hugePageBytes, madvPopulateWrite)
		p.hugeTime += time.Since(start)
		p.hugeBytes += int(min(page+hugePageBytes, end) - from)
		from = page + hugePageBytes
	}
	if from < end {
		advise(from, end, madvPopulateWrite)
	}
}

func (p *Pager) hugePagesPay() bool {
	if p.smallTime == 0 && p.hugeTime > hugePageAllowance {
		p.smallTime = timeSmallPages()
	}
	return p.hugeTime <= hugePageAllowance+p.smallTime*time.Duration(p.hugeBytes/hugePageBytes)
}

// timeSmallPages writes to each page of its sample, since under nested paging the first write is the dear part.
func timeSmallPages() time.Duration {
	const sampleBytes = hugePageBytes / 8
	sample, err := syscall.Mmap(-1, 0, sampleBytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return 0
	}
	defer func() { _ = syscall.Munmap(sample) }()
	start := time.Now()
	_ = syscall.Madvise(sample, madvPopulateWrite)
	for i := 0; i < sampleBytes; i += syscall.Getpagesize() {
		sample[i] = 1
	}
	return time.Since(start) * (hugePageBytes / sampleBytes)
}

// advise changes no content, so the range may cover other objects, and a refusal does no harm.
func advise(from, to Addr, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, uintptr(from), uintptr(to-from), advice)
}
