package compile

import (
	"fmt"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// destination says where the value of a term goes.
type destination struct {
	kind     destinationKind
	register int
	tail     bool        // the procedure returns afterwards
	equation syntax.Node // what to blame if the binding fails
}

type destinationKind uint8

const (
	toNowhere  destinationKind = iota // it is a statement
	toRegister                        //
	toVariable                        // unify it with the register
	toResult                          // deliver it to the function's last argument, which may be NoVar
)

func into(register int) destination { return destination{kind: toRegister, register: register} }

func (d destination) binds() bool { return d.kind >= toVariable }

// finish ends a term whose value, if it has one, is in a register.
func (g *generator) finish(d destination, value int) {
	switch {
	case d.kind == toRegister:
		g.move(d.register, value)
	case d.binds() && d.tail:
		g.bind(code.ReturnValue, d, value)
	case d.binds():
		g.bind(code.Unify, d, value)
	case d.tail:
		g.emit(code.Return, 0, 0, 0)
	}
}

func (g *generator) bind(op code.Op, d destination, value int) {
	outer := g.at
	if d.equation != nil {
		g.at = d.equation
	}
	g.emit(op, d.register, value, 0)
	g.at = outer
}

// target returns the register in which to compute a value for d.
func (g *generator) target(d destination) int {
	if d.kind == toRegister {
		return d.register
	}
	return g.temporary()
}

// operand returns a register that holds the value of t, which the caller must not overwrite.
func (g *generator) operand(t term) int {
	if u, ok := t.(*use); ok {
		if register, ok := g.registers[u.v]; ok {
			return register
		}
	}
	register := g.temporary()
	g.term(t, into(register))
	return register
}

func (g *generator) operands(terms []term) []int {
	registers := make([]int, len(terms))
	for i, t := range terms {
		registers[i] = g.operand(t)
	}
	return registers
}

func (g *generator) term(t term, d destination) {
	scope := g.mark()
	g.step(t, d)
	g.release(scope)
}

// step is term without the end of scope, so that a definition outlasts it.
func (g *generator) step(t term, d destination) {
	outer := g.at
	defer func() { g.at = outer }()
	if t.source() != nil {
		g.at = t.source()
	}
	switch t := t.(type) {
	case *constant:
		g.produce(d, code.Const, 0, t.word)
	case *fresh:
		g.produce(d, code.NewVar, 0)
	case *use:
		g.variable(t.v, d)
	case *record, *list:
		g.construct(t, d)
	case *operation:
		g.operation(t, d)
	case *comparison:
		g.branch(&branch{t.from, t, &constant{word: heap.True}, &constant{word: heap.False}}, d)
	case *primitive:
		g.primitive(t, d)
	case *call:
		g.call(t, d)
	case *closure:
		g.closure(t.fn, d)
	case *withResult:
		g.withResult(t, d)
	case *block:
		g.block(t, d)
	case *statement:
		g.startStatement = t.node
		g.step(t.body, d)
	case *define:
		register := g.temporary()
		g.term(t.value, into(register))
		g.place(t.v, register)
		if from, named := g.declared[t.v]; named {
			g.proto.Upcoming = append(g.proto.Upcoming, code.Local{Name: t.v.Name, From: from, To: len(g.words)})
		}
		g.finish(d, register)
	case *assign:
		g.advance(t)
	case *equation:
		g.equation(t, d)
	case *branch:
		g.branch(t, d)
	case *match:
		g.match(t, d)
	case *guard:
		g.condition(t.cond, t.clause.next)
	case *loop:
		t.start = len(g.words)
		g.term(t.body, destination{})
		g.finish(d, 0)
	case *try:
		g.try(t, d)
	case *finally:
		g.finally(t, d)
	case *locked:
		g.locked(t, d)
	case *raise:
		op := code.Raise
		if t.again {
			op = code.Reraise
		}
		g.emit(op, g.operand(t.value), 0, 0)
	default:
		panic(fmt.Sprintf("compile: unexpected %T", t))
	}
}

// produce emits an instruction that puts a value in A.
func (g *generator) produce(d destination, op code.Op, b int, more ...Word) {
	register := g.target(d)
	g.emit(op, register, b, 0, more...)
	g.finish(d, register)
}

func (g *generator) variable(v *variable, d destination) {
	if register, ok := g.registers[v]; ok {
		g.finish(d, register)
	} else if index, ok := g.captures[v]; ok {
		g.produce(d, code.Capture, index)
	} else if v == g.fn.self {
		g.produce(d, code.Self, 0)
	} else {
		panic("compile: " + v.Text + " is used outside its scope")
	}
}

func (g *generator) operation(t *operation, d destination) {
	x, y := g.operand(t.x), 0
	if t.y != nil {
		y = g.operand(t.y)
	}
	switch t.op {
	case code.Wait, code.Assign, code.Forgo, code.Abandon:
		g.emit(t.op, x, y, 0)
		g.finish(d, 0)
	case code.SetAttr:
		g.emit(t.op, x, y, 0, t.k, 0)
		g.finish(d, 0)
	case code.DotK, code.GetAttr:
		g.produce(d, t.op, x, t.k, 0)
	case code.AddK, code.SubK:
		g.produce(d, t.op, x, t.k)
	default:
		register := g.target(d)
		g.emit(t.op, register, x, y)
		g.finish(d, register)
	}
}

func (g *generator) primitive(t *primitive, d destination) {
	args, op, register := g.operands(t.args), code.Builtin, 0
	if t.builtin.Returns {
		op, register = code.BuiltinFun, g.target(d)
	}
	if t.builtin.Switches {
		op += code.Switch - code.Builtin
	} else if t.builtin.Effect == code.Sends {
		op = code.Send
	}
	g.emitList(op, register, t.builtin.Index, args)
	g.finish(d, register)
}

func (g *generator) closure(fn *function, d destination) {
	g.generate(fn)
	free := make([]int, len(fn.free))
	for i, v := range fn.free {
		free[i] = g.operand(&use{v: v})
	}
	op, register := code.Spawn, 0
	switch fn.proto.Role {
	case code.LazyBody:
		op, register = code.Lazy, g.target(d)
	case code.Plain, code.Method:
		op, register = code.Closure, g.target(d)
	}
	g.emitList(op, register, 0, free, fn.proto.Template)
	g.finish(d, register)
}

func (g *generator) withResult(t *withResult, d destination) {
	if d.kind == toVariable {
		g.place(t.v, d.register)
		g.term(t.body, destination{tail: d.tail})
		return
	}
	result := g.temporary()
	g.emit(code.NewVar, result, 0, 0)
	g.place(t.v, result)
	if d.kind == toResult {
		g.bind(code.Deliver, d, result)
	}
	if g.term(t.body, destination{tail: d.tail}); !d.tail {
		g.finish(d, result)
	}
}

func (g *generator) block(b *block, d destination) {
	for _, v := range b.vars {
		if !v.defined {
			g.declare(v, b.body)
		} else if v.Decl != nil {
			g.declared[v] = len(g.words)
		}
	}
	if len(b.body) == 0 {
		g.finish(d, 0)
	}
	for i, t := range b.body {
		switch {
		case i == len(b.body)-1:
			g.step(t, d)
		case isDefinition(t):
			g.step(t, destination{})
		default:
			g.term(t, destination{})
		}
	}
}

func isDefinition(t term) bool {
	if s, ok := t.(*statement); ok {
		t = s.body
	}
	_, ok := t.(*define)
	return ok
}

// equation evaluates the side that is more like a place, and sends the other side's value there.
func (g *generator) equation(t *equation, d destination) {
	x, y := t.x, t.y
	if placeRank(y) < placeRank(x) {
		x, y = y, x
	}
	place := g.operand(x)
	isLast := d.kind == toNowhere && d.tail
	if g.term(y, destination{toVariable, place, isLast, t.node}); !isLast {
		g.finish(d, place)
	}
}

func placeRank(t term) int {
	switch t.(type) {
	case *use, *fresh:
		return 0
	case *constant, *operation:
		return 1
	case *record, *list:
		return 2
	}
	return 3
}

// isImmediate reports whether equality with a constant is equality of words.
func isImmediate(t term) (Word, bool) {
	c, ok := t.(*constant)
	if !ok || c.word.IsPointer() && !store.Procedure.Has(c.word) {
		return heap.None, false
	}
	return c.word, true
}
