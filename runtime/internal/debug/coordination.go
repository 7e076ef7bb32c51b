package debug

import (
	"slices"
	"strconv"

	"github.com/oztools/oztools/runtime/internal/coord"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (e *Engine) coordinatorParts(world *vm.World, entity Word) parts {
	count := countContents(entity)
	p := parts{indexed: count, slice: func(start, end int) (children []child) {
		i := 0
		for content := range coord.Contents(entity) {
			if i++; i > end {
				break
			} else if i > start {
				children = append(children, child{name: strconv.Itoa(i), value: content.Value(world.Store)})
			}
		}
		return children
	}}
	switch store.SortOf(entity) {
	case store.Mutex:
		p.named = []child{{name: "held by", text: e.holderName(world, entity)}}
	case store.Condition:
		p.named = []child{{name: "mutex", value: coord.Guardian(entity)}}
	case store.Semaphore:
		p.named = []child{{name: "permits", value: heap.Int(coord.Permits(world.Store, entity))}}
	default:
	}
	p.named = append(p.named, e.threadList("waited for by", inspect.WaitingOn(world, entity)))
	return p
}

// shownAsAwaited gives the coordinator that a thread waits in, and not the variable that is its place in the queue.
func shownAsAwaited(t *vm.Thread, awaited Word) Word {
	if handle, found := t.Handle(); found {
		if wait, waits := coord.WaitOf(handle); waits {
			return wait.Entity
		}
	}
	return store.Deref(awaited)
}

// threadChildren is empty for a thread that nobody joins and that has had no mail.
func (e *Engine) threadChildren(world *vm.World, handle Word) (children []child) {
	for _, box := range coord.Boxes(handle) {
		name := "inbox"
		if store.SortOf(box) == store.Outbox {
			name = "outbox"
		}
		children = append(children, child{name: name, value: box})
	}
	for _, mutex := range slices.Backward(coord.Held(handle)) {
		children = append(children, child{name: "holds " + strconv.Itoa(len(children)-len(coord.Boxes(handle))+1), value: mutex})
	}
	if joiners := inspect.WaitingOn(world, handle); len(joiners) > 0 {
		children = append(children, e.threadList("joined by", joiners))
	}
	return children
}

func (e *Engine) holderName(world *vm.World, mutex Word) string {
	holder, _, held := coord.Holder(mutex)
	switch {
	case !held:
		return "no thread"
	case world.ThreadOf(holder) == nil:
		return inspect.HandleRef(e.program, holder).Name + ", which has ended"
	}
	return e.threadName(world.ThreadOf(holder))
}

func countContents(entity Word) (count int) {
	for range coord.Contents(entity) {
		count++
	}
	return count
}

func (e *Engine) coordinatorSummary(world *vm.World, entity Word) string {
	sort := store.SortOf(entity)
	text := "<" + sort.Module()
	switch sort {
	case store.Mutex:
		text += " held by " + e.holderName(world, entity)
	case store.Semaphore:
		text += " of " + strconv.Itoa(coord.Permits(world.Store, entity))
	case store.Condition:
	default:
		if text += " of " + strconv.Itoa(countContents(entity)); sort == store.Facts && coord.IsClosed(entity) {
			text += ", closed"
		}
	}
	return text + ">"
}
