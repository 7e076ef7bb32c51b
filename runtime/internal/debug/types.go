// Package debug is the debugger: breakpoints, stepping, values and evaluation,
// over the hooks of one machine. It knows no protocol. Package debugger shows
// it to the world, in this process or another, and documents these types' use.
package debug

import (
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/tracer"
)

// Event is news from the program. Exactly one of its fields is set.
type Event struct {
	Stop    *Stop           `json:"stop,omitempty"`
	Output  *Output         `json:"output,omitempty"`
	Finding *tracer.Finding `json:"finding,omitempty"`
	// Breakpoint says that one has been placed or moved, because its code has been loaded.
	Breakpoint *Breakpoint `json:"breakpoint,omitempty"`
	// Exit is the last event.
	Exit *Exit `json:"exit,omitempty"`
}

// Reason says why the program has stopped.
type Reason string

// The reasons.
const (
	AtEntry              Reason = "entry"
	AtPause              Reason = "pause"
	AtStep               Reason = "step"
	AtBreakpoint         Reason = "breakpoint"
	AtFunctionBreakpoint Reason = "function breakpoint"
	AtDataBreakpoint     Reason = "data breakpoint"
	AtException          Reason = "exception"
	AtHang               Reason = "hang"
	AtHazard             Reason = "hazard"
)

// Stop says that all threads have stopped.
type Stop struct {
	Reason Reason `json:"reason"`
	// Thread is the one to look at, or 0 if there are none.
	Thread      uint64 `json:"thread"`
	Description string `json:"description,omitempty"`
	Breakpoints []int  `json:"breakpoints,omitempty"`
	// Finding explains an exception, a hang or a hazard.
	Finding *tracer.Finding `json:"finding,omitempty"`
	// Caught says that a `catch` is waiting for the exception.
	Caught bool `json:"caught,omitempty"`
}

// Stream is a kind of output.
type Stream string

// The streams.
const (
	Stdout Stream = "stdout"
	Stderr Stream = "stderr"
	Log    Stream = "log" // the debugger's own, such as a log point's
)

// Output is text that was written.
type Output struct {
	Stream Stream `json:"stream"`
	Text   string `json:"text"`
}

// Exit is the end of the program, or of the connection to it.
type Exit struct {
	Status int `json:"status"`
	// Error is set for a fault of the machine, or if the program was lost.
	Error string `json:"error,omitempty"`
}

// BreakpointSpec asks for a breakpoint at a line, a function or a piece of data.
type BreakpointSpec struct {
	// Line and the optional Column count from 1, columns in code points.
	Line   int `json:"line,omitempty"`
	Column int `json:"column,omitempty"`
	// Function is a procedure's name, a method's label, or Class,label.
	Function string `json:"function,omitempty"`
	// Data is the ID of a DataTarget.
	Data string `json:"data,omitempty"`

	// Condition is an Oz expression that must be true.
	Condition string `json:"condition,omitempty"`
	// Hits is N or ==N for the Nth hit alone, a comparison such as >=N, or %N for every Nth.
	Hits string `json:"hits,omitempty"`
	// Log is printed instead of stopping, with each {expression} replaced by its value.
	Log string `json:"log,omitempty"`
}

// Breakpoint is what became of a BreakpointSpec.
type Breakpoint struct {
	ID       int          `json:"id"`
	Verified bool         `json:"verified"`
	Place    tracer.Place `json:"place"`
	// Message says why it is not verified.
	Message string `json:"message,omitempty"`
}

// Filters says what else stops the program.
type Filters struct {
	Uncaught bool `json:"uncaught"`
	Caught   bool `json:"caught"`
	Hang     bool `json:"hang"`
	Hazard   bool `json:"hazard"`
}

// Motion is a way to go on.
type Motion string

// The motions.
const (
	Continue Motion = "continue"
	StepOver Motion = "over"
	StepIn   Motion = "in"
	StepOut  Motion = "out"
	// StepToEntry starts a launched program and stops at its first statement.
	StepToEntry Motion = "entry"
	// StepBack undoes a step, or else goes to the thread's previous statement, over calls.
	StepBack Motion = "back"
	// ReverseContinue goes back to the latest hit of a breakpoint.
	ReverseContinue Motion = "reverse"
)

// Resumption says how to go on.
type Resumption struct {
	Motion Motion `json:"motion"`
	Thread uint64 `json:"thread,omitempty"`
	// Alone keeps the other threads still. A step lets them run while its thread is blocked.
	Alone bool `json:"alone,omitempty"`
	// Target is the ID of a StepTarget, for StepIn.
	Target int `json:"target,omitempty"`
}

