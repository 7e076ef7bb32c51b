package kernel

import (
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

func (l *lowerer) term(n syntax.Node, dst *Var) {
	at := n.Where()
	if shape := l.shapeOf(n); shape != nil {
		l.emit(Stmt{Op: Build, At: at, Dst: dst, Shape: shape})
		return
	}
	switch n := n.(type) {
	case *syntax.Var:
		if s := l.info.Symbol(n); l.vars[s] != nil {
			l.unify(at, dst, l.vars[s])
		} else {
			l.library(n, dst)
		}
	case *syntax.Escape:
		l.term(n.Var, dst)
	case *syntax.Self:
		l.unifyIfKnown(at, dst, l.self)
	case *syntax.Dollar:
		l.unifyIfKnown(at, dst, l.dollar)
	case *syntax.String:
		l.text(n, dst)
	case *syntax.Record:
		l.record(n, dst)
	case *syntax.Pair:
		l.build(at, dst, l.pairShape(len(n.Items)), func(i int) syntax.Node { return n.Items[i] })
	case *syntax.List:
		l.chain(at, dst, n.Items, &syntax.Atom{Span: at, Name: "nil"})
	case *syntax.Cons:
		l.chain(at, dst, n.Heads, n.Tail)
	case *syntax.Unary:
		switch args := l.values(n.X); n.Op {
		case "~":
			l.emit(Stmt{Op: Compute, At: at, Parts: l.operator(n.Op), Dst: dst, Args: args})
		case "@":
			l.emit(Stmt{Op: Access, At: at, Dst: dst, Args: l.withSelf(args)})
		default:
			l.emit(Stmt{Op: Opaque, At: at, Dst: dst, Args: args})
		}
	default:
		l.emit(Stmt{Op: Opaque, At: at, Dst: dst})
	}
}

func (l *lowerer) operator(name string) *Parts {
	if l.operators[name] == nil {
		l.operators[name] = l.parts(Parts{Name: name})
	}
	return l.operators[name]
}

func (l *lowerer) unify(at syntax.Span, a, b *Var) {
	l.emit(Stmt{Op: Unify, At: at, Dst: a, Args: l.list(b)})
}

func (l *lowerer) unifyIfKnown(at syntax.Span, dst, v *Var) {
	if v == nil {
		v = l.value(nil)
	}
	l.unify(at, dst, v)
}

func (l *lowerer) withSelf(args []*Var) []*Var {
	if l.self == nil {
		return args
	}
	return append(append(l.slabs.varLists.Take(len(args) + 1)[:0], args...), l.self)
}

func (l *lowerer) text(n *syntax.String, dst *Var) {
	if n.Value == "" {
		l.emit(Stmt{Op: Build, At: n.Span, Dst: dst, Shape: l.empty})
	} else {
		l.emit(Stmt{Op: Text, At: n.Span, Dst: dst, Parts: l.parts(Parts{Name: n.Value})})
	}
}

func (l *lowerer) constant(at syntax.Span, shape *Shape) *Var {
	v := l.temporary()
	v.Def = l.emit(Stmt{Op: Build, At: at, Dst: v, Shape: shape})
	return v
}

// operands reduces the fields of a record. Oz makes a record before it makes the calls within
// it, which is what lets `X|{More}` feed a stream, so those come after build.
func (l *lowerer) operands(count int, node func(int) syntax.Node, build func([]*Var)) {
	vars, first := l.slabs.varLists.Take(count), len(l.deferred)
	for i := range count {
		if n := node(i); isData(n) {
			vars[i] = l.value(n)
		} else {
			vars[i], l.deferred = l.temporary(), append(l.deferred, i)
		}
	}
	build(vars)
	for _, i := range l.deferred[first:] {
		l.define(vars[i], node(i))
	}
	l.deferred = l.deferred[:first]
}

// isData reports whether a shallow term can be made without running anything.
func isData(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Var, *syntax.Atom, *syntax.Name, *syntax.Int, *syntax.Float, *syntax.String, *syntax.Wildcard, *syntax.Dollar, *syntax.Self:
		return true
	default:
		return false
	}
}

func (l *lowerer) build(at syntax.Span, dst *Var, shape *Shape, field func(int) syntax.Node) {
	l.operands(len(shape.Features), field, func(args []*Var) {
		l.emit(Stmt{Op: Build, At: at, Dst: dst, Shape: shape, Args: args})
		l.noteDefinition(dst)
	})
}

func (l *lowerer) record(n *syntax.Record, dst *Var) {
	if shape := l.recordShape(n); shape != nil && !n.Open {
		l.build(n.Span, dst, shape, func(i int) syntax.Node { return n.Fields[i].Value })
		return
	}
	var fields []*Var
	for _, f := range n.Fields {
		fields = append(fields, l.value(f.Value))
	}
	l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Args: fields})
}

