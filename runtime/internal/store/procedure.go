package store

import "github.com/oztools/oztools/runtime/internal/heap"

// A procedure is the address of its code, then the values that it captured.
const (
	ProcCode     = 0
	ProcCaptures = 1
)

// A procedure's header holds its arity and these flags.
const (
	ProcArityMask uint32 = 1<<16 - 1
	// ProcReturns marks a function: it accepts heap.NoVar for its last argument.
	ProcReturns uint32 = 1 << 16
	// ProcLibrary marks library code, whose caller must stay on the stack to be blamed.
	ProcLibrary uint32 = 1 << 17
)

// The words before a procedure's first instruction.
const (
	PreludeFrameBytes = -1
	PreludeFirstSite  = -2
	PreludeProto      = -3 // its index in the program
	PreludeName       = -4 // an atom
	PreludeWords      = 4
)

// ProcArity returns the number of arguments of a procedure, with a function's result.
func ProcArity(proc Word) int { return int(proc.Header().HeaderAux() & ProcArityMask) }

// ProcEntry returns the address of a procedure's first instruction.
// It also works during a collection, on a procedure that has been moved.
func ProcEntry(proc Word) heap.Addr { return heap.Addr(proc.Addr().Plus(1 + ProcCode).Peek()) }

// ProcName returns the atom that a procedure was defined as, or the empty atom.
func ProcName(proc Word) Word { return ProcEntry(proc).Plus(PreludeName).Peek() }
