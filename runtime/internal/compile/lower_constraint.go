package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

func (l *lowering) choice(n *syntax.Combinator, value bool) term {
	last := len(n.Branches) - 1
	m := &match{from: from{n}, subject: l.callLibrary(n, "Space.choose", &constant{word: heap.Int(last + 1)})}
	for i, b := range n.Branches[:last] {
		m.clauses = append(m.clauses, &clause{pattern: equalTo{&constant{word: heap.Int(i + 1)}}, body: l.body(b.Body, value)})
	}
	m.otherwise = l.body(n.Branches[last].Body, value)
	return m
}

// combinator lowers `cond`, `or`, `dis` and `not`. Each guard becomes the script of a space,
// whose root is a procedure for what follows `then`, or unit.
func (l *lowering) combinator(n *syntax.Combinator, value bool) term {
	if n.Keyword == "choice" {
		return l.choice(n, value)
	}
	result := l.temporary()
	thunk := func(at syntax.Node, body func() term) term {
		return &closure{from{at}, l.function(at, &code.Proto{}, func(*function) term {
			if value {
				return &equation{from{at}, l.use(at, result), body()}
			}
			return body()
		})}
	}
	var clauses []term
	for _, b := range n.Branches {
		guard, then := b.Guard, b.Body
		if guard == nil {
			guard, then = then, nil
		}
		script := l.function(guard, &code.Proto{Title: "guard", Returns: true, Arity: 1}, func(fn *function) term {
			fn.params = []*variable{l.temporary()}
			return l.sequence(guard, l.declareAll(l.info.Declared(guard)), guard.Decls, guard.Body, func() term {
				if then == nil {
					return &constant{word: heap.Unit}
				}
				return thunk(then, func() term { return l.body(then, value) })
			})
		})
		clauses = append(clauses, l.pair(b, &closure{from{b}, script}, &constant{word: heap.Bool(then != nil)}))
	}
	args := []term{l.list(n, clauses)}
	if n.Keyword == "cond" {
		args = append(args, thunk(n, func() term {
			if n.Else == nil {
				return l.noElse(n, &constant{word: heap.Unit})
			}
			return l.body(n.Else, value)
		}))
	}
	run := l.callLibrary(n, "Boot."+n.Keyword, args...)
	if value {
		return &withResult{from{n}, result, run}
	}
	return run
}

// constraint lowers `::`, `:::`, `=:` and their kin. As an expression, one is 1 if it holds and 0 if not.
func (l *lowering) constraint(n *syntax.Binary, value bool) term {
	if name, isDomain := map[string]string{"::": "int", ":::": "dom"}[n.Op]; isDomain {
		if value {
			name = "reified." + name
		}
		subject := l.expression(n.X)
		return l.callLibrary(n, "FD."+name, l.expression(n.Y), subject)
	}
	b := &block{from: from{n}}
	var products []term
	for _, p := range append(l.expand(n.X, b), negated(l.expand(n.Y, b))...) {
		products = append(products, l.list(n, append([]term{&constant{word: heap.Int(p.sign)}}, p.factors...)))
	}
	name := "Boot.relate"
	if value {
		name = "Boot.reify"
	}
	b.body = append(b.body, l.callLibrary(n, name, l.list(n, products), l.atom(n, n.Op)))
	return b
}

type product struct {
	sign    int
	factors []term
}

const maxProducts = 10_000

func negated(products []product) []product {
	for i := range products {
		products[i].sign *= -1
	}
	return products
}

// expand multiplies out one side of a constraint. Each operand that is not a sum or a product is defined once, in b.
func (l *lowering) expand(n syntax.Node, b *block) (products []product) {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Unary:
		if n.Op == "~" {
			return negated(l.expand(n.X, b))
		}
	case *syntax.Binary:
		switch n.Op {
		case "+":
			return append(l.expand(n.X, b), l.expand(n.Y, b)...)
		case "-":
			return append(l.expand(n.X, b), negated(l.expand(n.Y, b))...)
		case "*":
			left, right := l.expand(n.X, b), l.expand(n.Y, b)
			if len(left)*len(right) > maxProducts {
				panic(tooLarge(n, "this constraint has more than 10,000 terms when it is multiplied out"))
			}
			for _, x := range left {
				for _, y := range right {
					products = append(products, product{x.sign * y.sign, slices.Concat(x.factors, y.factors)})
				}
			}
			return products
		}
	}
	operand := l.expression(n)
	if _, isConstant := operand.(*constant); !isConstant {
		v, definition := l.define(operand)
		b.body, operand = append(b.body, definition), l.use(n, v)
	}
	return []product{{1, []term{operand}}}
}
