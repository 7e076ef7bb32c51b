package compile

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
)

func (g *generator) call(t *call, d destination) {
	count := len(t.args)
	if d.kind != toNowhere {
		count++
	}
	u, _ := t.callee.(*use)
	self := u != nil && u.v == g.fn.self && count == g.proto.Arity && !t.viaClass &&
		(d.kind != toRegister || g.proto.Returns)
	if self && d.tail {
		g.selfTailCall(t.args, d)
		return
	}
	// A result that is wanted in the top register can arrive there.
	base := g.top
	if d.kind == toRegister && d.register == g.top-1 {
		base--
	}
	g.temporaries(base + code.FrameHeader - g.top)
	callee, inRegister := base+code.FrameHeader+code.FrameProcedure, false
	if u != nil && !t.viaClass {
		if register, ok := g.registers[u.v]; ok {
			callee, inRegister = register, true
		}
	}
	capture, known := g.knownCapture(t, count, d)
	if known {
		callee = capture
	} else if !self && !inRegister {
		g.term(t.callee, into(callee))
	}
	for _, arg := range t.args {
		g.term(arg, into(g.temporary()))
	}
	if d.kind != toNowhere {
		if last := g.temporary(); d.binds() {
			g.move(last, d.register)
		}
	}
	if t.viaClass {
		g.emit(code.FindMethod, callee, base+code.FrameHeader+1, 0)
	}
	offset := g.emit(callOp(self, known, d), base, count, callee)
	if t.known != nil {
		if g.proto.Callees == nil {
			g.proto.Callees = map[int]*code.Name{}
		}
		g.proto.Callees[offset] = t.known
	}
	if d.tail {
		g.emit(code.ReturnFrom, base, 0, 0)
	} else if d.kind == toRegister {
		g.finish(d, base)
	}
}

// knownCapture finds a callee that needs no check: it was captured after its definition, and takes these arguments.
func (g *generator) knownCapture(t *call, count int, d destination) (index int, known bool) {
	u, _ := t.callee.(*use)
	if u == nil || t.viaClass || d.tail || u.v.closure == nil {
		return 0, false
	}
	index, captured := g.captures[u.v]
	proto := u.v.closure
	return index, captured && proto.Arity == count && (d.kind != toRegister || proto.Returns)
}

func callOp(self, known bool, d destination) code.Op {
	switch {
	case d.tail:
		return code.TailCall
	case known && d.kind == toRegister:
		return code.CallKnownFun
	case known:
		return code.CallKnown
	case self && d.kind == toRegister:
		return code.CallSelfFun
	case self:
		return code.CallSelf
	case d.kind == toRegister:
		return code.CallFun
	}
	return code.Call
}

func (g *generator) selfTailCall(args []term, d destination) {
	params := make([]int, g.proto.Arity)
	for i := range params {
		params[i] = i
	}
	if d.binds() {
		result := &variable{Name: &code.Name{}}
		g.place(result, d.register)
		args = append(slices.Clip(args), &use{v: result})
	}
	g.repeat(0, params, args)
}

func (g *generator) advance(t *assign) {
	registers := make([]int, len(t.vars))
	for i, v := range t.vars {
		registers[i] = g.registers[v]
	}
	g.repeat(t.loop.start, registers, t.values)
}

// repeat gives registers new values all at once, and jumps back to start. Nothing
// is overwritten until nothing can block or raise, so a stopped frame is never half updated.
func (g *generator) repeat(start int, registers []int, values []term) {
	type move struct{ to, from int }
	var moves []move
	var loads []int
	last := -1
	for i, value := range values {
		if !isAtomic(value) {
			last = i
		}
	}
	for i, value := range values {
		if u, ok := value.(*use); ok && g.inRegister(u) {
			moves = append(moves, move{registers[i], g.registers[u.v]})
		} else if isAtomic(value) {
			loads = append(loads, i)
		} else if i != last {
			moves = append(moves, move{registers[i], g.operand(value)})
		}
	}
	isRead := func(register int) bool {
		return slices.ContainsFunc(moves, func(m move) bool { return m.from == register })
	}
	if last >= 0 {
		if _, single := values[last].(*operation); single && !isRead(registers[last]) {
			g.term(values[last], into(registers[last]))
		} else {
			moves = append(moves, move{registers[last], g.operand(values[last])})
		}
	}
	moves = slices.DeleteFunc(moves, func(m move) bool { return m.to == m.from })
	for len(moves) > 0 {
		i := slices.IndexFunc(moves, func(m move) bool { return !isRead(m.to) })
		if i < 0 { // the rest are cycles
			spare, freed := g.temporary(), moves[0].to
			g.move(spare, freed)
			for j := range moves {
				if moves[j].from == freed {
					moves[j].from = spare
				}
			}
			continue
		}
		g.move(moves[i].to, moves[i].from)
		moves = slices.Delete(moves, i, i+1)
	}
	for _, i := range loads {
		g.term(values[i], into(registers[i]))
	}
	g.emit(code.Loop, 0, 0, start-len(g.words))
}

func (g *generator) inRegister(u *use) bool {
	_, ok := g.registers[u.v]
	return ok
}

func isAtomic(t term) bool {
	switch t.(type) {
	case *use, *constant, *fresh:
		return true
	}
	return false
}
