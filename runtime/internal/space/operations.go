package space

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Outcome says how an operation on a space went.
type Outcome uint8

// The outcomes.
const (
	Done          Outcome = iota
	Wait                  // the word that comes with it is a variable to wait for, before trying again
	Failed                // the space has failed
	Merged                // it has been merged
	NoChoice              // it offers no alternatives
	NoAlternative         // not the one that was asked for
)

// ended returns Done unless the space has failed or been merged.
func ended(space Word) Outcome {
	switch space.Field(fieldState) {
	case failed:
		return Failed
	case merged:
		return Merged
	}
	return Done
}

// Inject wakes a child of the current space for one more thread, which enrol makes a member.
func (a *Agent) Inject(space Word, enrol func(root Word)) Outcome {
	defer enter(space).Leave()
	if ended(space) == Done {
		if space.Field(fieldPacked) != absent || space.Field(fieldState) == awake {
			share(space)
		}
		a.awaken(space)
		enrol(space.Field(fieldRoot))
		activate(space, 1)
	}
	return ended(space)
}

// Commit keeps the alternatives from low to high of a child of the current space.
func (a *Agent) Commit(space Word, low, high int) (Outcome, Word) {
	defer enter(space).Leave()
	packed := chooser(space)
	switch {
	case ended(space) != Done:
		return ended(space), absent
	case space.Field(fieldState) == awake:
		return Wait, a.promise(space, fieldVerdict)
	case packed == absent:
		return NoChoice, absent
	case low > high:
		a.fail(space)
		return Done, absent
	case low < 1 || high > alternativesOf(packed):
		return NoAlternative, heap.Int(alternativesOf(packed))
	}
	before := packed.Field(PackedLow).Int() - 1
	packed.Init(PackedLow, heap.Int(before+low))
	packed.Init(PackedHigh, heap.Int(before+high))
	if low == high {
		packed.Init(PackedChosen, heap.True)
		a.awaken(space)
	}
	return Done, absent
}

// Clone copies a stable space, as a child of the current one.
func (a *Agent) Clone(space Word) (Outcome, Word) {
	defer enter(space).Leave()
	switch space.Field(fieldState) {
	case merged:
		return Merged, absent
	case awake:
		return Wait, a.promise(space, fieldVerdict)
	}
	share(a.Space)
	c := a.startCopy(space, a.Depth+1)
	c.anonymous = true
	clone := c.shell(space)
	c.finish()
	clone.Init(fieldParent, a.Space)
	clone.Init(fieldListed, absent)
	return Done, clone
}

// Merge moves all that is in a child into the current space. It returns Root#Inner#Outer,
// where the caller must unify the lists Inner and Outer: what the child took outer variables to be, and those.
func (a *Agent) Merge(space Word) (Outcome, Word) {
	defer enter(space).Leave()
	switch {
	case ended(space) != Done:
		return ended(space), absent
	case isRunning(space):
		return Wait, a.promise(space, fieldPause)
	case space.Field(fieldState) == awake:
		a.pack(space)
	}
	c, ties := a.startCopy(space, a.Depth), a.tiesOf(space)
	c.seen.put(space, a.Space)
	proxies := make([]Word, len(ties))
	for i, tie := range ties {
		proxies[i] = c.value(tie.Field(tieProxy))
	}
	root, packed, children := c.value(space.Field(fieldRoot)), c.value(space.Field(fieldPacked)), c.value(space.Field(fieldChildren))
	c.finish()

	inner, outer := heap.Nil, heap.Nil
	for i, tie := range ties {
		if tie.Field(tieReadOnly) == heap.True {
			a.Fill(proxies[i], store.Deref(tie.Field(tieOuter)))
		} else {
			inner, outer = a.Cons(proxies[i], inner), a.Cons(tie.Field(tieOuter), outer)
		}
	}
	if a.Space != Top {
		CountPropagators(a.Space, space.Field(fieldPropagators).Int())
	}
	a.Set(space, fieldPacked, packed)
	a.Set(space, fieldChildren, children)
	a.unpack(space, a.Space)
	a.empty(space)
	a.conclude(space, merged)
	return Done, a.Tuple(heap.Hash, root, inner, outer)
}

// startCopy prepares to copy what was made in a space to another depth.
func (a *Agent) startCopy(space Word, depth int) *copier {
	c, now := &a.copier, heap.Int(a.host.Collections())
	c.floor, c.shift, c.now, c.anonymous = depthIn(space), depth-depthIn(space), now, false
	c.sharesAged = space.Field(fieldBorn) == now
	return c
}

// AsSeen returns w with what the current space has bound in the place of outer variables.
func (a *Agent) AsSeen(w Word) Word {
	c := &a.copier
	c.floor, c.sharesAged = resolving, false
	defer c.finish()
	return c.value(w)
}
