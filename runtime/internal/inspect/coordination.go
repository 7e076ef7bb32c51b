package inspect

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// A thread in a coordinator's queue is blocked on its ticket. This file says who could
// bind that, and shows the wait by what the program asked for.

func coordinationOf(t *vm.Thread) (coord.Wait, bool) {
	if handle, found := t.Handle(); found && t.Blocked() == ring.OnValue {
		return coord.WaitOf(handle)
	}
	return coord.Wait{}, false
}

// onlyProvider reports whether just one thread can end t's wait. That one is nil if it has ended.
func (d *diagnosis) onlyProvider(t *vm.Thread) (*vm.Thread, bool) {
	if wait, _ := coordinationOf(t); wait.On != 0 {
		return d.world.ThreadOf(wait.On), true
	}
	return nil, false
}

// serves reports whether t waits for more work. One that receives from a live thread is as calm as that thread.
func (d *diagnosis) serves(t *vm.Thread) bool {
	wait, _ := coordinationOf(t)
	sender, _ := d.onlyProvider(t)
	return wait.Serves && sender == nil && (!wait.Walks || d.hasCalmReaders(t))
}

// hasCalmReaders reports whether all who wait for a lazy list of facts could be idle. If one could
// not, the list's own thread is the one to report, since it knows what fact is missing.
func (d *diagnosis) hasCalmReaders(t *vm.Thread) bool {
	for _, root := range (&reach{world: d.world}).roots(nil, t) {
		if v := store.Deref(root.word); v.IsRef() {
			for _, a := range store.Attachments(nil, v) {
				if a.Ticket == 0 {
					continue
				}
				if reader := d.world.Waiter(a.Ticket); reader != nil && (reader.TopLevel || d.waitKind(reader) != tracer.ForStream) {
					return false
				}
			}
		}
	}
	return true
}

// coordinatorParts appends what a thread that has a coordinator can get at or bind.
func coordinatorParts(items []item, entity Word) []item {
	for content := range coord.Contents(entity) {
		for _, part := range content.Parts() {
			if part.IsPointer() {
				items = append(items, item{part, code.Bound})
			}
		}
	}
	if sort := store.SortOf(entity); sort != store.Mutex && sort != store.Outbox {
		for _, ticket := range coord.Waiters(entity) {
			items = append(items, item{ticket, owned})
		}
	}
	return items
}

func mailboxes(items []item, handle Word) []item {
	for _, box := range coord.Boxes(handle) {
		items = append(items, item{box, code.Bound})
	}
	return items
}

// ownMessages appends what a thread can get at with no register that leads there.
func ownMessages(items []item, t *vm.Thread) []item {
	if handle, found := t.Handle(); found {
		for _, semaphore := range coord.NamedInUse(handle) {
			items = append(items, item{semaphore, code.Bound})
		}
		return append(mailboxes(items, handle), item{coord.InHand(handle), code.Bound})
	}
	return items
}

func coordinationKind(wait coord.Wait) tracer.WaitKind {
	return [...]tracer.WaitKind{
		0: tracer.ForEnd, store.Facts: tracer.ForFact, store.Semaphore: tracer.ForPermit, store.Mutex: tracer.ForLock,
		store.Condition: tracer.ForSignal, store.Inbox: tracer.ForMessage, store.Outbox: tracer.ForMessage,
	}[store.SortOf(wait.Entity)]
}

// HandleRef names the thread that a handle stands for, which may have ended.
func HandleRef(program *code.Program, handle Word) tracer.Ref {
	number := vm.HandleNumber(handle)
	return tracer.Ref{ID: number, Name: NameOf(program, number, uint32(handle.Field(coord.ThreadEntry).Int()))}
}

