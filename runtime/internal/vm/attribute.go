package vm

import (
	"iter"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// maxLibraryFrames bounds the search for the program's call into the library, which is made often.
const maxLibraryFrames = 8

func isLibrary(proc Word) bool { return proc.Header()&libraryFlag != 0 }

// locate notes where the running thread is in the program's own code, for its
// events and for what its next instruction makes.
func (w *worker) locate() {
	if proc := w.fp.Plus(code.FrameProcedure).Peek(); isLibrary(proc) {
		w.Site = w.callIntoLibrary(w.fp)
	} else {
		w.Site = code.SiteOf(proc, w.pc)
	}
}

// callIntoLibrary returns the site of the program's call that led to a frame, or else the thread's origin.
func (w *worker) callIntoLibrary(fp heap.Addr) uint32 {
	for range maxLibraryFrames {
		var pc heap.Addr
		if pc, fp = caller(fp); pc == w.m.Program.Bottom() {
			break
		}
		if proc := fp.Plus(code.FrameProcedure).Peek(); !isLibrary(proc) {
			return code.SiteOf(proc, pc.Plus(-1))
		}
	}
	return w.thread.Origin
}

// tookRegion charges a whole region to the site that needed it, which makes a coarse sample of allocation.
func (w *worker) tookRegion(bytes int) {
	w.regions[w.Site] += int64(bytes)
	w.emit(ring.RegionTaken, w.thread, 0, uint64(bytes))
}

// RegionsBySite yields the bytes of the regions taken at each site. A site comes once for each worker.
func (world *World) RegionsBySite() iter.Seq2[uint32, int64] {
	return func(yield func(uint32, int64) bool) {
		for _, w := range world.Machine.workers {
			for site, bytes := range w.regions {
				if !yield(site, bytes) {
					return
				}
			}
		}
	}
}
