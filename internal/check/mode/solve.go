package mode

import "github.com/oztools/oztools/internal/check/kernel"

// mostFacts bounds what is known of the parts of one variable.
const mostFacts = 32

// node is what is known of one variable. Its facts and edges are linked by index, where 0 is none.
type node struct {
	facts  int32 // for the paths within it
	edges  int32 // that start here
	effect Effect
	queued bool
}

// fact says what happens at a path within a variable.
type fact struct {
	path   path
	next   int32
	effect Effect
}

// edge is a constraint: what happens to one variable also happens to another.
type edge struct {
	via      path // of at most one step
	to, next int32
	kind     edgeKind
}

type edgeKind uint8

const (
	passed    edgeKind = iota // from a parameter to its argument
	aliased                   // between the sides of an equation, for their parts
	extracted                 // from a field to the record that it was taken from
	placed                    // from a record to the field that was put in it
)

type solver struct {
	*Modes
	edges []edge
	queue []int32

	methods  map[string]*kernel.Method // by label; nil where several classes have it
	messages []*kernel.Var             // what may be sent to objects
}

func (s *solver) connect(from, to int32, kind edgeKind, via path) {
	n := &s.nodes[from]
	s.edges = append(s.edges, edge{via, to, n.edges, kind})
	n.edges = int32(len(s.edges) - 1)
	s.schedule(from)
}

func (s *solver) schedule(id int32) {
	if n := &s.nodes[id]; !n.queued && n.edges != 0 && (n.effect != 0 || n.facts != 0) {
		n.queued, s.queue = true, append(s.queue, id)
	}
}

// note adds an effect at a path. Facts only grow and are bounded, so solving ends.
func (s *solver) note(id int32, at path, effect Effect) {
	n := &s.nodes[id]
	changed := false
	if at != whole {
		changed = s.addFact(n, at, effect&(Reads|Binds))
		effect = inside(effect)
	}
	if changed || effect&^n.effect != 0 {
		n.effect |= effect
		s.schedule(id)
	}
}

// inside returns what an effect on a part is to the whole.
func inside(effect Effect) Effect {
	if effect&(Binds|BindsInside) != 0 {
		return effect&Leaks | BindsInside
	}
	return effect & Leaks
}

func (s *solver) addFact(n *node, at path, effect Effect) (changed bool) {
	count, last := 0, &n.facts
	for ; *last != 0; count, last = count+1, &s.facts[*last].next {
		if f := &s.facts[*last]; f.path == at {
			changed = effect&^f.effect != 0
			f.effect |= effect
			return changed
		}
	}
	if effect == 0 || s.paths.links[at].depth > deepest || count == mostFacts {
		return false
	}
	*last = int32(len(s.facts))
	s.facts = append(s.facts, fact{path: at, effect: effect})
	return true
}

func (s *solver) solve() {
	for i := 0; i < len(s.queue); i++ {
		n := &s.nodes[s.queue[i]]
		n.queued = false
		for e := n.edges; e != 0; e = s.edges[e].next {
			s.propagate(n, &s.edges[e])
		}
	}
	s.queue = s.queue[:0]
}

func (s *solver) propagate(from *node, e *edge) {
	switch {
	case e.kind == passed:
		s.note(e.to, whole, from.effect)
	case e.kind == extracted && e.via == tail:
		s.note(e.to, e.via, from.effect&^Reads)
	case e.kind == extracted:
		s.note(e.to, e.via, from.effect)
	}
	for i := from.facts; i != 0; i = s.facts[i].next {
		switch f := s.facts[i]; {
		case e.kind == passed, e.kind == aliased, e.via == tail && s.paths.entersList(f.path):
			s.note(e.to, f.path, f.effect)
		case e.kind == extracted:
			s.note(e.to, s.paths.join(e.via, f.path), f.effect)
		case s.paths.links[f.path].first == e.via:
			s.note(e.to, s.paths.links[f.path].rest, f.effect)
		}
	}
}
