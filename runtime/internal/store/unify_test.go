package store_test

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// node is part of a graph of terms: a variable if it has no label. Fields are
// the numbers of other nodes, so a graph can have sharing and cycles.
type node struct {
	Label  string
	Fields []int
}

func drawGraph(t *rapid.T) []node {
	graph := make([]node, rapid.IntRange(1, 10).Draw(t, "nodes"))
	kinds := []node{{}, {}, {"a", nil}, {"big", nil}, {"f", make([]int, 1)}, {"f", make([]int, 2)}, {"|", make([]int, 2)}, {"|", make([]int, 2)}}
	for i := range graph {
		kind := rapid.SampledFrom(kinds).Draw(t, "kind")
		graph[i] = node{kind.Label, rapid.SliceOfN(rapid.IntRange(0, len(graph)-1), len(kind.Fields), len(kind.Fields)).Draw(t, "fields")}
	}
	return graph
}

func build(s *store.Store, graph []node) []Word {
	words := make([]Word, len(graph))
	for i := range words {
		words[i] = s.NewVar()
	}
	for i, n := range graph {
		var fields []Word
		for _, field := range n.Fields {
			fields = append(fields, words[field])
		}
		switch {
		case n.Label == "big": // equal by content, at different addresses
			s.Bind(words[i].Addr(), words[i], s.Integer(heap.MaxInt+1))
		case n.Label != "":
			s.Bind(words[i].Addr(), words[i], s.Term(n.Label, fields...))
		case i%2 == 0:
			s.Prepare(words[i], false)
		}
	}
	return words
}

// model is Huet's unification of rational trees, by union and find.
type model struct {
	graph  []node
	parent map[int]int
}

func (m model) find(i int) int {
	if parent, ok := m.parent[i]; ok {
		return m.find(parent)
	}
	return i
}

// unify reports whether a and b can be equal, and whether that took a binding.
func (m model) unify(a, b int) (ok, bound bool) {
	if a, b = m.find(a), m.find(b); a == b {
		return true, false
	}
	if m.graph[b].Label == "" {
		a, b = b, a
	}
	x, y := m.graph[a], m.graph[b]
	if m.parent[a] = b; x.Label == "" {
		return true, true
	}
	if x.Label != y.Label || len(x.Fields) != len(y.Fields) {
		return false, false
	}
	for i := range x.Fields {
		ok, binds := m.unify(x.Fields[i], y.Fields[i])
		if !ok {
			return false, false
		}
		bound = bound || binds
	}
	return true, bound
}

// expectEqualAgrees asks `==` of every pair: it is true if entailed, false if disentailed, and otherwise waits.
func (m model) expectEqualAgrees(t *rapid.T, s *store.Store, words []Word) {
	for a := range words {
		for b := range words {
			unifiable, bound := model{m.graph, maps.Clone(m.parent)}.unify(a, b)
			equal, undecided := s.Equal(words[a], words[b])
			if equal != (unifiable && !bound) || (len(undecided) > 0) != (unifiable && bound) {
				t.Fatalf("%d == %d is %v, waiting for %d; the model has unifiable %v, binding %v", a, b, equal, len(undecided), unifiable, bound)
			}
			if slices.ContainsFunc(undecided, func(v Word) bool { return !store.Deref(v).IsRef() }) {
				t.Fatalf("%d == %d waits for a determined value", a, b)
			}
		}
	}
}

func TestUnifyAndEqualAgreeWithTheModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, graph := newStore(t), drawGraph(t)
		m, words, mirrored := model{graph, map[int]int{}}, build(s, graph), build(s, graph)
		m.expectEqualAgrees(t, s, words)
		for range 3 {
			a, b := rapid.IntRange(0, len(graph)-1).Draw(t, "a"), rapid.IntRange(0, len(graph)-1).Draw(t, "b")
			want := store.Clashed
			if ok, _ := m.unify(a, b); ok {
				want = store.Unified
			}
			forwards, _, _ := s.Unify(words[a], words[b])
			backwards, _, _ := s.Unify(mirrored[b], mirrored[a])
			if forwards != want || backwards != want {
				t.Fatalf("a = b gave %d and b = a gave %d, want %d", forwards, backwards, want)
			}
			if want == store.Clashed {
				return
			}
			m.expectEqualAgrees(t, s, words)
			m.expectEqualAgrees(t, s, mirrored)
		}
	})
}

// Cycles of coprime lengths line up again only after the product of their lengths.
func TestLongCycles(t *testing.T) {
	s := newStore(t)
	ring := func(length int, last Word) Word {
		v := s.NewVar()
		s.Unify(v, s.ListOnto(append(slices.Repeat([]Word{heap.Unit}, length-1), last), v))
		return v
	}
	if equal, _ := s.Equal(ring(211, heap.Unit), ring(223, heap.Unit)); !equal {
		t.Error("two endless lists of unit differ")
	}
	if outcome, _, _ := s.Unify(ring(211, heap.Unit), ring(2003, heap.Nil)); outcome != store.Clashed {
		t.Errorf("a late difference gave the outcome %d", outcome)
	}
}

func TestReadOnlyViewFollowsItsSource(t *testing.T) {
	s := newStore(t)
	source := s.NewVar()
	view := s.View(source)
	if outcome, blocker, _ := s.Unify(view, heap.Int(1)); outcome != store.Blocked || blocker != view {
		t.Fatalf("binding a view gave the outcome %d", outcome)
	}
	if s.Need(view); !store.IsNeeded(source) {
		t.Error("need did not reach the source")
	}
	if s.Unify(source, heap.Int(2)); store.Deref(view) != heap.Int(2) {
		t.Error("the value did not reach the view")
	}
}
