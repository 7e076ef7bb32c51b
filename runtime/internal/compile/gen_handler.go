package compile

import "github.com/oztools/oztools/runtime/internal/code"

// Handlers are ranges of code in a table, so entering a `try` costs nothing.

// inner returns where the body of a protected region puts its value. It is never
// a last call, and its result is bound only once the region is left.
func (g *generator) inner(d destination) destination {
	if d.kind == toNowhere {
		return destination{}
	}
	return into(g.temporary())
}

// handle starts the handler for the code from one offset to another, and returns its exception's register.
func (g *generator) handle(from, to int) int {
	register := g.temporaries(2)
	if from < to {
		g.proto.Handlers = append(g.proto.Handlers, code.Handler{From: from, To: to, Target: len(g.words), Register: register})
	}
	return register
}

// leave finishes the normal path through a protected region.
func (g *generator) leave(d destination, value int, end *label) {
	if g.finish(d, value); !d.tail {
		g.jump(end, code.Jump, 0, 0)
	}
}

func (g *generator) try(t *try, d destination) {
	var end label
	inner, from := g.inner(d), len(g.words)
	g.term(t.body, inner)
	to := len(g.words)
	g.leave(d, inner.register, &end)
	g.place(t.exception, g.handle(from, to))
	g.term(t.handler, d)
	g.reach(&end)
}

func (g *generator) finally(t *finally, d destination) {
	var end label
	inner, from := g.inner(d), len(g.words)
	g.term(t.body, inner)
	to := len(g.words)
	g.term(t.cleanup, destination{})
	g.leave(d, inner.register, &end)
	exception := g.handle(from, to)
	g.term(t.cleanup, destination{})
	g.emit(code.Reraise, exception, 0, 0)
	g.reach(&end)
}

func (g *generator) locked(t *locked, d destination) {
	var end label
	lock := g.operand(t.lock)
	inner := destination{d.kind, d.register, false, d.equation}
	if d.kind == toVariable {
		d = destination{tail: d.tail}
	} else {
		inner = g.inner(d)
	}
	g.emit(code.Acquire, lock, 0, 0)
	from := len(g.words)
	g.term(t.body, inner)
	// Each Release is inside a protected range, so that an injected exception cannot leak the lock.
	to := g.emit(code.Release, lock, 0, 0) + 1
	g.leave(d, inner.register, &end)
	exception := g.handle(from, to)
	release := g.emit(code.Release, lock, 0, 0)
	g.proto.Handlers = append(g.proto.Handlers, code.Handler{From: release, To: release + 1, Target: release, Register: exception})
	g.emit(code.Reraise, exception, 0, 0)
	g.reach(&end)
}
