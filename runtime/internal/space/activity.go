package space

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
)

func activate(space Word, n int) {
	for ; n > 0 && space != Top && add(space, fieldActive, n) == n; space = Parent(space) {
		n = 1
	}
}

// Activate counts a thread that has been woken.
func Activate(space Word) {
	defer enter(space).Leave()
	activate(space, 1)
}

// Admit counts a new thread, which enrol makes a member.
func Admit(space Word, enrol func()) {
	defer enter(space).Leave()
	share(space)
	enrol()
	activate(space, 1)
}

// Deactivate counts a thread less, after calling first unless that is nil. If that leaves the space
// without activity, it returns the parent, for the caller to deactivate once it has woken what is in Woken.
func (a *Agent) Deactivate(space Word, first func()) (next Word) {
	defer enter(space).Leave()
	if first != nil {
		first()
	}
	if add(space, fieldActive, -1) > 0 {
		return Top
	}
	switch {
	case HasFailed(space):
	case a.hasBindingTies(space):
		a.report(space, fieldPause)
	case a.host.Resume(space):
		add(space, fieldActive, 1)
		return Top
	default:
		a.pack(space)
		a.conclude(space, stable)
	}
	return Parent(space)
}

func (a *Agent) conclude(space, state Word) {
	space.Slot(fieldState).Swap(state)
	a.report(space, fieldVerdict)
	a.report(space, fieldPause)
}

// pack also packs the children that wait for this space's variables.
func (a *Agent) pack(space Word) {
	if a.scratch = a.host.Pack(space, a.scratch[:0]); len(a.scratch) > 0 {
		a.Set(space, fieldPacked, a.ListOnto(a.scratch, absent))
	}
	for list := a.pruneChildren(space); list != absent; list = list.Tail() {
		a.pack(list.Head())
	}
}

func (a *Agent) pruneChildren(space Word) Word {
	var kept []Word
	for list := space.Field(fieldChildren); list != absent; list = list.Tail() {
		if child := list.Head(); child.Field(fieldState) == awake {
			kept = append(kept, child)
		} else {
			child.Init(fieldListed, absent)
		}
	}
	if space.Field(fieldChildren) != absent {
		slices.Reverse(kept)
		a.Set(space, fieldChildren, absent)
		for _, child := range kept {
			a.Set(space, fieldChildren, a.Cons(child, space.Field(fieldChildren)))
		}
	}
	return space.Field(fieldChildren)
}

// awaken makes a stable space run again. Each thread retries the instruction that it was blocked in.
func (a *Agent) awaken(space Word) {
	if space.Field(fieldState) == stable {
		space.Slot(fieldState).Swap(awake)
		a.adopt(Parent(space), space)
		a.unpack(space, space)
	}
}

// unpack brings back the threads and the children of one space as those of another.
func (a *Agent) unpack(from, into Word) {
	for list := from.Field(fieldPacked); list != absent; list = list.Tail() {
		a.host.Unpack(into, list.Head())
		activate(into, 1)
	}
	a.Set(from, fieldPacked, absent)
	for list := from.Field(fieldChildren); list != absent; list = list.Tail() {
		child := list.Head()
		if from != into {
			child.Init(fieldListed, absent)
			a.adopt(into, child)
		}
		a.unpack(child, child)
	}
}

func (a *Agent) adopt(parent, child Word) {
	if parent == Top || child.Field(fieldListed) != absent {
		return
	}
	list := parent.Field(fieldChildren)
	for ; list != absent && list.Head().Field(fieldState) != awake; list = list.Tail() {
		list.Head().Init(fieldListed, absent)
	}
	child.Init(fieldListed, heap.True)
	a.Set(parent, fieldChildren, a.Cons(child, list))
}

// Kill fails a space, with all that are inside it. Their threads end at their next safepoint.
func (a *Agent) Kill(space Word) Outcome {
	defer enter(space).Leave()
	a.fail(space)
	return ended(space)
}

func (a *Agent) fail(space Word) {
	if state := space.Field(fieldState); state == failed || state == merged {
		return
	}
	space.Slot(fieldState).Swap(failed)
	activate(space, a.host.Rouse(space))
	for list := space.Field(fieldChildren); list != absent; list = list.Tail() {
		a.fail(list.Head())
	}
	a.empty(space)
	a.conclude(space, failed)
}

// empty lets go of all that a failed or merged space held.
func (a *Agent) empty(space Word) {
	for _, tie := range a.tiesOf(space) {
		a.cut(tie)
	}
	for _, field := range []int{fieldRoot, fieldPacked, fieldTies, fieldChildren} {
		a.Set(space, field, absent)
	}
}
