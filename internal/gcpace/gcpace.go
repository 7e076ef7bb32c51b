// Package gcpace suits Go's collector to a language server, which makes several
// megabytes of garbage at each keystroke and must not keep the typist waiting.
//
// Its settings hold for the whole process, so it is for commands and not for libraries.
package gcpace

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// leastGoal is the size to which the heap may grow between collections, however little is live.
const leastGoal = 96 << 20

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

// CollectEarly starts a collection if half of the room is taken. Called between two pieces
// of work, it marks far less than one that starts in the middle of the next, and spares that.
func CollectEarly() {
	if h := readHeap(); 2*h.used > h.live+h.goal && os.Getenv("GOGC") == "" {
		go runtime.GC()
	}
}