func (l *lowerer) chain(at syntax.Span, dst *Var, heads []syntax.Node, last syntax.Node) {
	item := func(i int) syntax.Node {
		if i < len(heads) {
			return heads[i]
		}
		return last
	}
	l.operands(len(heads)+1, item, func(items []*Var) {
		tail := items[len(heads)]
		for i, head := range slices.Backward(items[:len(heads)]) {
			cell := dst
			if i > 0 {
				cell = l.temporary()
			}
			l.emit(Stmt{Op: Build, At: at, Dst: cell, Shape: l.cons, Args: l.list(head, tail)})
			tail = cell
		}
	})
}

// arguments reduces the operands of a call. Its value goes to their `$`, or else is added to them.
func (l *lowerer) arguments(callee *Var, args []syntax.Node, dst *Var) []*Var {
	vars := l.slabs.varLists.Take(len(args) + 2)[:1]
	vars[0] = callee
	outer := l.dollar
	l.dollar = dst
	for _, arg := range args {
		vars = append(vars, l.value(arg))
	}
	l.dollar = outer
	if dst != nil && len(syntax.Dollars(args...)) == 0 {
		vars = append(vars, dst)
	}
	return vars
}

func (l *lowerer) call(n *syntax.Call, dst *Var) {
	known := l.info.Known(n.Proc)
	_, checked := known.Arity()
	s := l.emit(Stmt{Op: Call, At: n.Span, Dst: dst, Args: l.arguments(l.callee(n.Proc, known), n.Args, dst), Checked: checked})
	if checked {
		return
	}
	if def := Origin(s.Args[0]); def != nil && def.Op == Closure && len(def.Proc.Params) != len(s.Args)-1 {
		l.body.Suspect = true
	}
}

func (l *lowerer) binary(n *syntax.Binary, dst *Var) {
	switch n.Op {
	case "=":
		l.equation(n, dst)
		return
	case ",":
		if args := l.arguments(l.value(n.X), []syntax.Node{n.Y}, dst); l.self != nil && len(args) == 2 {
			l.emit(Stmt{Op: Static, At: n.Span, Args: append(args, l.self)})
		} else {
			l.emit(Stmt{Op: Opaque, At: n.Span, Args: args})
		}
		return
	case ":=", "<-":
		if slot, ok := n.X.(*syntax.Binary); ok && slot.Op == "." {
			l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Args: l.values(slot.X, slot.Y, n.Y)})
		} else {
			l.emit(Stmt{Op: Assign, At: n.Span, Dst: dst, Args: l.withSelf(l.values(n.X, n.Y))})
		}
		return
	}
	if dst == nil {
		dst = l.temporary()
	}
	switch n.Op {
	case ".":
		if l.info.Known(n) == (resolve.Known{}) {
			l.unify(n.Span, dst, l.value(n))
		} else {
			l.library(n, dst)
		}
	case "andthen":
		l.branch(n.X, func() { l.phrase(n.Y, dst) }, &syntax.Name{Span: n.Span, Keyword: "false"}, dst)
	case "orelse":
		l.branch(n.X, func() { l.term(&syntax.Name{Span: n.Span, Keyword: "true"}, dst) }, n.Y, dst)
	case "+", "-", "*", "/", "div", "mod", "==", `\=`, "<", "=<", ">", ">=":
		l.emit(Stmt{Op: Compute, At: n.Span, Parts: l.operator(n.Op), Dst: dst, Args: l.list(l.input(n.X), l.input(n.Y))})
	default:
		l.Speculates = true
		l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Args: l.constrained(l.constrained(nil, n.X), n.Y)})
	}
}

// constrained adds the operands on one side of a constraint such as `A+2*B =: C`, whose
// sums and products are not computed and so wait for nothing.
func (l *lowerer) constrained(vars []*Var, side syntax.Node) []*Var {
	switch n := syntax.Unparen(side).(type) {
	case *syntax.Binary:
		if n.Op == "+" || n.Op == "-" || n.Op == "*" {
			return l.constrained(l.constrained(vars, n.X), n.Y)
		}
	case *syntax.Unary:
		if n.Op == "~" {
			return l.constrained(vars, n.X)
		}
	}
	return append(vars, l.value(side))
}

func (l *lowerer) equation(n *syntax.Binary, dst *Var) {
	left, right := n.X, n.Y
	if _, isVar := left.(*syntax.Var); !isVar {
		if _, isVar := right.(*syntax.Var); isVar {
			left, right = right, left
		}
	}
	v := l.value(left)
	// A body that is still open has no End, so the last equation is on the way to this one.
	if v.equatedIn != nil && v.equatedIn.End == 0 {
		v.equatedIn.Suspect = true
	}
	v.equatedIn = l.body
	definition, first := v.Def, len(l.body.Stmts)
	l.define(v, right)
	if v.Symbol == nil || left != n.X {
		v.Def = definition
	}
	for _, s := range l.body.Stmts[first:] {
		if s.Dst == v && (s.Op == Build || s.Op == Text || s.Op == Unify) {
			s.At = n.Span
		}
	}
	if dst != nil {
		l.unify(n.Span, dst, v)
	}
}
