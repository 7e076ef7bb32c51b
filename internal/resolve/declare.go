package resolve

import "github.com/oztools/oztools/internal/syntax"

// patternVariables calls found for each variable that a phrase of a declaration
// part declares: those in pattern position. A statement `A = B` has only its
// left side there; the same phrase as an expression has both.
func patternVariables(n syntax.Node, statement bool, found func(*syntax.Var)) {
	if name := nameOf(n); name != nil {
		patternVariables(name, false, found)
		return
	}
	switch n := n.(type) {
	case *syntax.Var:
		found(n)
		return
	case *syntax.Local:
		escapingVariables(n.Block, statement, found)
		return
	case *syntax.Binary:
		if statement && n.Op == "=" {
			patternVariables(n.X, false, found)
			return
		}
	}
	syntax.Subterms(n, func(part syntax.Node) { patternVariables(part, false, found) })
}

// escapingVariables finds the pattern variables of a block's body that the block does not itself declare.
func escapingVariables(b *syntax.Block, statement bool, found func(*syntax.Var)) {
	own := map[string]bool{}
	for _, n := range b.Decls {
		patternVariables(n, true, func(v *syntax.Var) { own[v.Name] = true })
	}
	for i, n := range b.Body {
		patternVariables(n, statement || i < len(b.Body)-1, func(v *syntax.Var) {
			if !own[v.Name] {
				found(v)
			}
		})
	}
}

// open begins a scope, and returns a mark with which close ends it and any opened since.
func (r *resolver) open(n syntax.Node) mark {
	m := r.mark()
	r.scope = r.slabs.scopes.Of(Scope{Parent: r.scope, Node: n})
	r.opened = append(r.opened, r.scope)
	return m
}

// mark is a point in the opening of scopes.
type mark struct {
	scope    *Scope
	shadowed int
}

// shadowing records what a name meant before a declaration took it.
type shadowing struct {
	meaning *meaning
	symbol  *Symbol
}

func (r *resolver) mark() mark { return mark{r.scope, len(r.shadowed)} }

func (r *resolver) close(m mark) {
	for i := len(r.shadowed) - 1; i >= m.shadowed; i-- {
		r.shadowed[i].meaning.symbol = r.shadowed[i].symbol
	}
	r.scope, r.shadowed = m.scope, r.shadowed[:m.shadowed]
}

// declare adds v to the current scope. It returns nil if the scope already has the name.
func (r *resolver) declare(v *syntax.Var, kind Kind) *Symbol {
	m := r.meaning(v.Name)
	previous := m.symbol
	if previous != nil && previous.scope == r.scope {
		return nil
	}
	s := r.slabs.symbols.New()
	s.Name, s.Kind, s.Decl, s.scope = v.Name, kind, v, r.scope
	r.scope.Symbols = r.slabs.symbolLists.Append(r.scope.Symbols, 2, s)
	r.shadowed = append(r.shadowed, shadowing{m, previous})
	m.symbol = s
	return s
}

// bind declares a variable that receives its value from a match, a call or a
// loop. A repeated one is a use of the first, and bind then returns nil.
func (r *resolver) bind(v *syntax.Var, kind Kind) *Symbol {
	s := r.declare(v, kind)
	if s == nil {
		r.use(v)
	} else {
		r.occurrences.set(occurrence{v, s, true})
	}
	return s
}

func (r *resolver) use(v *syntax.Var) {
	m := r.meaning(v.Name)
	s := m.symbol
	if s == nil {
		if s = r.outer[v.Name]; s != nil {
			r.occurrences.set(occurrence{v: v, symbol: s}) // it belongs to another unit, so it stays untouched
			return
		}
		if s = predeclared(v.Name, r.Interactive); s == nil {
			r.Undefined = append(r.Undefined, Undefined{v, r.scope})
			return
		}
		m.symbol = s
	}
	if s.Decl != v {
		s.Uses = r.slabs.uses.Append(s.Uses, 2, v)
	}
	r.occurrences.set(occurrence{v: v, symbol: s})
}

// pattern declares a pattern's variables in the current scope. Its labels,
// features and `!X` are resolved first, so they never mean those variables.
func (r *resolver) pattern(n syntax.Node, kind Kind) {
	if v, ok := n.(*syntax.Var); ok { // as most parameters are
		r.bind(v, kind)
		return
	}
	first := len(r.patternVars)
	r.patternPart(n)
	for _, v := range r.patternVars[first:] {
		r.bind(v, kind)
	}
	r.patternVars = r.patternVars[:first]
}

func (r *resolver) patternPart(n syntax.Node) {
	switch n := n.(type) {
	case *syntax.Var:
		r.patternVars = append(r.patternVars, n)
		return
	case *syntax.Record:
		r.node(n.Label)
		for _, f := range n.Fields {
			r.node(f.Feature)
		}
	}
	if !syntax.Subterms(n, r.patternPart) {
		r.node(n)
	}
}
