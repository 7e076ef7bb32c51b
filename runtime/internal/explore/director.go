package explore

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// grain says whether threads are also switched at bindings. Those commute, unless the program can tell.
type grain int32

const (
	coarse   grain = iota
	peeking        // it looks at variables without waiting, or interrupts threads
	clashing       // a unification has failed, so bindings may race with each other
)

// move is the step that a poised thread is about to take.
type move struct {
	thread      uint64
	effect      code.Effect
	object      store.ID
	key         vm.Word
	site, entry uint32
	// since is the number of moves that had been made when the thread came to this one.
	since int

	poised *vm.Thread
}

func (m move) looks() bool { return m.effect == code.Gets || m.effect == code.Peeks }

// conflicts reports whether the order of two moves of different threads can matter.
func (g grain) conflicts(a, b move) bool {
	if a.effect > b.effect {
		a, b = b, a
	}
	switch {
	case a.reachesAll() || b.reachesAll():
		return true
	case b.effect == code.Binds:
		return a.effect == code.Peeks || a.effect == code.Prints || a.effect == code.Binds && g == clashing
	case a.effect == code.Binds:
		return b.effect == code.Coordinates // a fact or a pattern is copied as it stands
	case a.effect == code.Gets && b.effect == code.Gets:
		return false
	case a.effect == code.Peeks && b.effect == code.Peeks:
		return true // waiting for one of two variables makes both needed
	case a.object == 0:
		return b.object == 0 && (a.effect == b.effect || a.effect == code.Prints && b.effect == code.AsksWorld)
	}
	return a.object == b.object && (a.key == b.key || a.key == hazard.Whole || b.key == hazard.Whole)
}

// reachesAll also holds for a write that does not say what it changes.
func (m move) reachesAll() bool {
	return m.effect == code.Controls || m.effect == code.Exits || m.effect == code.Sets && m.object == 0
}

// director holds each thread at its next gate until it is chosen.
type director struct {
	moves  []move // in the order in which the threads came
	chosen move   // until it has been made
	made   int
	needs  grain
}

// Begin lets through at once what gains nothing by waiting.
func (d *director) Begin(t *vm.Thread, step *vm.Step) bool {
	switch step.Effect {
	case code.Clashes:
		d.needs = clashing
		return true
	case code.Spawns, code.Names, code.Claims, code.Unlocks, code.Dies, code.Fails, code.Interrupts:
		return true
	case code.Peeks, code.Controls:
		d.needs = max(d.needs, peeking)
	default:
	}
	if d.chosen.thread == t.Number && d.chosen.site == step.Site && d.chosen.effect == step.Effect {
		return true
	}
	d.moves = append(d.moves, move{t.Number, step.Effect, step.Object, step.Key, step.Site, t.Entry, d.made, t})
	return false
}

func (d *director) End(step *vm.Step, taken bool) []*vm.Thread {
	if step.Partial {
		d.needs = max(d.needs, peeking)
	}
	// Thread control passes its gate a second time, once the world has stopped.
	if step.Thread == d.chosen.thread && (taken || step.Effect != code.Controls && step.Effect != code.AsksWorld) {
		d.chosen = move{}
	}
	return nil
}
