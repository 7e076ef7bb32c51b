// Package waitgraph finds the cycles and root causes among threads that cannot run.
//
// A graph between threads alone can have a number of edges that is the square of
// theirs, so this one keeps the data between them as nodes. Every step is linear.
package waitgraph

// Node numbers a thread, a piece of data, or something that threads wait for.
type Node = int32

// None is no node.
const None Node = -1

// Graph has an edge from a thread to the data that it could bind variables in,
// from data to its parts, from a lock's holder to the lock, and from an awaited
// variable or lock to each of its waiters. Its first nodes are the threads.
type Graph struct {
	// Waits gives for each thread the node that it waits for, or the thread itself if there are several.
	// Threads with the same entry cannot provide for one another.
	Waits []Node

	ends  []int32 // where each node's edges end
	edges []Node
}

// AddEdge adds an edge from the node being built.
func (g *Graph) AddEdge(to Node) { g.edges = append(g.edges, to) }

// EndNode finishes a node. Nodes are built in the order of their numbers.
func (g *Graph) EndNode() { g.ends = append(g.ends, int32(len(g.edges))) }

func (g *Graph) from(n Node) []Node {
	if n == 0 {
		return g.edges[:g.ends[0]]
	}
	return g.edges[g.ends[n-1]:g.ends[n]]
}

func (g *Graph) isThread(n Node) bool { return int(n) < len(g.Waits) }

// Verdict is the analysis of one thread.
type Verdict struct {
	// Cycle is the same positive number for the threads of one deadlock, and otherwise 0.
	Cycle int32
	// Provider is a thread that could provide what it waits for, on its cycle if it has one, or None.
	Provider Node
}

// Analyse returns a verdict for each thread.
func (g *Graph) Analyse() []Verdict {
	verdicts := make([]Verdict, len(g.Waits))
	for t, provider := range g.providers(func(Node, Node) bool { return true }) {
		verdicts[t].Provider = provider
	}
	component := g.components()
	inside := func(from, to Node) bool { return component[from] == component[to] }
	// A thread can share a component with a cycle just by holding the variable that
	// it waits for. It is on one only if it also provides for somebody else there.
	provides := g.providesForOthers(inside)
	for t, provider := range g.providers(inside) {
		if provider != None && provides[t] {
			verdicts[t] = Verdict{component[t], provider}
		}
	}
	return verdicts
}

// witnesses remembers two sources of different kinds that reach a node. Two are
// enough to find one that differs from any given kind.
type witnesses [2]Node

func newWitnesses(n int) []witnesses {
	all := make([]witnesses, n)
	for i := range all {
		all[i] = witnesses{None, None}
	}
	return all
}

func (w *witnesses) add(source Node, kind func(Node) Node) bool {
	switch {
	case w[0] == None:
		w[0] = source
	case w[1] == None && kind(w[0]) != kind(source):
		w[1] = source
	default:
		return false
	}
	return true
}

// providers carries each thread along the edges, as far as the next threads.
func (g *Graph) providers(follow func(from, to Node) bool) []Node {
	wait := func(t Node) Node { return g.Waits[t] }
	reached := newWitnesses(len(g.ends))
	var stack []Node
	for source := range Node(len(g.Waits)) {
		for stack = append(stack, source); len(stack) > 0; {
			n := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, next := range g.from(n) {
				if follow(n, next) && reached[next].add(source, wait) && !g.isThread(next) {
					stack = append(stack, next)
				}
			}
		}
	}
	providers := make([]Node, len(g.Waits))
	for t := range providers {
		if providers[t] = reached[t][0]; providers[t] != None && wait(providers[t]) == g.Waits[t] {
			providers[t] = reached[t][1]
		}
	}
	return providers
}

// providesForOthers is providers on the reversed graph: there a thread is
// reached from those that it provides for.
func (g *Graph) providesForOthers(follow func(from, to Node) bool) []bool {
	reversed := &Graph{Waits: g.Waits, ends: make([]int32, len(g.ends))}
	each := func(visit func(from, to Node)) {
		for n := range Node(len(g.ends)) {
			for _, to := range g.from(n) {
				if follow(n, to) {
					visit(n, to)
				}
			}
		}
	}
	each(func(_, to Node) { reversed.ends[to]++ })
	var total int32
	for n, count := range reversed.ends {
		reversed.ends[n], total = total, total+count
	}
	reversed.edges = make([]Node, total)
	each(func(from, to Node) {
		reversed.edges[reversed.ends[to]] = from
		reversed.ends[to]++
	})
	provides := make([]bool, len(g.Waits))
	for t, other := range reversed.providers(func(Node, Node) bool { return true }) {
		provides[t] = other != None
	}
	return provides
}

// components numbers the strongly connected components from 1, by Tarjan's algorithm without recursion.
func (g *Graph) components() []int32 {
	n := len(g.ends)
	order, low, component := make([]int32, n), make([]int32, n), make([]int32, n)
	type visit struct{ node, edge int32 }
	var path []visit
	var open []Node
	var visited, found int32
	enter := func(node Node) {
		visited++
		order[node], low[node] = visited, visited
		path, open = append(path, visit{node, 0}), append(open, node)
	}
	for root := range Node(n) {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			node := top.node
			if edges := g.from(node); int(top.edge) < len(edges) {
				next := edges[top.edge]
				if top.edge++; order[next] == 0 {
					enter(next)
				} else if component[next] == 0 {
					low[node] = min(low[node], order[next])
				}
				continue
			}
			if path = path[:len(path)-1]; len(path) > 0 {
				parent := path[len(path)-1].node
				low[parent] = min(low[parent], low[node])
			}
			if low[node] == order[node] {
				for found++; component[node] == 0; open = open[:len(open)-1] {
					component[open[len(open)-1]] = found
				}
			}
		}
	}
	return component
}
