package code

import "github.com/oztools/oztools/runtime/internal/store"

func (u Uses) use(register int, use Use) { u[register] = max(u[register], use, Read) }

// define returns the use of the value that an instruction puts in a register.
func (u Uses) define(register int) Use {
	use := u[register]
	u[register] = Dead
	return use
}

// whenBinding returns use if the derived value is more than read.
func whenBinding(derived, use Use) Use {
	if derived > Read {
		return use
	}
	return Read
}

// transfer turns the uses after the instruction at an offset into those before it.
func (f *Flow) transfer(u Uses, offset int) {
	in := f.proto.Instr(offset)
	a, b, c := in.A(), in.B(), in.C()
	switch in.Op() {
	case Move:
		u.use(b, u.define(a))
	case Const, NewVar:
		u.define(a)
	case Capture:
		u.use(f.proto.Registers+b, u.define(a))
	case Self:
		u.define(a)
		f.useSelf(u)
	case Cons:
		use := whenBinding(u.define(a), Bound)
		u.use(b, use)
		u.use(c, use)
	case ConsOpen:
		u.define(c)
		u.use(b, whenBinding(u.define(a), Bound))
	case Field, DotK, Access, GetAttr:
		u.use(b, whenBinding(u.define(a), Inside))
	case Dot:
		u.use(b, whenBinding(u.define(a), Inside))
		u.use(c, Read)
	case Unify, Deliver, DeliverCons, ReturnValue:
		u.use(a, Bound)
		u.use(b, Bound)
	case Assign, SetAttr:
		u.use(a, Read)
		u.use(b, Bound)
	case Add, Sub, Mul, Div, Mod, Divide:
		u.define(a)
		u.use(b, Read)
		u.use(c, Read)
	case AddK, SubK, Negate:
		u.define(a)
		u.use(b, Read)
	case IfEqual, IfLess, IfLessEq:
		u.use(a, Read)
		u.use(b, Read)
	case Forgo, Abandon, Wait, Acquire, Release, Index, IfTrue, IfBound, IfEqualK, IfLessK, IfLessEqK, IfGreaterK, IfGreaterEqK:
		u.use(a, Read)
	case MatchCons:
		head, tail := u.define(b), u.define(b+1)
		u.use(a, max(whenBinding(head, Elements), min(tail, Inside)))
	case MatchRecord:
		fields := Dead
		for i := range f.proto.Constant(offset).HeaderSize() {
			fields = max(fields, u.define(b+i))
		}
		u.use(a, whenBinding(fields, Inside))
	case Call, CallFun, CallSelf, CallSelfFun, CallKnown, CallKnownFun, TailCall:
		f.transferCall(u, offset)
	case FindMethod:
		u.use(a, Inside)
		u.use(b, Inside)
	case ReturnFrom, Raise:
		u.use(a, Bound)
	case Reraise:
		u.use(a, Bound)
		u.use(a+1, Read)
	case Record, Closure, Lazy, Spawn, Builtin, BuiltinFun, Send, Switch, SwitchFun:
		f.transferList(u, offset)
	case Jump, Loop, Return, Halt, opCount:
	}
}

// calleeUse returns what a procedure does with an argument or, counted on from
// its registers, a captured value.
func (f *Flow) calleeUse(callee *Proto, index int) Use {
	if f.summary == nil || callee == nil {
		return Bound
	}
	return f.summary(callee)[index]
}

func (f *Flow) useSelf(u Uses) {
	for i := f.proto.Registers; i < len(u); i++ {
		u.use(i, f.calleeUse(f.proto, i))
	}
}

func (f *Flow) transferCall(u Uses, offset int) {
	in := f.proto.Instr(offset)
	base, args := in.A(), in.B()
	clear(u[base:f.proto.Registers])
	var callee *Proto
	if op := in.Op(); op == CallSelf || op == CallSelfFun {
		callee = f.proto
		f.useSelf(u)
	} else {
		if op == CallKnown || op == CallKnownFun {
			u.use(f.proto.Registers+in.C(), Inside)
		} else {
			u.use(in.C(), Inside)
		}
		if name := f.proto.Callees[offset]; f.summary != nil && name != nil && name.Proto != nil && name.Proto.Arity == args {
			callee = name.Proto
		}
	}
	if in.WantsResult() {
		args--
	}
	for i := range args {
		u.use(base+FrameHeader+i, f.calleeUse(callee, i))
	}
}

func (f *Flow) transferList(u Uses, offset int) {
	in := f.proto.Instr(offset)
	op, result := in.Op(), Bound
	if op != Spawn && op != Builtin && op != Send && op != Switch {
		result = u.define(in.A())
	}
	list := in.List(f.proto.Entry().Plus(offset))
	for i := range in.B() {
		var use Use
		switch op {
		case Record:
			use = whenBinding(result, Bound)
		case Closure:
			callee := f.program.ProtoOf(f.proto.Constant(offset))
			use = whenBinding(result, f.calleeUse(callee, callee.Registers+i))
		case Lazy, Spawn:
			use = f.calleeUse(f.program.ProtoOf(f.proto.Constant(offset)), i)
		default:
			use = paramUse(f.program.Primitive(in.C()).Params[i])
		}
		if register := ListItem(list, i); register != Hole {
			u.use(register, use)
		}
	}
}

// inert are the types through which no variable can be reached.
const inert = store.Number | store.Literal | store.Lock | store.ByteString | store.BitString | store.BitArray |
	store.Peek | store.Char | store.String | store.VirtualString

func paramUse(t store.Type) Use {
	switch {
	case t == store.Any:
		return Bound
	case t&^inert == 0:
		return Read
	case t == store.List:
		return Elements
	}
	return Inside
}
