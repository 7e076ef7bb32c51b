package run

import (
	"bytes"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/tracefile"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// RecentEvents returns what the rings still hold. They go through a trace in
// memory, so that a live viewer and a file's reader see the same events.
func (r *Run) RecentEvents() *tracer.History {
	history := &tracer.History{Events: []tracer.Event{}}
	var rings [][]ring.Event
	var entries map[uint64]uint32
	r.machine.Pause(func(world *vm.World) {
		rings, history.Overwritten = world.RecentEvents()
		entries = entriesOfThreads(world, rings)
	})
	count := 0
	for _, events := range rings {
		if count += len(events); len(events) == ring.Size && history.Overwritten > 0 {
			history.Since = max(history.Since, time.Duration(events[0].Time))
		}
	}
	var file bytes.Buffer
	w := r.newTrace(&file, tracefile.Header{Workers: r.machine.Workers(), Since: history.Since, Entries: entries})
	for worker, events := range rings {
		w.Events(worker, events)
	}
	if reader, err := tracer.NewReader(&file); err == nil {
		history.Events = slices.AppendSeq(slices.Grow(history.Events, 2*count), reader.Events())
	}
	return history
}

// entriesOfThreads finds the first site, and so the name, of the threads that events mention.
func entriesOfThreads(world *vm.World, rings [][]ring.Event) map[uint64]uint32 {
	entries := map[uint64]uint32{}
	// With a million threads, a lookup for each would make a long pause.
	var mentioned [1 << 16]bool
	mention := func(thread uint64, entry uint32) {
		entries[thread], mentioned[uint16(thread)] = max(entries[thread], entry), true
	}
	for _, e := range slices.Concat(rings...) {
		switch e.Kind {
		case ring.ThreadCreated, ring.ThreadEnded, ring.ThreadFailed:
			mention(e.Thread, uint32(e.Object))
		default:
			mention(e.Thread, 0)
		}
		if e.Kind == ring.ThreadCreated || e.Kind == ring.ThreadWoken {
			mention(e.Value, 0)
		}
	}
	for t := range world.Threads() {
		if mentioned[uint16(t.Number)] {
			if _, wanted := entries[t.Number]; wanted {
				entries[t.Number] = t.Entry
			}
		}
	}
	return entries
}
