package compile

import (
	"fmt"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// generator emits the code of one procedure. Registers are a stack: variables
// and temporaries are taken from the top and given back when their term ends.
type generator struct {
	*Compiler
	fn        *function
	proto     *code.Proto
	words     []Word
	top       int
	registers map[*variable]int
	captures  map[*variable]int
	declared  map[*variable]int // where the scope of a variable that is yet to be defined began
	opened    map[*list]int     // pairs that were made with their tail; see declare
	inScope   []int             // indexes in proto.Locals

	at             syntax.Node
	startStatement syntax.Node
}

func (c *Compiler) generate(fn *function) {
	if fn.done { // the term that holds it is being emitted a second time
		return
	}
	fn.done = true
	g := &generator{Compiler: c, fn: fn, proto: fn.proto, at: fn.proto.Node, registers: map[*variable]int{}, captures: map[*variable]int{}, declared: map[*variable]int{}, opened: map[*list]int{}}
	for i, v := range fn.free {
		if fn.lifted() {
			g.place(v, g.temporary())
		} else {
			g.captures[v], g.proto.Captures = i, append(g.proto.Captures, v.Name)
		}
	}
	g.proto.Lifted = len(g.proto.Locals)
	for _, v := range fn.params {
		g.place(v, g.temporary())
	}
	d := destination{tail: true}
	if fn.proto.Returns {
		d = destination{kind: toResult, register: g.top - 1, tail: true}
	}
	if fn.proto.Role == code.TopLevel {
		// Its one frame stays, so that a failure always shows the line of the piece that led to it.
		g.step(fn.body, destination{})
		g.finish(d, 0)
	} else {
		g.term(fn.body, d)
	}
	g.release(mark{})
	if len(fn.free) > code.MaxRegisters || len(g.words) > code.MaxCodeWords || !c.Program.Install(g.proto, g.words) {
		panic(tooLarge(fn.proto.Node, "this code is too long to compile"))
	}
}

func (g *generator) temporary() int { return g.temporaries(1) }

func (g *generator) temporaries(n int) int {
	if g.top += n; g.top > code.MaxRegisters {
		panic(tooLarge(g.at, fmt.Sprintf("this needs more than %d variables at once", code.MaxRegisters)))
	}
	g.proto.Registers = max(g.proto.Registers, g.top)
	return g.top - n
}

// place says that a variable is in a register from here until the current mark is released.
func (g *generator) place(v *variable, register int) {
	g.registers[v] = register
	if v.Text != "" {
		g.inScope = append(g.inScope, len(g.proto.Locals))
		g.proto.Locals = append(g.proto.Locals, code.Local{Name: v.Name, Register: register, From: len(g.words)})
	}
}

type mark struct{ top, inScope int }

func (g *generator) mark() mark { return mark{g.top, len(g.inScope)} }

func (g *generator) release(m mark) {
	for _, i := range g.inScope[m.inScope:] {
		g.proto.Locals[i].To = len(g.words)
	}
	g.top, g.inScope = m.top, g.inScope[:m.inScope]
}

// emit appends an instruction and the words that follow it, and returns its offset.
func (g *generator) emit(op code.Op, a, b, c int, more ...Word) int {
	offset := len(g.words)
	g.words = append(append(g.words, Word(code.Encode(op, a, b, c))), more...)
	for range 1 + len(more) {
		g.proto.Sites = append(g.proto.Sites, code.Site{Node: g.at})
	}
	g.proto.Sites[offset].Statement, g.startStatement = g.startStatement, nil
	return offset
}

func (g *generator) emitList(op code.Op, a, c int, registers []int, constant ...Word) {
	g.emit(op, a, len(registers), c, code.AppendList(constant, registers)...)
}

func (g *generator) move(to, from int) {
	if to != from {
		g.emit(code.Move, to, from, 0)
	}
}

// label is a place ahead, with the jumps that wait for it.
type label struct{ jumps []int }

func (g *generator) jump(to *label, op code.Op, a, b int, more ...Word) {
	to.jumps = append(to.jumps, g.emit(op, a, b, 0, more...))
}

func (g *generator) reach(l *label) {
	if g.startStatement != nil && len(l.jumps) > 0 {
		// A statement with no code, such as `skip`, must not seem to start where other paths join.
		g.jump(l, code.Jump, 0, 0)
	}
	for _, offset := range l.jumps {
		in := code.Instr(g.words[offset])
		g.words[offset] = Word(code.Encode(in.Op(), in.A(), in.B(), len(g.words)-offset))
	}
	l.jumps = nil
}
