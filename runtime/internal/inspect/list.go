package inspect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Order is a way to sort threads.
type Order string

// The orders.
const (
	ByInterest  Order = ""          // causes of hangs, then those behind them, the running, the waiting and the idle
	ByID        Order = "id"        //
	ByRunTime   Order = "runTime"   // the most first
	ByAllocated Order = "allocated" // the most first
	ByWaitTime  Order = "waitTime"  // the longest in its state first
)

// Query chooses threads. Its zero value asks for the first 200 by interest.
type Query struct {
	// Filter keeps the threads whose name, state or procedure contains it, in any case.
	Filter string `json:"filter,omitempty"`
	Order  Order  `json:"order,omitempty"`
	// First lists threads to put before the others.
	First []uint64 `json:"first,omitempty"`
	Start int      `json:"start,omitempty"`
	Count int      `json:"count,omitempty"`
}

const defaultListed = 200

// List describes a page of threads one by one, and counts all that match.
func (in *Inspector) List(world *vm.World, open bool, q Query) (page []tracer.Thread, total int) {
	d := diagnose(world, in.binding, open)
	threads, total := d.choose(q)
	for _, t := range threads {
		page = append(page, d.describe(&group{first: t, count: 1}))
	}
	return page, total
}

func (d *diagnosis) choose(q Query) (page []*vm.Thread, total int) {
	start, count := min(max(q.Start, 0), vm.MaxThreads), min(cmp.Or(max(q.Count, 0), defaultListed), maxEntries)
	type ranked struct {
		key int64
		t   *vm.Thread
	}
	var best []ranked
	trim := func() {
		slices.SortFunc(best, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.t.Number, b.t.Number)) })
		best = best[:min(len(best), start+count)]
	}
	var worst *ranked
	matches := d.matcher(strings.ToLower(q.Filter))
	for t := range d.world.Threads() {
		if !matches(t) {
			continue
		}
		total++
		r := ranked{d.sortKey(t, q), t}
		if worst != nil && (r.key > worst.key || r.key == worst.key && t.Number > worst.t.Number) {
			continue
		}
		if best = append(best, r); len(best) == 2*(start+count) {
			trim()
			worst = new(best[len(best)-1])
		}
	}
	trim()
	for _, r := range best[min(start, len(best)):] {
		page = append(page, r.t)
	}
	return page, total
}

func (d *diagnosis) sortKey(t *vm.Thread, q Query) int64 {
	if i := slices.Index(q.First, t.Number); i >= 0 {
		return -1<<62 + int64(i)
	}
	switch q.Order {
	case ByID:
		return 0
	case ByRunTime:
		return -t.RunTime
	case ByAllocated:
		return -t.Allocated
	case ByWaitTime:
		return t.Stamp
	}
	class := d.of(t).class
	if provider := d.provider(t); class == stuck && (provider == nil || d.of(provider).class == idle) {
		return 1
	}
	return int64(interest(class))
}

func (d *diagnosis) matcher(filter string) func(*vm.Thread) bool {
	program := d.world.Machine.Program
	byName := strings.ContainsAny(filter, "#0123456789")
	type key struct {
		entry, site uint32
		class       class
	}
	known := map[key]bool{}
	return func(t *vm.Thread) bool {
		if filter == "" || byName && strings.Contains(strings.ToLower(ThreadName(program, t)), filter) {
			return true
		}
		k := key{t.Entry, userSite(d.world.Machine, t), d.of(t).class}
		match, ok := known[k]
		if !ok {
			entry, _ := program.Locate(k.entry)
			text := entry.ThreadTitle() + "\n" + string(k.class.state())
			if inside, _ := program.Locate(k.site); inside != nil {
				text += "\n" + inside.Name
			}
			match = strings.Contains(strings.ToLower(text), filter)
			known[k] = match
		}
		return match
	}
}

// maxParties bounds the threads listed for one variable.
const maxParties = 20

// Parties returns the threads that wait for the unbound variable v, and those that could bind it.
func (in *Inspector) Parties(world *vm.World, v Word) (waiters, binders []*vm.Thread) {
	v = world.Prepare(v, false)
	for _, a := range slices.Backward(store.Attachments(nil, v)) {
		if a.Ticket != 0 && len(waiters) < maxParties {
			if t := world.Waiter(a.Ticket); t != nil {
				waiters = append(waiters, t)
			}
		}
	}
	// What a thread that cannot reach v has marked need not be searched again.
	r := newReach(world, in.binding)
	var items []item
	var awaited []Word
	for t := range world.Threads() {
		if awaited = t.WaitsOn(awaited[:0]); t.Blocked() != 0 && len(awaited) == 1 && store.Deref(awaited[0]) == v {
			continue
		}
		if items = r.flood(r.roots(items[:0], t), func(*vm.Thread) {}); !v.IsStatic() && *r.whole.At(v) != 0 {
			if binders = append(binders, t); len(binders) == maxParties {
				break
			}
			r = newReach(world, in.binding)
		}
	}
	return waiters, binders
}
