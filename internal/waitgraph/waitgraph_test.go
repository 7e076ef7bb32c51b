package waitgraph

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// drawGraph makes threads, then the variables that they wait for, then other data.
func drawGraph(t *rapid.T) *Graph {
	threads, awaited := rapid.Int32Range(1, 6).Draw(t, "threads"), rapid.Int32Range(1, 5).Draw(t, "awaited")
	nodes := threads + awaited + rapid.Int32Range(0, 3).Draw(t, "data")
	g := &Graph{Waits: rapid.SliceOfN(rapid.Int32Range(threads, threads+awaited-1), int(threads), int(threads)).Draw(t, "waits")}
	for n := range nodes {
		if n < threads || n >= threads+awaited {
			for _, to := range rapid.SliceOfN(rapid.Int32Range(threads, nodes-1), 0, 3).Draw(t, "edges") {
				g.AddEdge(to)
			}
		}
		for waiter, wait := range g.Waits {
			if wait == n {
				g.AddEdge(Node(waiter))
			}
		}
		g.EndNode()
	}
	return g
}

// provides is the relation between threads that a Graph avoids building.
func provides(g *Graph, from, to Node) bool {
	reached := []Node{from}
	for i := 0; i < len(reached); i++ {
		for _, next := range g.from(reached[i]) {
			if next == to {
				return g.Waits[from] != g.Waits[to]
			}
			if !g.isThread(next) && !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return false
}

// chains is the transitive closure of provides.
func chains(g *Graph) map[[2]Node]bool {
	threads, closure := Node(len(g.Waits)), map[[2]Node]bool{}
	for range threads {
		for a := range threads {
			for b := range threads {
				for via := range threads {
					if (via == a || closure[[2]Node{a, via}]) && provides(g, via, b) {
						closure[[2]Node{a, b}] = true
					}
				}
			}
		}
	}
	return closure
}

func TestAnalyseAgreesWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		verdicts, chain := g.Analyse(), chains(g)
		for a := range Node(len(verdicts)) {
			v := verdicts[a]
			if onCycle := chain[[2]Node{a, a}]; (v.Cycle != 0) != onCycle {
				t.Fatalf("thread %d has the cycle %d, but on a cycle is %v", a, v.Cycle, onCycle)
			}
			if v.Provider != None && (!provides(g, v.Provider, a) || v.Cycle != 0 && verdicts[v.Provider].Cycle != v.Cycle) {
				t.Fatalf("thread %d has the wrong provider %d", a, v.Provider)
			}
			for b := range Node(len(verdicts)) {
				if v.Provider == None && provides(g, b, a) {
					t.Fatalf("thread %d has no provider, but %d is one", a, b)
				}
				if together := chain[[2]Node{a, b}] && chain[[2]Node{b, a}]; together != (v.Cycle != 0 && v.Cycle == verdicts[b].Cycle) {
					t.Fatalf("threads %d and %d have the cycles %d and %d", a, b, v.Cycle, verdicts[b].Cycle)
				}
			}
		}
	})
}

func TestLongCycle(t *testing.T) {
	const threads = 200_000
	g := &Graph{}
	for n := range Node(threads) {
		g.Waits = append(g.Waits, n)
		g.AddEdge((n + 1) % threads)
		g.EndNode()
	}
	for n, v := range g.Analyse() {
		if v.Cycle == 0 || int(v.Provider) != (n+threads-1)%threads {
			t.Fatalf("thread %d has the verdict %+v", n, v)
		}
	}
}
