package inspect

import (
	"fmt"
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// A stable space has no threads, so there is nothing in it to diagnose. In any other, a thread
// provides the verdict of its space, and whoever can bind an outer variable provides its proxies.

// SpaceName returns a name such as "space 12".
func SpaceName(s Word) string { return fmt.Sprint("space ", store.IDOf(s)/(store.MaxSite+1)) }

func spaceOf(program *code.Program, t *vm.Thread) *tracer.Entity {
	if t.Space() == space.Top {
		return nil
	}
	id := store.IDOf(t.Space())
	return &tracer.Entity{ID: uint64(id), Name: SpaceName(t.Space()), Declared: PlaceOf(program, id.Site())}
}

// spaceItems appends what activity in a space can lead to.
func spaceItems(items []item, s Word) []item {
	for _, promise := range space.Promises(nil, s) {
		items = append(items, item{promise, owned})
	}
	return append(items, item{s, code.Bound})
}

func tieItems(items []item, tie Word) []item {
	s, proxy := space.Tied(tie)
	return append(spaceItems(items, s), item{proxy, owned})
}

// spaceWaitKind returns "" unless a thread that is blocked on variables waits in a choice or for a space.
func (d *diagnosis) spaceWaitKind(t *vm.Thread) tracer.WaitKind {
	switch {
	case t.Alternatives() > 0:
		return tracer.ForChoice
	case slices.ContainsFunc(d.awaited(t), store.IsVerdict):
		return tracer.ForSpace
	}
	return ""
}

func (d *diagnosis) describeSpaceWait(t *vm.Thread, w *tracer.Wait) {
	frames := userFrames(d.world.Machine, t)
	var phrase syntax.Node
	if len(frames) > 0 {
		phrase = frames[0].Proto.Sites[frames[0].Offset].Node
	}
	w.ID = uint64(store.VariableID(d.awaited(t)[0]))
	switch combinator, isCombinator := phrase.(*syntax.Combinator); {
	case t.Alternatives() > 1:
		w.Name = fmt.Sprintf("a choice among %d alternatives", t.Alternatives())
	case w.Kind == tracer.ForChoice:
		w.Name = "its turn to make a choice"
	case isCombinator && len(combinator.Branches) == 1:
		w.Name = "a verdict on the guard of this `" + combinator.Keyword + "`"
	case isCombinator:
		w.Name = "a verdict on the guards of this `" + combinator.Keyword + "`"
	default:
		w.Name = "a space to become stable"
	}
	for _, f := range frames {
		for _, v := range Variables(f) {
			if v.Value.IsRef() && d.holdsUp(v.Value, t) {
				w.Name, w.Declared = w.Name+" (which depends on "+v.Text+")", declaration(v.Name)
				return
			}
		}
	}
}

// holdsUp reports whether a space that t waits for has a proxy for v.
func (d *diagnosis) holdsUp(v Word, t *vm.Thread) bool {
	return slices.ContainsFunc(store.Attachments(nil, v), func(a store.Attachment) bool {
		if a.Tie == 0 {
			return false
		}
		s, _ := space.Tied(a.Tie)
		return slices.ContainsFunc(space.Promises(nil, s), func(promise Word) bool { return slices.Contains(d.awaited(t), promise) })
	})
}

// nameAwaited is nameVariable, for a thread whose frames may know a proxy by the variable that it stands for.
func nameAwaited(world *vm.World, t *vm.Thread, v Word) tracer.Entity {
	frames := userFrames(world.Machine, t)
	if outer := space.Outermost(world.Store, t.Space(), v); outer != v {
		if e := nameVariable(frames, outer); e.Declared.Line > 0 {
			return e
		}
	}
	return nameVariable(frames, v)
}