// StepTarget is a call or a new thread that the current statement can be stepped into.
type StepTarget struct {
	ID    int          `json:"id"`
	Label string       `json:"label"`
	Place tracer.Place `json:"place"`
}

// ThreadQuery chooses threads.
type ThreadQuery = inspect.Query

// Thread is one thread.
type Thread struct {
	tracer.Thread
	// Label is its name and state, as in "Philosopher#3 blocked on lock Right, held by Philosopher#4".
	Label  string `json:"label"`
	Frozen bool   `json:"frozen,omitempty"`
}

// Threads is a page of threads.
type Threads struct {
	Threads []Thread `json:"threads"`
	Total   int      `json:"total"`
}

// FrameKind says what a line of a stack stands for.
type FrameKind string

// The kinds of frame.
const (
	CallFrame      FrameKind = "call"
	ElidedFrame    FrameKind = "elided"    // last calls, which left no frames
	CoroutineFrame FrameKind = "coroutine" // the frames above it are a coroutine's
	OriginFrame    FrameKind = "origin"    // where the thread was created
)

// Frame is one line of a stack. Its ID is good until the program goes on.
type Frame struct {
	ID    int          `json:"id"`
	Kind  FrameKind    `json:"kind"`
	Name  string       `json:"name"`
	Place tracer.Place `json:"place"`
}

// Stack is a page of a thread's frames, innermost first.
type Stack struct {
	Frames []Frame `json:"frames"`
	Total  int     `json:"total"`
}

// Variable is a named value, or a scope. Its Ref is good until the program goes on.
type Variable struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	Type  string `json:"type,omitempty"`
	// Ref is 0 if it has no children. Otherwise it has Named ones and then Indexed ones.
	Ref     int `json:"ref,omitempty"`
	Named   int `json:"named,omitempty"`
	Indexed int `json:"indexed,omitempty"`
	// Expression, if not empty, gives the value in its frame.
	Expression string `json:"expression,omitempty"`
}

// Part says which children to list.
type Part string

// The parts.
const (
	AllChildren     Part = ""
	NamedChildren   Part = "named"
	IndexedChildren Part = "indexed"
)

// Page asks for some of the children of a Ref. A Count of 0 means as many as is sensible.
type Page struct {
	Ref   int  `json:"ref"`
	Part  Part `json:"part,omitempty"`
	Start int  `json:"start,omitempty"`
	Count int  `json:"count,omitempty"`
}

// Expression is Oz text to evaluate in a frame, or with Frame 0 among the globals.
type Expression struct {
	Frame int    `json:"frame,omitempty"`
	Text  string `json:"text"`
	// Console allows statements, and lets lazy values be computed.
	Console bool `json:"console,omitempty"`
}

// Child names a child of a Ref. With Ref 0, Name is an expression in Frame.
type Child struct {
	Ref   int    `json:"ref,omitempty"`
	Frame int    `json:"frame,omitempty"`
	Name  string `json:"name"`
}

// DataTarget is something that a data breakpoint can watch. Its ID is empty if the child is not.
type DataTarget struct {
	ID          string `json:"id"`
	Description string `json:"description"`
}

// Completion is a name that could end the text so far, in place of its last Replaces code points.
type Completion struct {
	Label    string `json:"label"`
	Kind     string `json:"kind"` // variable, function, module or field
	Replaces int    `json:"replaces"`
}

// Browsed is a value that the program has browsed, as it now stands.
type Browsed struct {
	ID       int          `json:"id"`
	Place    tracer.Place `json:"place"`
	Complete bool         `json:"complete"`
	Tree
}

// Tree is a value with its first parts.
type Tree struct {
	Name     string `json:"name,omitempty"`
	Value    string `json:"value"`
	Children []Tree `json:"children,omitempty"`
	// More counts the children that are left out.
	More int `json:"more,omitempty"`
}

// Status says how the program stands.
type Status struct {
	// Stop is nil unless it has stopped, and Exit unless it has ended.
	Stop *Stop `json:"stop,omitempty"`
	Exit *Exit `json:"exit,omitempty"`
	// Findings are those so far, less hangs that have been repaired.
	Findings    []tracer.Finding `json:"findings"`
	Interactive bool             `json:"interactive"`
	// Files are the absolute paths of the program's sources.
	Files []string `json:"files"`
}
