package compile

import (
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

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
	if from < to {
		h := &g.proto.Handlers[len(g.proto.Handlers)-1]
		if _, written := t.node.(*syntax.Try); written {
			h.Kind = code.Catch
		} else {
			h.Kind = code.LoopExit
		}
	}
	g.term(t.handler, d)
	g.reach(&end)
}

// finally emits its cleanup once, for both ways out: a copy for each would
// double with every nested `finally`. Each way fills the registers of the
// other, since the collector takes all of them for live.
func (g *generator) finally(t *finally, d destination) {
	var cleanup, reraise, end label
	inner, from := g.inner(d), len(g.words)
	g.term(t.body, inner)
	to := len(g.words)
	completed := g.temporary()
	exception := g.top
	g.emit(code.Const, completed, 0, 0, heap.True)
	g.emit(code.Const, exception, 0, 0, heap.Unit)
	g.emit(code.Const, exception+1, 0, 0, heap.None)
	g.jump(&cleanup, code.Jump, 0, 0)

	g.handle(from, to)
	g.emit(code.Const, completed, 0, 0, heap.False)
	if inner.kind == toRegister {
		g.emit(code.Const, inner.register, 0, 0, heap.Unit)
	}

	g.reach(&cleanup)
	g.term(t.cleanup, destination{})
	g.jump(&reraise, code.IfTrue, completed, 0)
	g.leave(d, inner.register, &end)
	g.reach(&reraise)
	g.emit(code.Reraise, exception, 0, 0)
	g.reach(&end)
}

func (g *generator) locked(t *locked, d destination) {
	var end label
	lock := g.operand(t.lock)
	if d.kind == toResult { // unlike `try`, a lock lets others see its result as it grows
		result := g.temporary()
		g.emit(code.NewVar, result, 0, 0)
		g.bind(code.Deliver, d, result)
		d.kind, d.register = toVariable, result
	}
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
