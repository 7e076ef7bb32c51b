package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineFinalize() {
	// {Boot.whenLost X Lost Action} binds Lost to X and makes Action needed, once nothing else refers to X.
	r.proc("Boot.whenLost", func(c *vm.Call) Word {
		w := &watch{lost: func(world *vm.World, item, payload Word) {
			world.Unify(payload.Field(0), item)
			world.Need(store.Deref(payload.Field(1)))
		}}
		w.start(c.Store, c.Machine(), c.Args[0], c.Tuple(heap.Hash, c.Args[1], c.Args[2]))
		return heap.None
	}, store.Any, store.Any, store.Any)
}

// watch follows any value until nothing else refers to it.
//
// The collector can only watch what it allocated, and only once that is
// determined. Anything else goes in a box, which the next collection finds unreachable.
type watch struct {
	lost  func(world *vm.World, item, payload Word)
	weak  *vm.Weak
	boxed bool
}

func (w *watch) start(s *store.Store, m *vm.Machine, item, payload Word) {
	item = store.Deref(item)
	unbound := item.IsRef()
	// Numbers and constant records have no identity, so the documents have them lost at once.
	anonymous := (store.Number | store.Compound | store.Keyed).Has(item) && (!item.IsPointer() || item.IsStatic())
	if w.boxed = unbound || anonymous; w.boxed {
		item = s.List(item)
	}
	w.weak = m.Watch(item, payload, func(world *vm.World, target, payload Word) {
		if unbound {
			w.start(world.Store, m, w.unbox(target), payload)
		} else {
			w.lost(world, w.unbox(target), payload)
		}
	})
}

func (w *watch) item() Word { return w.unbox(w.weak.Target) }

func (w *watch) unbox(target Word) Word {
	if w.boxed {
		return target.Head()
	}
	return target
}
