package store

import "github.com/oztools/oztools/runtime/internal/heap"

// The fields of a coroutine, after its identity.
const (
	CoroutineState  = 1 + iota
	CoroutineSlot   // where the machine keeps its stack
	CoroutineSystem // the main component of the system that it was made in, or unit
	CoroutineName   // that of its procedure
	CoroutineStamp  // what its last thread had seen, for the hazard detector
)

// The states of a coroutine.
const (
	Detached Word = iota * heap.WordSize
	Attached
	Resumed
	Terminated
)

// CoroutineStateName returns what Coroutine.state calls a state.
func CoroutineStateName(state Word) string {
	return [...]string{"detached", "attached", "resumed", "terminated"}[state.Int()]
}

// NewCoroutine makes a detached coroutine that is named after body.
func (s *Store) NewCoroutine(slot int, system, body Word) Word {
	return s.NewObject(heap.KindCoroutine, s.NewID(), Detached, heap.Int(slot), system, ProcName(body), 0)
}
