package witness

import (
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

// verdict is the outcome of a match or a comparison. Of two parts, the greater decides.
type verdict uint8

const (
	matches verdict = iota
	suspends
	undecided
	differs
)

// matcher compares terms with patterns and with each other.
type matcher struct {
	*trial
	thread  *thread
	env     *frame
	guesses bool
	awaited *term
	steps   int
}

func (r *trial) matchAtOnce(t *thread, env *frame, p *kernel.Pattern, x *term) verdict {
	m := matcher{trial: r, thread: t, env: env}
	return m.match(p, x)
}

func (m *matcher) match(p *kernel.Pattern, x *term) verdict {
	for _, v := range p.Vars {
		if slot, _ := m.env.slot(v); slot != nil {
			*slot = x
		}
	}
	switch {
	case p.Obscure:
		return undecided
	case p.Equals != nil:
		return m.equal(x, m.lookup(m.env, p.Equals))
	case p.Shape == nil:
		return matches
	}
	if x = m.inspect(x); x.kind == unknown {
		if !m.guesses || !x.input || p.Open {
			return undecided
		}
		if !m.guessShape(x, p.Shape) {
			return differs
		}
	}
	switch {
	case x.kind == hole:
		return m.await(x)
	case x.isModule():
		return undecided
	case x.kind != data, p.Open && !p.Shape.Within(x.shape), !p.Open && !p.Shape.Equal(x.shape):
		return differs
	}
	result := matches
	for i, field := range p.Fields {
		if result = max(result, m.match(field, x.fields[x.shape.Index(p.Shape.Features[i])])); result == differs {
			break
		}
	}
	return result
}

// inspect observes a term that decides a branch.
func (m *matcher) inspect(x *term) *term {
	x = m.observe(m.thread, x)
	m.thread.unordered = m.thread.unordered || x.racy
	return x
}

func (m *matcher) await(x *term) verdict {
	if m.awaited == nil {
		m.awaited = x
	}
	return suspends
}

func (m *matcher) equal(x, y *term) verdict {
	x, y = m.inspect(x), m.inspect(y)
	if y.kind == hole || y.kind == unknown && x.kind != hole {
		x, y = y, x
	}
	m.steps++
	switch {
	case x == y:
		return matches
	case x.kind == hole:
		if y.kind == hole {
			return undecided // to unify the two would also end the wait
		}
		return m.await(x)
	case x.input && m.guesses && y.isConstant():
		if m.guessShape(x, y.shape) {
			return matches
		}
		return differs
	case x.kind == unknown, m.steps > longestWalk, x.kind == y.kind && x.def != nil:
		return undecided
	case x.kind != data || y.kind != data || !x.shape.Equal(y.shape):
		return differs
	}
	result := matches
	for i, feature := range x.shape.Features {
		if result = max(result, m.equal(x.fields[i], y.fields[y.shape.Index(feature)])); result == differs {
			break
		}
	}
	return result
}

// choose runs a Case. It comes back to the statement after each guard.
func (r *trial) choose(t *thread, s *kernel.Stmt) {
	k := t.top()
	subject := r.lookup(k.env, s.Args[0])
	for ; k.clause < len(s.Clauses); k.clause, k.guarded = k.clause+1, false {
		c := s.Clauses[k.clause]
		m := matcher{trial: r, thread: t, env: k.env, guesses: r.mayGuess()}
		var result verdict
		name := s.Args[0]
		if k.guarded {
			name, result = c.Test, m.match(&kernel.Pattern{Shape: r.yes}, r.lookup(k.env, c.Test))
		} else if result = m.match(c.Pattern, subject); m.awaited != deref(subject) {
			name = nil
		}
		switch {
		case result == differs:
			continue
		case result == suspends:
			r.block(t, m.awaited, name)
			return
		case result == undecided:
			if owner := s.Args[0].Owner; owner != nil && mode.WalkedToEnd(owner) == s.Args[0] && owner.Body.Stmts[0] == s {
				r.checkWalk(t, subject, t.now())
			}
			r.skip(t, s)
		case c.Guard != nil && !k.guarded:
			k.guarded = true
			k.next--
			r.enter(t, c.Guard)
			return
		default:
			c.Pattern.Variables(func(v *kernel.Var) { r.noteArrival(r.lookup(k.env, v), v) })
			r.take(t, s, c.Body)
		}
		k.clause, k.guarded = 0, false
		return
	}
	switch k.clause = 0; {
	case s.Body == nil:
		r.raise(t, r.runtimeError())
	case len(s.Clauses) == 1 && s.Clauses[0].Pattern.Shape != nil && s.Clauses[0].Pattern.Shape.Equal(r.yes) && deref(subject).input:
		r.guessedAs(deref(subject), r.no) // a condition that is not true is false
		r.take(t, s, s.Body)
	default:
		r.take(t, s, s.Body)
	}
}

// take enters a branch, and notes the variables that another branch binds but this one forgets.
func (r *trial) take(t *thread, s *kernel.Stmt, chosen *kernel.Body) {
	env := t.top().env
	r.fuel -= len(s.Clauses) / 8
	s.Bodies(func(b *kernel.Body) {
		if b == chosen {
			return
		}
		for _, use := range r.modes.Outer(b) {
			if use.Effect&mode.Binds == 0 || slices.ContainsFunc(r.modes.Outer(chosen), func(u mode.Use) bool {
				return u.Var == use.Var && u.Effect&mode.Touches != 0
			}) {
				continue
			}
			if slot, _ := env.slot(use.Var); slot != nil && *slot == nil && use.Var.Given {
				continue // it is of that branch's own pattern
			}
			if x := deref(r.lookup(env, use.Var)); x.kind == hole {
				x.leave(visit{at: chosen.At, variable: use.Var, forgets: true})
			}
		}
	})
	r.enter(t, chosen)
}
