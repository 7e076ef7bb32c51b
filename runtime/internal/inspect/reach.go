// Package inspect reads a stopped machine: it classifies blocked threads, names
// things as the program does, and makes snapshots.
package inspect

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/space"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Word is an Oz value.
type Word = heap.Word

// owned is the use of a read-only variable by the one who binds it.
const owned = code.Bound + 1

// reach walks from threads to what they can get at. With binding set it follows
// only what they could bind, and drops mere readers.
type reach struct {
	world       *vm.World
	binding     *code.Binding
	whole, list *heap.Index // a list that is only walked is a different node from the same list whole
	attachments []store.Attachment
	enough      bool // ends a flood early
}

func newReach(world *vm.World, binding *code.Binding) *reach {
	return &reach{world: world, binding: binding, whole: world.NewIndex(), list: world.NewIndex()}
}

// item is a value that is reached, with the most that may be done to it.
type item struct {
	word Word
	use  code.Use
}

// admit dereferences an item, and returns the place of its number, or nil if it leads nowhere.
func (r *reach) admit(it *item) *int32 {
	if it.use == code.Dead || !it.word.IsPointer() {
		return nil
	}
	w := store.Deref(it.word)
	it.word = w
	switch {
	case !w.IsPointer() || w.IsStatic() || w.IsObject() && w.IsRaw():
		return nil
	case w.IsRef() && store.VariableID(w) == 0: // nobody waits for it
		return nil
	case r.binding == nil:
	case it.use == code.Read, it.use == code.Elements && !w.IsCons():
		return nil
	case it.use == code.Elements:
		return r.list.At(w)
	case w.IsRef() && it.use != owned && (it.use != code.Bound || store.IsReadOnly(w)):
		return nil
	}
	return r.whole.At(w)
}

func (r *reach) uses(proto *code.Proto) *code.Flow {
	if r.binding != nil {
		return r.binding.Flow(proto)
	}
	return r.world.Machine.Program.Liveness(proto)
}

// roots appends what the rest of a thread's work can use.
func (r *reach) roots(items []item, t *vm.Thread) []item {
	for f := range r.world.Machine.Frames(t) {
		items = r.frameRoots(items, f)
	}
	if items = ownMessages(items, t); t.Space() != space.Top {
		items = spaceItems(items, t.Space())
	}
	for _, exception := range t.Injected() {
		items = append(items, item{exception, code.Bound})
	}
	return items
}

func (r *reach) frameRoots(items []item, f vm.Frame) []item {
	uses := r.uses(f.Proto).At(f.Offset, f.Calling)
	for i, use := range uses[:f.Registers()] {
		if use != code.Dead {
			items = append(items, item{f.Register(i), use})
		}
	}
	return captures(items, f.Procedure(), f.Proto, uses)
}

func captures(items []item, proc Word, proto *code.Proto, uses code.Uses) []item {
	for i := range proc.Size() - store.ProcCaptures {
		items = append(items, item{proc.Field(store.ProcCaptures + i), uses[proto.Registers+i]})
	}
	return items
}

// expand appends the parts of an admitted item, and the threads that wait for it.
func (r *reach) expand(items []item, waiters []*vm.Thread, it item) ([]item, []*vm.Thread) {
	w, program := it.word, r.world.Machine.Program
	switch {
	case w.IsRef():
		if exception, failed := store.Failure(w); failed {
			items = append(items, item{exception, code.Bound})
		}
		r.attachments = store.Attachments(r.attachments[:0], w)
		waiters = slices.Grow(waiters, len(r.attachments))
		for _, a := range r.attachments {
			if a.Tie != 0 {
				items = tieItems(items, a.Tie)
			} else if a.Ticket == 0 {
				items = append(items, item{a.Thunk, code.Bound}, item{a.Kind, code.Bound}, item{a.View, owned}, item{a.Owner, code.Read})
			} else if t := r.world.Waiter(a.Ticket); t != nil {
				waiters = append(waiters, t)
			}
		}
	case w.IsCons() && it.use == code.Elements && r.binding != nil:
		items = append(items, item{w.Head(), code.Bound}, item{w.Tail(), code.Elements})
	case w.IsCons():
		items = append(items, item{w.Head(), code.Bound}, item{w.Tail(), code.Bound})
	case w.Is(heap.KindPort):
		items = append(items, item{w.Field(store.PortEnd), owned})
	case w.Is(heap.KindProc):
		proto := program.ProtoOf(w)
		items = captures(items, w, proto, r.uses(proto).At(0, false))
	case w.Is(heap.KindCoordinator):
		items = coordinatorParts(items, w)
	case w.Is(heap.KindThread):
		items = mailboxes(items, w)
		if t := r.world.ThreadOf(w); t != nil && r.binding == nil {
			waiters = append(waiters, t)
		}
	case w.Is(heap.KindCoroutine):
		for f := range r.world.DetachedFrames(w) {
			items = r.frameRoots(items, f)
		}
	case w.Is(heap.KindLock), w.Is(heap.KindSpace) && r.binding != nil:
	case w.Is(heap.KindSpace):
		waiters = r.world.Members(waiters, w)
		fallthrough
	default:
		for i := range w.Size() {
			if field := w.Field(i); field.IsPointer() {
				items = append(items, item{field, code.Bound})
			}
		}
	}
	return items, waiters
}

// flood visits what the items reach and has not been visited, and calls found
// for each thread that waits for something there.
func (r *reach) flood(items []item, found func(*vm.Thread)) []item {
	var waiters []*vm.Thread
	for len(items) > 0 && !r.enough {
		it := items[len(items)-1]
		items = items[:len(items)-1]
		if mark := r.admit(&it); mark != nil && *mark == 0 {
			*mark = 1
			items, waiters = r.expand(items, waiters[:0], it)
			for _, t := range waiters {
				found(t)
			}
		}
	}
	return items
}
