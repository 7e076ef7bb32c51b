package run

import (
	"io"
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Supervisor is a debugger's view of a run, beside the vm.Debugger that sees its threads.
type Supervisor interface {
	// Output and Reported come in the order of the program's output.
	Output(stderr bool, text []byte)
	Reported(f finding.Finding)
	// Hazard comes from the worker that runs the thread, just after the later of the accesses.
	Hazard(f finding.Finding, thread uint64)
	// Looked follows each look for hangs. If it holds the machine, the run does not end.
	Looked(world *vm.World, s *tracer.Snapshot, hangs []tracer.Hang)
	// Compiled says that there is new code, which has not run yet.
	Compiled()
	Ended(result Result, err error)
}

// Supervise gives the run a supervisor. It reports false if it has one already.
func (r *Run) Supervise(s Supervisor) bool { return r.supervisor.CompareAndSwap(nil, &s) }

// Unsupervise takes the supervisor away.
func (r *Run) Unsupervise() { r.supervisor.Store(nil) }

func (r *Run) tell(news func(Supervisor)) {
	if s := r.supervisor.Load(); s != nil {
		news(*s)
	}
}

// tee passes what is written to a stream on to the supervisor too.
type tee struct {
	*Run
	out    io.Writer
	stderr bool
}

func (t tee) Write(text []byte) (int, error) {
	t.tell(func(s Supervisor) { s.Output(t.stderr, text) })
	return t.out.Write(text)
}

// Hangs returns the hangs that there are now, and withdraws the findings of those that were repaired.
func (r *Run) Hangs(world *vm.World) []tracer.Hang {
	hangs := r.hangsIn(r.snapshot(world))
	r.console.after(func() {
		for key := range r.hangs {
			if !slices.ContainsFunc(hangs, func(h tracer.Hang) bool { return h.Key == key }) {
				r.forget(r.hangs[key])
				delete(r.hangs, key)
			}
		}
	})
	return hangs
}

// loadFunctor gives a supervisor the chance to put breakpoints in a module before it runs.
func (r *Run) loadFunctor(path string) (*code.Proto, error) {
	defer r.tell(Supervisor.Compiled)
	return r.Loader.loadFunctor(path)
}
