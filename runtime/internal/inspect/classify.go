package inspect

import (
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

type class uint8

const (
	unclassified class = iota
	runnable
	running
	waiting
	idle
	deadlocked
	stuck
)

func (c class) state() tracer.State {
	return [...]tracer.State{"", tracer.Runnable, tracer.Running, tracer.Waiting, tracer.Idle, tracer.Deadlocked, tracer.Stuck}[c]
}

type verdict struct {
	class            class
	onStream, onPort bool  // set by findIdle
	provider         int32 // 1 + the index of a thread that could end the wait, or 0
	cycle            int32
}

// diagnosis puts each blocked thread in one class, in three passes that each
// look only at the threads that the last one left.
type diagnosis struct {
	world    *vm.World
	binding  *code.Binding
	verdicts []verdict    // by thread index
	open     []*vm.Thread // not yet classified
	scratch  []Word
	spots    [64]spot
}

func diagnose(world *vm.World, binding *code.Binding, fed bool) *diagnosis {
	d := &diagnosis{world: world, binding: binding, verdicts: heap.MakeDense[verdict](world.Pager(), world.ThreadSlots())}
	d.open = heap.MakeDense[*vm.Thread](world.Pager(), world.ThreadSlots())[:0]
	var alive []*vm.Thread
	for t := range world.Threads() {
		switch wait := t.Blocked(); {
		case wait == 0 && !t.Suspended():
			d.of(t).class, alive = runnable, append(alive, t)
		case wait == 0 || wait == ring.OnTimer || wait == ring.OnInput || wait == ring.OnTurn:
			d.of(t).class, alive = waiting, append(alive, t)
		default:
			d.open = append(d.open, t)
		}
	}
	for _, w := range world.Workers() {
		if w.Thread != nil {
			d.of(w.Thread).class = running
		}
	}
	for _, pass := range []func(){func() { d.findWaiting(alive, fed) }, d.findIdle, d.findCycles} {
		if len(d.open) > 0 {
			pass()
			d.open = slices.DeleteFunc(d.open, func(t *vm.Thread) bool { return d.of(t).class != unclassified })
		}
	}
	return d
}

func (d *diagnosis) of(t *vm.Thread) *verdict { return &d.verdicts[t.Index()] }

func (d *diagnosis) provider(t *vm.Thread) *vm.Thread {
	if t.Blocked() == ring.OnLock {
		return d.world.LockHolder(d.awaited(t)[0])
	}
	if other, only := d.onlyProvider(t); only {
		return other
	}
	if p := d.of(t).provider; p > 0 {
		return d.world.ThreadAt(int(p - 1))
	}
	return nil
}

func (v *verdict) setProvider(t *vm.Thread) {
	if t != nil {
		v.provider = int32(t.Index() + 1)
	}
}

// awaited returns a slice that the next call reuses.
func (d *diagnosis) awaited(t *vm.Thread) []Word {
	d.scratch = t.WaitsOn(d.scratch[:0])
	return d.scratch
}

func (d *diagnosis) lockWaiters() map[*vm.Thread][]*vm.Thread {
	byHolder := map[*vm.Thread][]*vm.Thread{}
	for _, t := range d.open {
		if _, only := d.onlyProvider(t); only || t.Blocked() == ring.OnLock {
			byHolder[d.provider(t)] = append(byHolder[d.provider(t)], t)
		}
	}
	return byHolder
}

// findWaiting marks from whatever can still act. It follows all live data, not
// only what could be bound, so that it never gives up on a thread that may yet run.
func (d *diagnosis) findWaiting(queue []*vm.Thread, fed bool) {
	r, behind := newReach(d.world, nil), d.lockWaiters()
	var from *vm.Thread
	remaining := len(d.open)
	queue = slices.Grow(queue, remaining)
	found := func(t *vm.Thread) {
		if v := d.of(t); v.class == unclassified {
			v.class, queue = waiting, append(queue, t)
			v.setProvider(from)
			remaining--
			r.enough = remaining == 0
		}
	}
	var items []item
	spread := func(words []Word) {
		from = nil
		for _, w := range words {
			items = append(items, item{w, owned})
		}
		for items = r.flood(items, found); len(queue) > 0 && !r.enough; {
			from, queue = queue[len(queue)-1], queue[:len(queue)-1]
			items = r.flood(r.roots(items, from), found)
			for _, t := range behind[from] {
				found(t)
			}
		}
	}
	anyAlive := len(queue) > 0 || !d.world.AtRest()
	spread(slices.Collect(d.world.Alarms()))
	if anyAlive || fed {
		spread(slices.Collect(d.world.ActiveRoots()))
	}
}

// findIdle passes idleness from servers and lazy producers down the streams that they feed.
func (d *diagnosis) findIdle() {
	queue := heap.MakeDense[*vm.Thread](d.world.Pager(), len(d.open))[:0]
	for _, t := range d.open {
		v, kind := d.of(t), d.waitKind(t)
		if v.onStream, v.onPort = kind == tracer.ForStream, kind == tracer.ForPort; !t.TopLevel && (kind == tracer.ForNeed || v.onPort || d.serves(t)) {
			v.class, queue = idle, append(queue, t)
		}
	}
	if len(queue) == len(d.open) || len(queue) == 0 {
		return
	}
	r, behind := newReach(d.world, d.binding), d.lockWaiters()
	var from *vm.Thread
	found := func(t *vm.Thread) {
		if v := d.of(t); v.class == unclassified && !v.onPort {
			if v.setProvider(from); !t.TopLevel && v.onStream {
				v.class, queue = idle, append(queue, t)
			}
		}
	}
	// Breadth first, which is roughly the order in which the threads were made and lie in memory.
	for items := []item(nil); len(queue) > 0; {
		from, queue = queue[0], queue[1:]
		items = r.flood(r.roots(items, from), found)
		for _, t := range behind[from] {
			if wait, _ := coordinationOf(t); wait.Serves && !t.TopLevel && d.of(t).class == unclassified {
				d.of(t).class, queue = idle, append(queue, t)
			}
		}
	}
}
