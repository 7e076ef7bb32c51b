package run

import (
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// NewTrial starts a script on a driven machine, with no goroutine of its own.
func NewTrial(loader *Loader, script *Script, options Options) *Run {
	options.Virtual, options.Simulated, options.Driven, options.NoEvents = true, true, true, true
	r := assemble(loader, options)
	r.Start(script, Mode{})
	return r
}

// Failed reports whether a trial has had an uncaught exception.
func (r *Run) Failed() bool { return len(r.findings) > 0 }

// EndTrial returns the first thing that went wrong, if anything did. Cut says that threads could still run.
func (r *Run) EndTrial(cut bool) (Result, error) {
	ending := r.machine.Stop()
	if ending.Fault != nil {
		r.console.close()
		return Result{}, internalError(ending.Fault)
	}
	var late string
	r.machine.Pause(func(world *vm.World) {
		late = r.lateOutput(world)
		for range world.Threads() {
			if !r.Failed() && !ending.Exited && ending.Limit == nil {
				r.reportHangs(r.snapshot(world))
			}
			break
		}
	})
	_, _ = r.console.Write([]byte(late)) // a trial's output is in memory
	r.console.close()
	if first := slices.IndexFunc(r.findings, func(f finding.Finding) bool { return f.Severity == finding.Error }); first >= 0 {
		r.findings = r.findings[first : first+1]
	} else {
		r.findings = nil
	}
	result := Result{r.status(), r.findings}
	if r.recorder != nil {
		return result, r.endRecording(result, cut || ending.Exited, late)
	}
	return result, nil
}
