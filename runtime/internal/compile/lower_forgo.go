package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// Most stuck threads wait for a variable that one branch binds and another
// forgets. The forgetting branch starts with an instruction that leaves a note on
// the variable, so that a diagnosis can say where it was let go.

// boundInArms lists the variables from outside a conditional that one of its arms binds by name.
func (l *lowering) boundInArms(arms ...syntax.Node) (bound []*syntax.Var) {
	note := func(n syntax.Node) {
		v, ok := n.(*syntax.Var)
		if !ok {
			return
		}
		symbol := l.info.Symbol(v)
		if (l.variables[symbol] != nil || symbol.Kind == resolve.TopLevel) &&
			!slices.ContainsFunc(bound, func(known *syntax.Var) bool { return l.info.Symbol(known) == symbol }) {
			bound = append(bound, v)
		}
	}
	for _, arm := range arms {
		if arm == nil || l.library {
			continue
		}
		syntax.Walk(arm, func(n syntax.Node) bool {
			if b, ok := n.(*syntax.Binary); ok && b.Op == "=" {
				note(b.X)
			} else if c, ok := n.(*syntax.Call); ok && l.info.Known(c.Proc).Proc != nil {
				for i, param := range l.info.Known(c.Proc).Proc.Params {
					if v, ok := param.(*syntax.Var); ok && v.Output && i < len(c.Args) {
						note(c.Args[i])
					}
				}
			}
			return len(bound) < maxForgone
		})
	}
	return bound
}

const maxForgone = 8

func (l *lowering) mentions(n syntax.Node, symbol *resolve.Symbol) (found bool) {
	syntax.Walk(n, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.Var); ok && l.info.Symbol(v) == symbol {
			found = true
		}
		return !found
	})
	return found
}

// forgoing puts a note on each of bound that an arm does not mention, and then runs its body.
// An absent arm is nil, and its notes are placed at the conditional.
func (l *lowering) forgoing(conditional, arm syntax.Node, bound []*syntax.Var, body term) term {
	at := conditional
	if b, ok := arm.(*syntax.Block); ok && len(b.Body) > 0 {
		at = b.Body[0]
	}
	var steps []term
	for _, v := range bound {
		if arm == nil || !l.mentions(arm, l.info.Symbol(v)) {
			steps = append(steps, &operation{from: from{at}, op: code.Forgo, x: l.use(at, l.variable(v))})
		}
	}
	if steps == nil {
		return body
	}
	return &block{from: from{at}, body: append(steps, body)}
}

// abandoning notes the rest of a stream in a clause that, unlike the others, does not go on reading it.
func (l *lowering) abandoning(n *syntax.Case, c *syntax.Clause, body term) term {
	subject, isVar := n.Subject.(*syntax.Var)
	cons, isCons := syntax.Unparen(c.Pattern).(*syntax.Cons)
	if l.library || !isVar || !isCons || l.fn.self == nil || l.fn.proto.Returns || l.libraryName(subject) != "" {
		return body
	}
	self := l.fn.self.symbol
	if tail, named := cons.Tail.(*syntax.Var); named && l.mentions(c.Body, l.info.Symbol(tail)) ||
		l.mentions(c.Body, self) || l.mentions(c.Body, l.info.Symbol(subject)) || !l.mentions(n, self) {
		return body
	}
	note := &operation{from: from{c.Pattern}, op: code.Abandon, x: l.expression(subject)}
	return &block{from: from{c}, body: []term{note, body}}
}
