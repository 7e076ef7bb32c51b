package mode

import "github.com/oztools/oztools/internal/check/kernel"

// node is what is known of one variable.
type node struct {
	facts  []fact // for the paths within it
	edges  int32  // the first that starts here, counting from 1
	effect Effect
	queued bool
}

// edge is a constraint: what happens to one variable also happens to another.
type edge struct {
	via      *path // of one step, or nil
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
	paths map[path]*path

	methods  map[string]*kernel.Method // by label; nil where several classes have it
	messages []*kernel.Var             // what may be sent to objects
}

func (s *solver) connect(from, to *kernel.Var, kind edgeKind, via step) {
	var first *path
	if via != (step{}) {
		first = s.prefix(via, nil)
	}
	n := &s.nodes[from.ID]
	s.edges = append(s.edges, edge{first, to.ID, n.edges, kind})
	n.edges = int32(len(s.edges))
	s.schedule(from.ID)
}

func (s *solver) schedule(id int32) {
	if n := &s.nodes[id]; !n.queued && n.edges != 0 && n.effect|Effect(len(n.facts)) != 0 {
		n.queued, s.queue = true, append(s.queue, id)
	}
}

// note adds an effect at a path. Facts only grow and are bounded, so solving ends.
func (s *solver) note(id int32, at *path, effect Effect) {
	n := &s.nodes[id]
	changed := false
	if at != nil {
		changed = n.add(at, effect&(Reads|Binds))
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

func (n *node) add(at *path, effect Effect) (changed bool) {
	for i := range n.facts {
		if f := &n.facts[i]; f.path == at {
			changed = effect&^f.effect != 0
			f.effect |= effect
			return changed
		}
	}
	if effect == 0 || at.depth > deepest || len(n.facts) == mostFacts {
		return false
	}
	n.facts = append(n.facts, fact{at, effect})
	return true
}

func (s *solver) prefix(first step, rest *path) *path {
	key := path{first, rest, 1}
	if rest != nil {
		key.depth += rest.depth
	}
	p := s.paths[key]
	if p == nil {
		p = new(key)
		s.paths[key] = p
	}
	return p
}

func (s *solver) solve() {
	for i := 0; i < len(s.queue); i++ {
		n := &s.nodes[s.queue[i]]
		n.queued = false
		for e := n.edges; e != 0; e = s.edges[e-1].next {
			s.propagate(n, &s.edges[e-1])
		}
	}
	s.queue = s.queue[:0]
}

func (s *solver) propagate(from *node, e *edge) {
	isTail := e.via != nil && e.via.step == step{kernel.ConsLabel, "2"}
	switch {
	case e.kind == passed:
		s.note(e.to, nil, from.effect)
	case e.kind == extracted && isTail:
		s.note(e.to, e.via, from.effect&^Reads)
	case e.kind == extracted:
		s.note(e.to, e.via, from.effect)
	}
	for _, f := range from.facts {
		switch {
		case e.kind == passed, e.kind == aliased, isTail && f.path.label == kernel.ConsLabel:
			s.note(e.to, f.path, f.effect)
		case e.kind == extracted:
			s.note(e.to, s.prefix(e.via.step, f.path), f.effect)
		case f.path.step == e.via.step:
			s.note(e.to, f.path.rest, f.effect)
		}
	}
}
