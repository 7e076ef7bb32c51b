// Package gcpace suits Go's collector to a language server, which makes several
// megabytes of garbage at each keystroke and must not keep the typist waiting.
//
// Its settings hold for the whole process, so it is for commands and not for libraries.
package gcpace

import (
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// leastGoal is the size to which the heap may grow between collections, however little is live.
	leastGoal = 96 << 20
	// pause is how long after the last input the work that it caused is taken to be done.
	pause = 80 * time.Millisecond
)

// Start lets the heap grow to leastGoal, or by half of what is live, or to 64 MB short of double:
// whichever is most. Go's own rule, to double, collects a small heap at each edit and wastes
// memory on a middling one. A user who sets GOGC keeps that rule.
func Start() (stop func()) {
	if os.Getenv("GOGC") != "" {
		return func() {}
	}
	stopped, collected := make(chan struct{}), make(chan struct{}, 1)
	adjust := func() (previous int) {
		// An object that nothing refers to is cleaned up after the next collection.
		runtime.AddCleanup(new(*byte), func(done chan struct{}) { done <- struct{}{} }, collected)
		return debug.SetGCPercent(percentFor(readHeap().live))
	}
	original := adjust()
	go func() {
		for {
			select {
			case <-collected:
				adjust()
			case <-stopped:
				return
			}
		}
	}()
	return func() {
		stopped <- struct{}{}
		debug.SetGCPercent(original)
	}
}

func percentFor(live uint64) int {
	const smallest = 4 << 20 // Go takes any heap for at least this large
	size := int64(max(live, smallest))
	return int(100*max(leastGoal, size+size/2, 2*size-64<<20)/size - 100)
}

type heap struct{ live, used, goal uint64 }

func readHeap() heap {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/goal:bytes"}}
	metrics.Read(samples)
	return heap{samples[0].Value.Uint64(), samples[1].Value.Uint64(), samples[2].Value.Uint64()}
}

// isFilling reports whether a third of the room is taken.
func (h heap) isFilling() bool { return 3*h.used > 2*h.live+h.goal }

// CollectInPauses returns a reader like in. Whenever its input pauses with the heap
// filling, it collects then, and so spares the next edit.
func CollectInPauses(in io.Reader) io.Reader {
	return pacedReader{in, time.AfterFunc(pause, func() {
		if readHeap().isFilling() {
			runtime.GC()
		}
	})}
}

type pacedReader struct {
	in     io.Reader
	paused *time.Timer
}

func (r pacedReader) Read(p []byte) (int, error) {
	defer r.paused.Reset(pause)
	return r.in.Read(p)
}
