package vm

import (
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Pin is a root that Go code holds. Read or write its Word only in a builtin or
// while the world is stopped.
type Pin struct {
	Word Word
	// Passive says that no Oz code can get at the value through this pin, so a
	// diagnosis does not count on it.
	Passive bool

	released bool
}

// Weak refers to a value without keeping it alive.
type Weak struct {
	// Target is heap.None once it has been found unreachable.
	Target Word
	// Payload is kept alive for as long as Target is watched.
	Payload Word
	// Passive is as for a Pin.
	Passive bool

	died func(w *World, target, payload Word)
}

type roots struct {
	mu      sync.Mutex
	pins    []*Pin
	weaks   []*Weak
	dead    []*Weak
	handles []any
	vacant  []int
}

// Pin keeps a value alive until Unpin.
func (m *Machine) Pin(w Word) *Pin {
	pin := &Pin{Word: w}
	m.roots.mu.Lock()
	defer m.roots.mu.Unlock()
	m.roots.pins = append(m.roots.pins, pin)
	return pin
}

// Unpin lets a pinned value go.
func (p *Pin) Unpin() { p.released, p.Word = true, none }

// ActiveRoots yields the values outside threads that running code can get at.
func (world *World) ActiveRoots() iter.Seq[Word] {
	return func(yield func(Word) bool) {
		r := &world.Machine.roots
		for _, pin := range r.pins {
			if !pin.Passive && !yield(pin.Word) {
				return
			}
		}
		for _, weak := range r.weaks {
			if !weak.Passive && (!yield(weak.Target) || !yield(weak.Payload)) {
				return
			}
		}
	}
}

// Watch calls died after the collection that finds nothing else reaching target,
// which must be determined. The target is alive again during the call.
func (m *Machine) Watch(target, payload Word, died func(w *World, target, payload Word)) *Weak {
	weak := &Weak{Target: target, Payload: payload, died: died}
	m.roots.mu.Lock()
	defer m.roots.mu.Unlock()
	m.roots.weaks = append(m.roots.weaks, weak)
	return weak
}

// Cancel ends the watch.
func (weak *Weak) Cancel() { weak.Target, weak.Payload = none, none }

const handleSlot = 1

// NewHandle wraps a Go value. If it is an io.Closer, it is closed once no Oz value reaches it.
func (c *Call) NewHandle(value any) Word {
	r := &c.w.m.roots
	r.mu.Lock()
	slot := len(r.handles)
	if n := len(r.vacant); n > 0 {
		slot, r.vacant = r.vacant[n-1], r.vacant[:n-1]
		r.handles[slot] = value
	} else {
		r.handles = append(r.handles, value)
	}
	r.mu.Unlock()
	handle := c.NewObject(heap.KindHandle, c.NewID(), heap.Int(slot))
	c.w.m.Watch(handle, none, func(*World, Word, Word) {
		r.handles[slot], r.vacant = nil, append(r.vacant, slot)
		closeHandle(value)
	})
	return handle
}

func closeHandle(value any) {
	if closer, ok := value.(io.Closer); ok {
		_ = closer.Close() // nobody is left to tell
	}
}

// Unwrap returns the Go value in a handle.
func (c *Call) Unwrap(handle Word) any {
	r := &c.w.m.roots
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.handles[handle.Field(handleSlot).Int()]
}

func (r *roots) closeAll() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for i, value := range r.handles {
		closeHandle(value)
		r.handles[i] = nil
	}
}

func (r *roots) keep(c *heap.Collection) {
	r.pins = slices.DeleteFunc(r.pins, func(pin *Pin) bool {
		pin.Word = c.Keep(pin.Word)
		return pin.released
	})
	for _, weak := range r.weaks {
		weak.Payload = c.Keep(weak.Payload)
	}
	c.Drain()
	r.weaks = slices.DeleteFunc(r.weaks, func(weak *Weak) bool {
		var alive bool
		if weak.Target, alive = c.Survivor(weak.Target); !alive {
			r.dead = append(r.dead, weak)
		}
		return !alive || weak.Target == none
	})
	for _, weak := range r.dead {
		weak.Target = c.Keep(weak.Target)
	}
}

func (w *worker) buryWeaks() {
	dead := w.m.roots.dead
	w.m.roots.dead = nil
	for _, weak := range dead {
		target, payload := weak.Target, weak.Payload
		weak.Cancel()
		weak.died(&World{Store: w.Store, Machine: w.m, w: w}, target, payload)
	}
	w.wakeAll()
}
