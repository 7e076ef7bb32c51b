package run

import (
	"io"
	"math/bits"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/tracefile"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// flushInterval bounds how much of the past a trace loses if the process is killed.
const flushInterval = 100 * time.Millisecond

func (r *Run) newTrace(out io.Writer, header tracefile.Header) *tracefile.Writer {
	header.SiteBits = bits.Len(store.MaxSite)
	return tracefile.NewWriter(out, header, func(site uint32) tracefile.Site { return inspect.DescribeSite(r.compiler.Program, site) })
}

// startTrace has a machine with these settings drain its events to Options.Trace.
func (r *Run) startTrace(settings *vm.Options) {
	r.trace = r.newTrace(r.options.Trace, tracefile.Header{Workers: settings.WorkerCount()})
	settings.NoEvents, settings.Drain = false, r.trace.Events
}

// flushTrace writes out what the rings hold now and then, since a worker does so only when its
// ring is full. A hang is written too: a hung program is the likeliest to be killed.
func (r *Run) flushTrace() {
	ticker := time.NewTicker(flushInterval)
	defer ticker.Stop()
	for hangsWritten := 0; ; {
		select {
		case <-r.machine.Done():
			return
		case <-ticker.C:
		case <-r.trace.BarrierDue():
		}
		var outcome tracer.Outcome
		r.console.after(func() {
			if len(r.hangs) > hangsWritten {
				hangsWritten, outcome.Findings = len(r.hangs), slices.Clone(r.findings)
			}
		})
		r.machine.Pause(func(world *vm.World) {
			world.DrainEvents()
			if r.trace.Barrier(); outcome.Findings != nil {
				r.traceOutcome(world, outcome)
			}
		})
	}
}

func (r *Run) endTrace(result Result) {
	r.machine.Pause(func(world *vm.World) {
		world.DrainEvents()
		r.traceOutcome(world, tracer.Outcome{Complete: true, Status: result.Status, Findings: result.Findings})
	})
	r.trace.End()
}

// traceOutcome adds a snapshot to an outcome, and writes as much of it as a reader will take.
func (r *Run) traceOutcome(world *vm.World, outcome tracer.Outcome) {
	s := r.snapshot(world)
	outcome.Snapshot = s
	for !r.trace.State(&outcome) && len(outcome.Findings)+len(s.Threads) > 0 {
		if len(outcome.Findings) >= len(s.Threads) {
			outcome.Findings = outcome.Findings[:len(outcome.Findings)/2]
			continue
		}
		kept := len(s.Threads) / 2
		for _, t := range s.Threads[kept:] {
			s.Omitted += t.Count
		}
		s.Threads = s.Threads[:kept]
	}
}
