package debug

import (
	"errors"
	"fmt"

	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// GoToOrigin goes back to just before a variable was bound, or a location was last written.
func (e *Engine) GoToOrigin(which Child) (struct{}, error) {
	return paused(e, func(world *vm.World) (done, error) {
		if err := e.canGoBack(); err != nil {
			return done{}, err
		}
		c, err := e.child(world, which)
		if err != nil {
			return done{}, err
		}
		var way journey
		switch {
		case c.holder != 0:
			way = e.history.toLastWrite(c.label(), store.IDOf(c.holder), c.key)
		case c.upcoming != nil || c.value.IsRef():
			return done{}, errors.New(c.label() + " is not bound yet")
		case (store.Cell | store.Array | store.Dictionary | store.Object).Has(c.value):
			way = e.history.toLastWrite(c.label(), store.IDOf(c.value), heap.None)
		default:
			if way, err = e.history.toBindingOf(world, which); err != nil {
				return done{}, err
			}
		}
		return done{}, e.history.setOut(world, way)
	})
}

func (h *history) toLastWrite(name string, entity store.ID, key Word) journey {
	return func(world *vm.World) (*sighting, error) {
		found, err := h.latest(world, search{touched: func(t *vm.Thread, written, at Word, _ uint32) *pendingStop {
			if store.IDOf(written) != entity || key != heap.None && at != key && at != hazard.Whole {
				return nil
			}
			return &pendingStop{Stop: Stop{Reason: AtStep, Thread: t.Number, Description: name + " is last written here"}}
		}})
		if err != nil {
			return nil, err
		} else if found == nil {
			return nil, fmt.Errorf("%s has not been written since it was made, as far back as the history goes", name)
		}
		return found, h.visit(world, found)
	}
}
