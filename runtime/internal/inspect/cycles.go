package inspect

import (
	"slices"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/waitgraph"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// findCycles tells the deadlocked from the stuck, and finds whom each is behind.
func (d *diagnosis) findCycles() {
	d.dropLoners()
	budget := unreadSearchBudget
	for i, result := range d.buildGraph().Analyse() {
		t := d.open[i]
		v := d.of(t)
		if v.class, v.cycle = stuck, result.Cycle; result.Provider != waitgraph.None {
			v.setProvider(d.open[result.Provider])
		}
		if v.cycle == 0 && d.awaitsUnreadMessage(t, &budget) {
			v.cycle = -int32(i + 1)
			v.setProvider(t)
		}
		if v.cycle != 0 {
			v.class = deadlocked
		}
	}
}

// dropLoners keeps the graph small. A thread that could provide nothing, and for
// which nobody could provide, is stuck on its own.
func (d *diagnosis) dropLoners() {
	r, behind := newReach(d.world, d.binding), d.lockWaiters()
	connected := make([]bool, d.world.ThreadSlots())
	var items []item
	for _, t := range d.open {
		items = r.roots(items, t)
		if _, only := d.onlyProvider(t); only || t.Blocked() == ring.OnLock || behind[t] != nil || slices.ContainsFunc(items, func(it item) bool { return r.admit(&it) != nil }) {
			connected[t.Index()] = true
		}
		items = r.flood(items, func(waiter *vm.Thread) { connected[waiter.Index()] = true })
	}
	d.open = slices.DeleteFunc(d.open, func(t *vm.Thread) bool {
		if !connected[t.Index()] {
			d.of(t).class = stuck
		}
		return !connected[t.Index()]
	})
}

func (d *diagnosis) buildGraph() *waitgraph.Graph {
	r := newReach(d.world, d.binding)
	g := &waitgraph.Graph{Waits: make([]waitgraph.Node, len(d.open))}
	nodeOf := make([]waitgraph.Node, d.world.ThreadSlots()) // 1 + the node of an open thread
	var data []item                                         // the nodes after the threads
	node := func(it item) waitgraph.Node {
		number := r.admit(&it)
		if number == nil {
			return waitgraph.None
		}
		if *number == 0 {
			*number, data = int32(len(d.open)+len(data)), append(data, it)
		}
		return *number
	}
	// A lock's node leads to its waiters, and only its holder leads to it.
	queues, held := map[Word][]waitgraph.Node{}, map[*vm.Thread][]Word{}
	for i, t := range d.open {
		nodeOf[t.Index()], g.Waits[i] = waitgraph.Node(i+1), waitgraph.Node(i)
		if awaited := d.awaited(t); len(awaited) == 1 {
			w := awaited[0]
			if g.Waits[i] = node(item{w, owned}); t.Blocked() == ring.OnLock {
				if queues[w] = append(queues[w], waitgraph.Node(i)); len(queues[w]) == 1 {
					held[d.provider(t)] = append(held[d.provider(t)], w)
				}
			} else if other, only := d.onlyProvider(t); only {
				held[other] = append(held[other], w)
			}
		}
	}
	var items []item
	var waiters []*vm.Thread
	link := func() {
		for _, it := range items {
			if it.word.IsPointer() && store.Deref(it.word).Is(heap.KindLock) {
				continue
			}
			if to := node(it); to != waitgraph.None {
				g.AddEdge(to)
			}
		}
	}
	for _, t := range d.open {
		items = r.roots(items[:0], t)
		link()
		for _, lock := range held[t] {
			g.AddEdge(node(item{lock, owned}))
		}
		g.EndNode()
	}
	for i := 0; i < len(data); i++ {
		items, waiters = r.expand(items[:0], waiters[:0], data[i])
		link()
		for _, t := range waiters {
			if n := nodeOf[t.Index()]; n > 0 {
				g.AddEdge(n - 1)
			}
		}
		for _, waiter := range queues[data[i].word] {
			g.AddEdge(waiter)
		}
		g.EndNode()
	}
	return g
}

// unreadSearchBudget bounds the words that one diagnosis reads in search of unread messages.
const unreadSearchBudget = 1 << 22

// awaitsUnreadMessage reports whether t waits for a variable in a message on a port's stream that it holds.
func (d *diagnosis) awaitsUnreadMessage(t *vm.Thread, budget *int) bool {
	if t.Blocked() != ring.OnValue || *budget <= 0 {
		return false
	}
	r := reach{world: d.world, binding: d.binding}
	for _, root := range r.roots(nil, t) {
		if root.use <= code.Read || !root.word.IsPointer() || !store.Deref(root.word).IsCons() {
			continue
		}
		messages, end := store.AppendItems(nil, root.word)
		if *budget -= len(messages); !store.IsStreamEnd(end) {
			continue
		}
		for _, message := range messages {
			if slices.ContainsFunc(d.awaited(t), func(v Word) bool { return contains(message, v, budget) }) {
				return true
			}
		}
	}
	return false
}

// contains looks for v in the first parts of a record.
func contains(w, v Word, budget *int) bool {
	const maxParts = 256
	parts := []Word{w}
	for i := 0; i < len(parts); i++ {
		part := store.Deref(parts[i])
		if *budget--; part == v {
			return true
		}
		for field := 0; field < store.Width(part) && len(parts) < maxParts; field++ {
			parts = append(parts, store.FieldAt(part, field))
		}
	}
	return false
}
