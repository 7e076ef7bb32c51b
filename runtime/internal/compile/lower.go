package compile

import (
	"fmt"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

func (l *lowering) statement(n syntax.Node) term {
	var name syntax.Node
	switch n := n.(type) {
	case *syntax.Proc:
		name = n.Name
	case *syntax.Class:
		name = n.Name
	case *syntax.Functor:
		name = n.Name
	default:
		return l.phrase(n, false)
	}
	return &equation{from{n}, l.expression(name), l.expression(n)}
}

func (l *lowering) expression(n syntax.Node) term { return l.phrase(n, true) }

func (l *lowering) expressions(nodes []syntax.Node) []term {
	terms := make([]term, len(nodes))
	for i, n := range nodes {
		terms[i] = l.expression(n)
	}
	return terms
}

func skip(at syntax.Node) term { return &block{from: from{at}} }

// phrase lowers n as an expression if value is set, and otherwise as a statement.
func (l *lowering) phrase(n syntax.Node, value bool) term {
	at := from{n}
	switch n := n.(type) {
	case *syntax.Var:
		if name := l.libraryName(n); name != "" {
			return l.static(n, name)
		}
		return l.use(n, l.variable(n))
	case *syntax.Escape:
		return l.expression(n.Var)
	case *syntax.Wildcard:
		return &fresh{at}
	case *syntax.Dollar:
		return l.use(n, l.dollars[n])
	case *syntax.Self:
		return l.use(n, l.self)
	case *syntax.Skip:
		return skip(n)
	case *syntax.Fail:
		return l.raise(n, "Exception.failure", &constant{word: heap.Unit})
	case *syntax.Atom, *syntax.Name, *syntax.Int, *syntax.Float, *syntax.String,
		*syntax.Record, *syntax.List, *syntax.Cons, *syntax.Pair:
		return l.data(n)
	case *syntax.Unary:
		return l.unary(n)
	case *syntax.Binary:
		return l.binary(n, value)
	case *syntax.Call:
		return l.call(n, value)
	case *syntax.Block:
		return l.body(n, value)
	case *syntax.Local:
		if inner := syntax.Unparen(n); inner != syntax.Node(n) {
			if !value {
				return l.statement(inner)
			}
			return l.expression(inner)
		}
		return l.body(n.Block, value)
	case *syntax.Proc:
		return l.namedProcedure(n)
	case *syntax.If:
		return l.conditional(n, value)
	case *syntax.Case:
		return l.caseOf(n, value)
	case *syntax.Thread:
		return l.thread(n, value)
	case *syntax.Lock:
		return l.lock(n, value)
	case *syntax.Try:
		return l.try(n, value)
	case *syntax.Raise:
		return &raise{from: at, value: l.body(n.Body, true)}
	case *syntax.For:
		return l.forLoop(n, value)
	case *syntax.Class:
		return l.class(n)
	case *syntax.Functor:
		return l.functor(n)
	case *syntax.Combinator:
		return l.combinator(n, value)
	}
	panic(fmt.Sprintf("compile: unexpected %T", n))
}

// raise raises the exception that a library function makes.
func (l *lowering) raise(at syntax.Node, maker string, args ...term) term {
	return &raise{from: from{at}, value: l.callLibrary(at, maker, args...)}
}

func (l *lowering) notOffered(at syntax.Node, syntaxName string) term {
	return l.raise(at, "Boot.constraintSyntax", l.atom(at, syntaxName))
}

func (l *lowering) conditional(n *syntax.If, value bool) term {
	cond, bound := l.expression(n.Cond), l.boundInArms(n.Then, n.Else)
	then := l.forgoing(n, n.Then, bound, l.body(n.Then, value))
	var otherwise term
	switch {
	case n.Else != nil:
		otherwise = l.forgoing(n.Else, n.Else, bound, l.alternative(n.Else, value))
	case value:
		otherwise = l.noElse(n, &constant{word: heap.False})
	default:
		otherwise = l.forgoing(n, nil, bound, skip(n))
	}
	if negation, ok := cond.(*branch); ok && isConstant(negation.then, heap.False) && isConstant(negation.otherwise, heap.True) {
		return &branch{from{n}, negation.cond, otherwise, then}
	}
	return &branch{from{n}, cond, then, otherwise}
}

// alternative lowers what follows `else`. An `elseif` or `elsecase` is a statement of its own.
func (l *lowering) alternative(n syntax.Node, value bool) term {
	if _, plain := n.(*syntax.Block); plain {
		return l.phrase(n, value)
	}
	return &statement{from{n}, l.phrase(n, value)}
}

func (l *lowering) noElse(at syntax.Node, subject term) term {
	span := at.Where()
	return l.raise(at, "Boot.noElse", l.atom(at, span.File.Path), &constant{word: heap.Int(span.File.LineOf(span.Start))}, subject)
}

func (l *lowering) caseOf(n *syntax.Case, value bool) term {
	arms := []syntax.Node{n.Else}
	for _, c := range n.Clauses {
		arms = append(arms, c.Body)
	}
	m, bound := &match{from: from{n}, subject: l.expression(n.Subject)}, l.boundInArms(arms...)
	m.clauses = l.clauses(n.Clauses, func(c *syntax.Clause) term {
		return l.abandoning(n, c, l.forgoing(c, c.Body, bound, l.body(c.Body, value)))
	})
	if n.Else != nil {
		m.otherwise = l.forgoing(n.Else, n.Else, bound, l.alternative(n.Else, value))
	} else {
		l.requireMatch(m, n)
	}
	return m
}

// requireMatch makes a match raise, at the given place, if no clause fits.
func (l *lowering) requireMatch(m *match, at syntax.Node) *match {
	m.unmatched = l.temporary()
	m.otherwise = l.noElse(at, l.use(at, m.unmatched))
	return m
}

// matchOne is `case subject of p then body end`, where p comes from the phrase at.
func (l *lowering) matchOne(at syntax.Node, subject term, p pattern, body term) term {
	return l.requireMatch(&match{from: from{at}, subject: subject, clauses: []*clause{{pattern: p, body: body}}}, at)
}

func (l *lowering) clauses(nodes []*syntax.Clause, body func(*syntax.Clause) term) []*clause {
	clauses := make([]*clause, len(nodes))
	for i, n := range nodes {
		c := &clause{pattern: l.pattern(n.Pattern)}
		if n.Guard == nil {
			c.body = body(n)
		} else {
			c.body = l.sequence(n, l.declareAll(l.info.Declared(n)), n.GuardDecls, nil, func() term {
				test := &guard{from{n.Guard}, c, l.expression(n.Guard)}
				return &block{from: from{n}, body: []term{test, body(n)}}
			})
		}
		clauses[i] = c
	}
	return clauses
}

func (l *lowering) try(n *syntax.Try, value bool) term {
	body := l.body(n.Body, value)
	if len(n.Catches) > 0 {
		body = l.catch(n, body, l.clauses(n.Catches, func(c *syntax.Clause) term { return l.body(c.Body, value) })...)
	}
	if n.Finally != nil {
		body = &finally{from{n}, body, l.body(n.Finally, false)}
	}
	return body
}

func (l *lowering) catch(at syntax.Node, body term, clauses ...*clause) term {
	exception := l.temporary()
	caught := l.use(at, exception)
	handler := &match{from: from{at}, subject: caught, clauses: clauses, otherwise: &raise{from{at}, caught, true}}
	return &try{from{at}, body, handler, exception}
}

func (l *lowering) lock(n *syntax.Lock, value bool) term {
	if n.Lock == nil {
		return &locked{from{n}, l.callLibrary(n, "Boot.objectLock", l.use(n, l.self)), l.body(n.Body, value)}
	}
	return &locked{from{n}, l.expression(n.Lock), l.body(n.Body, value)}
}

func (l *lowering) thread(n *syntax.Thread, value bool) term {
	title := l.threadTitle(n.Body)
	if !value {
		return l.spawn(n, title, func() term { return l.body(n.Body, false) })
	}
	result := l.temporary()
	return &withResult{from{n}, result, l.spawn(n, title, func() term {
		return &equation{from{n}, l.use(n, result), l.body(n.Body, true)}
	})}
}

func (l *lowering) spawn(at syntax.Node, title string, body func() term) term {
	proto := &code.Proto{Title: title, Role: code.ThreadBody}
	return &closure{from{at}, l.function(at, proto, func(*function) term { return body() })}
}

// threadTitle names a thread after the last of the user's procedures that its
// body calls directly, or else after the procedure that starts it.
func (l *lowering) threadTitle(body *syntax.Block) string {
	title := l.enclosingName()
	for _, phrase := range body.Body {
		if e, ok := phrase.(*syntax.Binary); ok && e.Op == "=" {
			phrase = e.Y
		}
		if c, ok := phrase.(*syntax.Call); ok {
			known := l.info.Known(c.Proc)
			if name, ok := c.Proc.(*syntax.Var); ok && known.Feature == nil && (known.Proc != nil || title == "thread") {
				title = name.Name
			}
		}
	}
	return title
}

func (l *lowering) enclosingName() string {
	for fn := l.fn; fn != nil; fn = fn.parent {
		if fn.proto.Name != "" {
			return fn.proto.Name
		}
	}
	return "thread"
}
