package witness

import (
	"slices"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

func (r *trial) step(t *thread) {
	k := t.top()
	if k.next == len(k.stmts) {
		r.finish(t, k)
		return
	}
	s := k.stmts[k.next]
	k.next++
	r.fuel--
	t.stmt, t.site = s, k.site
	switch s.Op {
	case kernel.Unify:
		r.unify(t, r.lookup(k.env, s.Dst), r.lookup(k.env, s.Args[0]), s.Dst)
	case kernel.Build:
		x := r.constant(s.Shape)
		x.fields = r.operands(t, s.Args)
		if s.Shape.IsCons() {
			deref(x.fields[1]).isTail = true
		}
		r.give(t, s.Dst, x)
	case kernel.Text:
		x := r.text(t, s.Name, longestString)
		x.more().text = s.Name
		r.give(t, s.Dst, x)
	case kernel.Closure:
		r.give(t, s.Dst, r.memory.terms.Of(term{kind: closure, def: s, env: k.env}))
	case kernel.Library:
		r.give(t, s.Dst, r.memory.terms.Of(term{kind: builtin, def: s}))
	case kernel.Class:
		r.give(t, s.Dst, r.memory.terms.Of(term{kind: class, def: s, env: k.env, fields: r.operands(t, s.Args)}))
	case kernel.Compute:
		r.compute(t, s)
	case kernel.Select:
		r.selectField(t, s)
	case kernel.Call:
		r.call(t, s)
	case kernel.Static:
		r.staticCall(t, s)
	case kernel.Access, kernel.Assign:
		r.useState(t, s)
	case kernel.Case:
		r.choose(t, s)
	case kernel.Thread:
		r.spawn(t, s)
	case kernel.Lock:
		r.acquire(t, s)
	case kernel.Try, kernel.Finally:
		r.enter(t, s.Body).within = s
	case kernel.Raise:
		r.raise(t, r.lookup(k.env, s.Args[0]))
	case kernel.Publish:
		for _, v := range s.Args {
			r.publish(r.lookup(k.env, v))
		}
	case kernel.Opaque:
		r.skip(t, s)
	}
}

// longestString is how much of a string is modelled, which is enough to tell most strings apart.
const longestString = 8

func (r *trial) text(t *thread, value string, length int) *term {
	switch c, width := utf8.DecodeRuneInString(value); {
	case value == "":
		return r.madeBy(t, r.constant(r.empty))
	case length == 0:
		return r.madeBy(t, r.unknown())
	default:
		list := r.madeBy(t, r.constant(r.cons))
		list.fields = r.memory.termLists.CopyOf([]*term{r.madeBy(t, r.integer(int64(c))), r.text(t, value[width:], length-1)})
		return list
	}
}

func (r *trial) madeBy(t *thread, x *term) *term {
	x.when = t.now()
	return x
}

func (r *trial) operands(t *thread, vars []*kernel.Var) []*term {
	if len(vars) == 0 {
		return nil
	}
	env, terms := t.top().env, r.memory.termLists.Take(len(vars))
	for i, v := range vars {
		terms[i] = r.lookup(env, v)
	}
	return terms
}

func (r *trial) readVar(t *thread, v *kernel.Var) *term {
	return r.read(t, r.lookup(t.top().env, v), v)
}

func (r *trial) finish(t *thread, k *task) {
	r.pop(t)
	switch {
	case k.rethrows != nil:
		r.raise(t, k.rethrows)
	case k.within == nil:
	case k.within.Op == kernel.Finally:
		r.push(t, k.within.Clauses[0].Body, k.env, k.site)
	case k.within.Op == kernel.Try:
		// Something that the trial does not model may have raised an exception.
		r.handlers(k.within, func(use mode.Use) { r.apply(t, r.lookup(k.env, use.Var), use.Effect&mode.Touches) })
	}
}

// raise unwinds a thread to a handler, and reports whether one may catch the exception.
func (r *trial) raise(t *thread, exception *term) (caught bool) {
	handler := r.handlerFor(t, exception)
	if len(t.tasks) > 0 && t.stmt.Op != kernel.Raise && (handler != matches || t.stmt.Op != kernel.Compute && t.stmt.Op != kernel.Case) {
		r.skip(t, t.stmt) // it failed before it had bound its results
	}
	leave := r.discard
	if handler == matches { // the program goes on, and without what the rest would have bound
		leave = r.interrupt
	}
	if handler == differs {
		r.escape(exception)
		r.abandon(t)
		return false
	}
	for len(t.tasks) > 0 {
		k := t.top()
		if k.within == nil || k.within.Op == kernel.Lock {
			leave(t)
			continue
		}
		s := k.within
		k.within = nil
		leave(t)
		if s.Op == kernel.Finally {
			r.push(t, s.Clauses[0].Body, k.env, k.site).rethrows = exception
			return true
		}
		for _, c := range s.Clauses {
			switch verdict := r.matchAtOnce(t, k.env, c.Pattern, exception); {
			case verdict == matches && c.Guard == nil:
				r.push(t, c.Body, k.env, k.site)
				return true
			case verdict != differs:
				r.escape(exception)
				t.tasks = append(t.tasks, &task{env: k.env, within: s})
				r.abandon(t)
				return true
			}
		}
	}
	return true
}

// handlerFor returns matches if a handler is sure to catch an exception, and differs if none can.
func (r *trial) handlerFor(t *thread, exception *term) verdict {
	for _, k := range slices.Backward(t.tasks) {
		if k.within == nil || k.within.Op != kernel.Try {
			continue
		}
		for _, c := range k.within.Clauses {
			if v := r.matchAtOnce(t, k.env, c.Pattern, exception); v == matches && c.Guard == nil {
				return matches
			} else if v != differs {
				return undecided
			}
		}
	}
	return differs
}

// interrupt leaves a task for a handler, and notes what the task has yet to bind.
func (r *trial) interrupt(t *thread) {
	k := t.top()
	const farthest = 64 // in statements; past it, only the wording of a report suffers
	for _, s := range k.stmts[max(k.next-1, 0):min(k.next+farthest, len(k.stmts))] {
		r.modes.Uses(s, func(use mode.Use) {
			if x := deref(r.lookup(k.env, use.Var)); x.kind == hole && use.Effect&mode.Binds != 0 {
				x.leave(visit{at: r.visible(t.now()), variable: use.Var, forgets: true, raises: true})
			}
		})
	}
	r.pop(t)
}

func (r *trial) selectField(t *thread, s *kernel.Stmt) {
	record := r.readVar(t, s.Args[0])
	if record == nil {
		return
	}
	feature := r.readVar(t, s.Args[1])
	switch {
	case feature == nil:
	case record.kind != data || !feature.isConstant():
		r.escape(record)
		r.give(t, s.Dst, r.unknown())
	case record.shape.Index(feature.shape.Label) < 0 && record.isModule():
		r.escape(record) // the feature may be one that was not linked
		r.give(t, s.Dst, r.unknown())
	case record.shape.Index(feature.shape.Label) < 0:
		r.raise(t, r.runtimeError())
	default:
		r.give(t, s.Dst, record.fields[record.shape.Index(feature.shape.Label)])
	}
}

// useState reads or writes a cell or an attribute. Contents are kept only to decide
// branches: a variable that is stored has escaped.
func (r *trial) useState(t *thread, s *kernel.Stmt) {
	place := r.readVar(t, s.Args[0])
	if place == nil {
		return
	}
	args := r.operands(t, s.Args)
	var content *term
	if s.Op == kernel.Assign {
		content, args = args[1], args[1:]
		r.escape(content)
	}
	if place.kind != cell && len(args) > 1 {
		self := deref(args[1])
		if self.kind == object && place.isConstant() && self.attrs[place.shape.Label] != nil {
			place = self.attrs[place.shape.Label]
		} else if !place.isConstant() {
			r.escape(self)
		}
	}
	if place.kind == cell && r.blurred && place.event != nil && len(r.threads) > 2 {
		r.escape(place)
	}
	old := r.memory.terms.Of(term{kind: unknown, escaped: true})
	if place.kind == cell && !place.escaped {
		old = place.fields[0]
		if reads := s.Dst != nil; reads && !t.unordered && place.event != nil && place.event.thread != t && !r.precedes(place.event, t.event) {
			// To count with another thread's number orders nothing, but to test it for equality may.
			if t.unordered = content != nil || !deref(old).isInt(); !t.unordered {
				old = r.constant(deref(old).shape)
				old.racy, old.guessed = true, deref(place.fields[0]).guessed
			}
		}
		if content != nil {
			place.fields[0], place.event = content, t.event
		}
	}
	if s.Dst != nil {
		r.give(t, s.Dst, old)
	}
}

func (r *trial) newCell(t *thread, content *term) *term {
	r.escape(content)
	return r.memory.terms.Of(term{kind: cell, fields: []*term{content}, event: t.event})
}
