package run

import (
	"fmt"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/replay"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// startRecording puts a recorder in front of the gates and the outside world.
func (r *Run) startRecording(settings *vm.Options) {
	header := recording.Header{
		Program: r.sources.first(), Args: r.options.Args, Dir: live.Absolute("."),
		Workers: settings.WorkerCount(), MaxHeap: settings.MaxHeap, Explored: settings.Driven,
	}
	r.recorder = &replay.Recorder{Writer: recording.NewWriter(r.options.Record, header), Director: settings.Sequencer, Outside: r.env.Outside}
	if r.recorder.Outside == nil {
		r.recorder.Outside = outside.NewHost(r.env.Dir, r.env.Stdin)
	}
	settings.Sequencer, r.env.Outside = r.recorder, r.recorder
	r.sources.copyTo(r.recorder.Source)
}

func (r *Run) flushRecording() {
	ticker := time.NewTicker(flushInterval)
	defer ticker.Stop()
	for {
		select {
		case <-r.machine.Done():
			return
		case <-ticker.C:
			r.machine.Pause(func(*vm.World) { r.recorder.Flush() })
		}
	}
}

func (r *Run) endRecording(result Result, cut bool, late string) error {
	r.sources.copyTo(nil)
	if err := r.recorder.Writer.End(recording.Epilogue{Cut: cut, Status: result.Status, Findings: result.Findings, Late: late}); err != nil {
		return fmt.Errorf("cannot write the recording: %w", err)
	}
	return nil
}

// lateOutput returns the browsed values that are printed when the run ends.
func (r *Run) lateOutput(world *vm.World) string {
	var late strings.Builder
	r.env.PrintBrowsedTo(&late, world, true)
	return late.String()
}
