// Package space has computation spaces: their state, their ties to outer variables,
// stability, and copying. All of it is in the Oz heap. It knows threads only through Host.
//
// A space is active while one of its threads can run or one of its children is active.
// Whatever wakes a thread in it counts as activity first, so a count of 0 is exact under
// parallel workers. A space that then depends on nothing outside is stable: its threads
// are packed into the heap, where they can be copied, and collected with it.
package space

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Word is an Oz value.
type Word = heap.Word

// Top stands for the top level, which is no object.
const Top Word = 0

// absent is in a field that holds nothing, and ends a list.
const absent Word = 0

// The fields of a space, after its identity.
const (
	fieldParent = iota + 1
	fieldLatch
	fieldState
	fieldRoot
	fieldActive
	fieldMembers     // the host's
	fieldPacked      // a list of its threads, while they are packed
	fieldTies        // a dictionary from a variable's identity to a list of ties
	fieldChildren    // a list that has those which are awake, and perhaps others
	fieldListed      // it is in its parent's list
	fieldVerdict     // a variable for its next stable status
	fieldPause       // a variable for its status when it is next not active
	fieldPropagators // how many are not spent
	fieldBorn        // the number of collections when it was made
	fieldShared      // it has had a second thread, or a child
	fieldCount
)

// The states.
const (
	awake = Word(iota << 3)
	stable
	failed
	merged
)

// The first fields of a packed thread. The rest are the host's.
const (
	// PackedLow and PackedHigh are the alternatives that it offers, or 0.
	PackedLow = iota
	PackedHigh
	// PackedChosen is true once it is to go on with PackedLow.
	PackedChosen
	// PackedNumber is its number, which in a clone is 0.
	PackedNumber
	PackedFields
)

// Host is what a worker does for spaces. It is called with the latch held, and counts no activity itself.
type Host interface {
	// IsWaiting reports whether a ticket still stands for a blocked thread.
	IsWaiting(ticket Word) bool
	// Resume wakes the first member that waits only for stability, if there is one.
	Resume(space Word) bool
	// Rouse wakes every blocked member, and counts those that were not active.
	Rouse(space Word) int
	// Pack ends the members, which are all blocked, and returns them in order.
	Pack(space Word, packed []Word) []Word
	// Unpack makes a packed thread a runnable member.
	Unpack(space, packed Word)
	// Collections counts the collections so far.
	Collections() int
}

// Agent acts on spaces for one worker. What it wakes is left in the store's Woken.
type Agent struct {
	*store.Store
	host     Host
	statuses statuses
	copier   copier
	scratch  []Word
}

// NewAgent returns an agent for the worker that has this store.
func NewAgent(s *store.Store, host Host) *Agent {
	return &Agent{Store: s, host: host, statuses: newStatuses(s), copier: copier{Store: s}}
}

// SituationIn returns the situation of a thread in a space, or at the Top.
func SituationIn(space Word) store.Situation {
	if space == Top {
		return store.Situation{}
	}
	return store.Situation{Depth: depthIn(space), Space: space, Stand: stand}
}

// depthIn is the depth of what is made inside a space.
func depthIn(space Word) int { return store.DepthOf(space) + 1 }

// Parent returns the space around one.
func Parent(space Word) Word { return space.Field(fieldParent) }

// Around returns the space at a depth that is or encloses the given one.
func Around(space Word, depth int) Word {
	for space != Top && depthIn(space) > depth {
		space = Parent(space)
	}
	return space
}

// HasFailed reports whether a space has failed, so that its threads must end.
func HasFailed(space Word) bool { return space.Field(fieldState) == failed }

// IsShared reports whether a space has ever had a second thread or a child.
func IsShared(space Word) bool { return space.Field(fieldShared) != absent }

func share(space Word) {
	if space != Top && !IsShared(space) {
		space.Slot(fieldShared).Swap(heap.True)
	}
}

// Members is a word that the host keeps with a space, under its latch. It starts as 0.
func Members(space Word) heap.Addr { return space.Slot(fieldMembers) }

// enter takes the latch of a whole tree of spaces. Trees share nothing, so they run side by side.
func enter(space Word) heap.Latch { return Around(space, 1).Slot(fieldLatch).Enter() }

func add(space Word, field, n int) int {
	sum := space.Field(field).Int() + n
	space.Init(field, heap.Int(sum))
	return sum
}

// CountPropagators adds to the number of propagators that a space has.
func CountPropagators(space Word, n int) {
	for slot := space.Slot(fieldPropagators); ; {
		if old := slot.Load(); slot.CompareAndSwap(old, old+heap.Int(n)) {
			return
		}
	}
}

// New makes a child of the current space, with no threads yet.
func (a *Agent) New() Word {
	share(a.Space)
	space := a.NewFilled(heap.KindSpace, fieldCount, absent)
	space.Init(0, a.NewID())
	space.Init(fieldParent, a.Space)
	space.Init(fieldState, stable)
	space.Init(fieldBorn, heap.Int(a.host.Collections()))
	space.Init(fieldRoot, a.NewVarAt(a.Depth+1))
	return space
}
