package debugger

import (
	"github.com/oztools/oztools/runtime/internal/debug"
	"github.com/oztools/oztools/runtime/internal/inspect"
)

// What a session tells.
type (
	// Event is news from the program: a Stop, Output, a finding, a Breakpoint that has changed, or the Exit.
	Event = debug.Event
	// Stop says that all threads have stopped, and for what Reason.
	Stop = debug.Stop
	// Reason says why the program has stopped.
	Reason = debug.Reason
	// Output is text that was written to a Stream.
	Output = debug.Output
	// Stream is a kind of output.
	Stream = debug.Stream
	// Exit is the end of the program, or of the connection to it.
	Exit = debug.Exit
	// Status says how the program stands.
	Status = debug.Status
	// Fed is what came of feeding text.
	Fed = debug.Fed
)

// The reasons to stop.
const (
	AtEntry              = debug.AtEntry
	AtPause              = debug.AtPause
	AtStep               = debug.AtStep
	AtBreakpoint         = debug.AtBreakpoint
	AtFunctionBreakpoint = debug.AtFunctionBreakpoint
	AtDataBreakpoint     = debug.AtDataBreakpoint
	AtException          = debug.AtException
	AtHang               = debug.AtHang
	AtHazard             = debug.AtHazard
)

// The streams. Log is the debugger's own, such as a log point's.
const (
	Stdout = debug.Stdout
	Stderr = debug.Stderr
	Log    = debug.Log
)

// What stops a program, and how it goes on.
type (
	// BreakpointSpec asks for a breakpoint at a line, a function or a piece of data.
	BreakpointSpec = debug.BreakpointSpec
	// Breakpoint is what became of a BreakpointSpec.
	Breakpoint = debug.Breakpoint
	// DataTarget is something that a data breakpoint can watch.
	DataTarget = debug.DataTarget
	// Filters says which exceptions, hangs and hazards stop the program.
	Filters = debug.Filters
	// Resumption says how to go on: by which Motion, in which thread.
	Resumption = debug.Resumption
	// Motion is a way to go on.
	Motion = debug.Motion
	// StepTarget is a call or a new thread that the current statement can be stepped into.
	StepTarget = debug.StepTarget
)

// The motions. StepToEntry starts a launched program and stops at its first statement.
const (
	Continue    = debug.Continue
	StepOver    = debug.StepOver
	StepIn      = debug.StepIn
	StepOut     = debug.StepOut
	StepToEntry = debug.StepToEntry

	StepBack        = debug.StepBack
	ReverseContinue = debug.ReverseContinue
)

// Threads and their stacks.
type (
	// ThreadQuery filters, sorts and pages threads.
	ThreadQuery = debug.ThreadQuery
	// Order is a way to sort threads.
	Order = inspect.Order
	// Threads is a page of threads.
	Threads = debug.Threads
	// Thread is one thread, with a label that gives its state.
	Thread = debug.Thread
	// Stack is a page of a thread's frames, innermost first.
	Stack = debug.Stack
	// Frame is one line of a stack. Its ID is good until the program goes on.
	Frame = debug.Frame
	// FrameKind says what a line of a stack stands for.
	FrameKind = debug.FrameKind
)

// The orders of threads. ByInterest puts the causes of hangs first and the idle last.
const (
	ByInterest  = inspect.ByInterest
	ByID        = inspect.ByID
	ByRunTime   = inspect.ByRunTime
	ByAllocated = inspect.ByAllocated
	ByWaitTime  = inspect.ByWaitTime
)

// The kinds of frame: a call, a mark for last calls that left no frames, and where the thread was created.
const (
	CallFrame      = debug.CallFrame
	ElidedFrame    = debug.ElidedFrame
	CoroutineFrame = debug.CoroutineFrame
	OriginFrame    = debug.OriginFrame
)

// Values.
type (
	// Variable is a named value, or a scope. Its Ref is good until the program goes on.
	Variable = debug.Variable
	// Page asks for some of the children of a Ref.
	Page = debug.Page
	// Part says which children to list.
	Part = debug.Part
	// Child names a child of a Ref, or an expression in a frame.
	Child = debug.Child
	// Expression is Oz text to evaluate in a frame.
	Expression = debug.Expression
	// Completion is a name that could end the text so far.
	Completion = debug.Completion
	// Browsed is a value that the program has browsed, as it now stands.
	Browsed = debug.Browsed
	// Tree is a value with its first parts.
	Tree = debug.Tree
)

// The parts.
const (
	AllChildren     = debug.AllChildren
	NamedChildren   = debug.NamedChildren
	IndexedChildren = debug.IndexedChildren
)
