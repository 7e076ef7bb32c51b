package compile

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
)

// declare makes a fresh variable for a block. In `local T in S = X|T ... end`, which is how a
// stream is extended, T is made inside its pair. That saves a word, and every reader a hop.
func (g *generator) declare(v *variable, body []term) {
	register := g.temporary()
	if pair := g.pairEndingIn(v, body); pair != nil {
		g.opened[pair] = g.temporary()
		g.emit(code.ConsOpen, g.opened[pair], g.operand(pair.heads[0]), register)
	} else {
		g.emit(code.NewVar, register, 0, 0)
	}
	g.place(v, register)
}

// These bound the search, or a block of many variables would cost their square.
const (
	maxOpenStatements = 4
	maxOpenLocals     = 64
)

// pairEndingIn finds an early statement `S = X|v` of a block, whose X is in a register already.
func (g *generator) pairEndingIn(v *variable, body []term) *list {
	for _, t := range body[:min(len(body), maxOpenStatements)] {
		if s, ok := t.(*statement); ok {
			t = s.body
		}
		e, ok := t.(*equation)
		if !ok {
			continue
		}
		if pair, ok := e.y.(*list); ok && len(pair.heads) == 1 {
			head, _ := pair.heads[0].(*use)
			tail, _ := pair.tail.(*use)
			if head != nil && tail != nil && tail.v == v && g.isPlaced(head) {
				return pair
			}
		}
	}
	return nil
}

// isPlaced reports whether a named variable has got its register, and not only in an earlier copy of this code.
func (g *generator) isPlaced(u *use) bool {
	recent := g.inScope[max(len(g.inScope)-maxOpenLocals, 0):]
	return g.inRegister(u) && slices.ContainsFunc(recent, func(i int) bool { return g.proto.Locals[i].Name == u.v.Name })
}
