package debugger

import (
	"github.com/oztools/oztools/runtime/internal/debug"
	"github.com/oztools/oztools/tracer"
)

// Status says whether the program has stopped or ended, and what has been found.
func (s *Session) Status() (Status, error) { return ask(s, s.methods.Status, struct{}{}) }

// Snapshot describes every thread, with alike ones grouped.
func (s *Session) Snapshot() (*tracer.Snapshot, error) { return ask(s, s.methods.Snapshot, struct{}{}) }

// Source returns the text of one of the program's files, as it was last compiled.
func (s *Session) Source(path string) (string, error) { return ask(s, s.methods.Source, path) }

// Statements returns the places in a file where a breakpoint can go, in order.
func (s *Session) Statements(path string) ([]tracer.Place, error) {
	return ask(s, s.methods.Statements, path)
}

// SetLineBreakpoints replaces the breakpoints of one file. Each moves on to the next line with code.
func (s *Session) SetLineBreakpoints(path string, specs []BreakpointSpec) ([]Breakpoint, error) {
	return ask(s, s.methods.SetLineBreakpoints, debug.Breakpoints{Path: path, Specs: specs})
}

// SetFunctionBreakpoints replaces the function breakpoints.
func (s *Session) SetFunctionBreakpoints(specs []BreakpointSpec) ([]Breakpoint, error) {
	return ask(s, s.methods.SetFunctionBreakpoints, debug.Breakpoints{Specs: specs})
}

// DataTarget says whether a data breakpoint can watch a child, and for what.
func (s *Session) DataTarget(child Child) (DataTarget, error) {
	return ask(s, s.methods.DataTarget, child)
}

// SetDataBreakpoints replaces the data breakpoints. They stop just after the change.
func (s *Session) SetDataBreakpoints(specs []BreakpointSpec) ([]Breakpoint, error) {
	return ask(s, s.methods.SetDataBreakpoints, debug.Breakpoints{Specs: specs})
}

// SetFilters says what stops the program besides breakpoints. At first, uncaught exceptions and hangs do.
func (s *Session) SetFilters(filters Filters) error { return tell(s, s.methods.SetFilters, filters) }

// Pause stops the program, to show the given thread if that exists. A Stop event
// follows, unless it had stopped already.
func (s *Session) Pause(thread uint64) error { return tell(s, s.methods.Pause, thread) }

// Resume starts a launched program, or lets a stopped one go on. Continuing from a
// hang that is an error and has not been repaired ends a launched program.
func (s *Session) Resume(how Resumption) error { return tell(s, s.methods.Resume, how) }

// GoToOrigin goes back to where a variable was bound, or to the last write to a cell
// or another location. As after StepBack and ReverseContinue, a Stop event follows.
func (s *Session) GoToOrigin(child Child) error { return tell(s, s.methods.GoToOrigin, child) }

// Freeze keeps a thread from running, or lets it run again.
func (s *Session) Freeze(thread uint64, frozen bool) error {
	return tell(s, s.methods.Freeze, debug.Freezing{Thread: thread, Frozen: frozen})
}

// TerminateThreads terminates every thread, as Thread.terminate would. An interactive session goes on.
func (s *Session) TerminateThreads() error { return tell(s, s.methods.TerminateThreads, struct{}{}) }

// StepTargets lists the calls and the new threads in the rest of a frame's statement.
func (s *Session) StepTargets(frame int) ([]StepTarget, error) {
	return ask(s, s.methods.StepTargets, frame)
}

// Threads lists threads one by one. By interest, the one that the program has stopped in is first.
func (s *Session) Threads(query ThreadQuery) (Threads, error) {
	return ask(s, s.methods.Threads, query)
}

// Stack returns count of a thread's frames from start on, or with count 0, as many as is sensible.
func (s *Session) Stack(thread uint64, start, count int) (Stack, error) {
	return ask(s, s.methods.Stack, debug.StackPage{Thread: thread, Start: start, Count: count})
}

// Scopes returns those of a frame's scopes that have something in them: Waiting
// for, Exception, Locals, Captured, Object and Globals.
func (s *Session) Scopes(frame int) ([]Variable, error) { return ask(s, s.methods.Scopes, frame) }

// Variables lists the children of a scope or a value. It never blocks, and never makes a lazy value needed.
func (s *Session) Variables(page Page) ([]Variable, error) { return ask(s, s.methods.Variables, page) }

// Evaluate evaluates text while every thread stands still. One that blocks or goes
// on too long is cut off with an error. A statement gives the zero Variable.
func (s *Session) Evaluate(x Expression) (Variable, error) { return ask(s, s.methods.Evaluate, x) }

// Complete lists the names that could end the text of x.
func (s *Session) Complete(x Expression) ([]Completion, error) { return ask(s, s.methods.Complete, x) }

// Set gives a child the value of an expression. The child is a cell, an attribute,
// an item of an array or a dictionary, or an unbound variable.
func (s *Session) Set(child Child, value string) (Variable, error) {
	return ask(s, s.methods.Set, debug.Setting{Child: child, Value: value})
}

// Browsed returns the latest browsed values as they now stand.
func (s *Session) Browsed() ([]Browsed, error) { return ask(s, s.methods.Browsed, struct{}{}) }