func (d *diagnosis) describeCoordination(t *vm.Thread, wait coord.Wait, w *tracer.Wait) {
	world, program, entity := d.world, d.world.Machine.Program, wait.Entity
	letGo := func(handle Word, how tracer.How, site uint32) {
		w.LetGo = &tracer.LetGo{Thread: HandleRef(program, handle), How: how, Place: PlaceOf(program, site)}
	}
	w.ID = uint64(store.IDOf(entity))
	switch store.SortOf(entity) {
	case store.Facts:
		w.Entity = coordinatorEntity(world, t, entity, wait.Site)
		w.Name = "a fact " + world.Print(wait.Pattern, store.Brief) + " in " + w.Name
	case store.Semaphore:
		w.Entity = coordinatorEntity(world, t, entity, wait.Site)
		w.Name = "a permit of " + w.Name
	case store.Condition:
		w.Entity = coordinatorEntity(world, t, entity, wait.Site)
		w.Name = "a signal on " + w.Name
		if sender, site, found := coord.Unheard(entity); found && d.of(t).class == stuck {
			letGo(sender, tracer.SignalledEarly, site)
		}
	case store.Mutex:
		w.Entity = coordinatorEntity(world, t, entity, wait.Site)
		if holder, site, _ := coord.Holder(entity); world.ThreadOf(holder) == nil {
			letGo(holder, tracer.Ended, site)
		}
	case store.Inbox:
		w.Name = "a message in its mailbox"
	case store.Outbox:
		if w.Name = "a message from " + HandleRef(program, wait.On).Name; world.ThreadOf(wait.On) == nil {
			letGo(wait.On, tracer.Ended, 0)
		}
	default:
		w.Name = "the end of " + HandleRef(program, entity).Name
	}
}

func coordinatorEntity(world *vm.World, t *vm.Thread, entity Word, site uint32) tracer.Entity {
	id := store.IDOf(entity)
	e := tracer.Entity{ID: uint64(id), Name: nameCoordinator(world, t, entity, site), Declared: PlaceOf(world.Machine.Program, id.Site())}
	if name, named := coord.NameOf(entity); named {
		e.Name, e.Declared = "{Semaphore.named "+world.Print(name, store.Brief)+"}", tracer.Place{}
	} else if e.Declared.Line > 0 {
		e.Declared.Note = e.Name + " is made here"
	}
	return e
}

// nameCoordinator names a coordinator as the call at a site does, or else as t's variables do.
func nameCoordinator(world *vm.World, t *vm.Thread, entity Word, site uint32) string {
	sort := store.SortOf(entity)
	var call *syntax.Call
	if proto, offset := world.Machine.Program.Locate(site); proto != nil && !proto.Library {
		call, _ = proto.Sites[offset].Node.(*syntax.Call)
	}
	if call != nil && coordinates(call) && moduleCalled(call) == sort.Module() {
		return Quote(call.Args[0])
	}
	for _, f := range userFrames(world.Machine, t) {
		for _, v := range Variables(f) {
			if v.Value == entity {
				return v.Text
			}
		}
	}
	switch {
	case call != nil && sort == store.Mutex:
		return MutexTakenBy(call)
	case sort == store.Facts:
		return "a database"
	}
	return "a " + sort.String()
}

// MutexTakenBy names the mutex that a call acquires, as far as its text tells.
func MutexTakenBy(call *syntax.Call) string {
	switch {
	case !coordinates(call):
		return "a mutex"
	case moduleCalled(call) == store.Condition.Module():
		return "the mutex of " + Quote(call.Args[0])
	}
	return Quote(call.Args[0])
}

func moduleCalled(call *syntax.Call) string {
	module, _, _ := strings.Cut(call.Proc.Where().Text(), ".")
	return module
}

// coordinates reports whether a call, by its text, acts on the coordinator in its first argument.
func coordinates(call *syntax.Call) bool {
	return len(call.Args) > 0 && slices.Contains([]string{"Facts", "Semaphore", "Mutex", "Condition"}, moduleCalled(call))
}

func heldMutexes(world *vm.World, t *vm.Thread) (held []tracer.Entity) {
	if handle, found := t.Handle(); found {
		for _, mutex := range slices.Backward(coord.Held(handle)) {
			_, site, _ := coord.Holder(mutex)
			held = append(held, coordinatorEntity(world, t, mutex, site))
		}
	}
	return held
}

// WaitingOn returns the threads that wait on a coordinator, in line, or for the end of a thread.
func WaitingOn(world *vm.World, entity Word) (waiters []*vm.Thread) {
	if store.SortOf(entity) != 0 {
		for handle := range coord.Waiters(entity) {
			if waiters = append(waiters, world.ThreadOf(handle)); len(waiters) == maxParties {
				break
			}
		}
		return waiters
	}
	for t := range world.Threads() {
		if wait, _ := coordinationOf(t); wait.Entity == entity && len(waiters) < maxParties {
			waiters = append(waiters, t)
		}
	}
	return waiters
}
