package kernel

import (
	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Lower reduces a unit. It finds the user's modules with load, which may be nil or return nil.
func Lower(u *syntax.Unit, info *resolve.Info, load func(path string) *syntax.Unit) *Program {
	l := &lowerer{
		Program: &Program{Unit: u, vars: make(map[*resolve.Symbol]*Var, len(u.File.Text)/32)},
		context: context{info: info},
		load:    load,
		modules: map[string]*Var{u.File.Path: nil},
		models:  map[*catalog.Feature]*Proc{},
		cons:    TupleShape(ConsLabel, 2),
		empty:   &Shape{Label: "nil"},
		truth:   &Pattern{Shape: &Shape{Label: "true"}},
	}
	l.Main = &Proc{}
	l.procedure(l.Main, syntax.Span{File: u.File}, func() {
		l.top = l.body
		for _, piece := range u.Pieces {
			l.declare(piece) // outside the piece's body, because later pieces see the names
			body := l.nested(piece.Span, func() { l.sequence(piece.Decls, piece.Body, nil) })
			l.emit(Stmt{Op: Thread, Name: "piece", At: piece.Span, Body: body})
		}
	})
	return l.Program
}

type lowerer struct {
	*Program
	context
	top     *Body
	load    func(string) *syntax.Unit
	modules map[string]*Var
	models  map[*catalog.Feature]*Proc

	cons, empty *Shape
	truth       *Pattern
	spareVars   []Var
	spareStmts  []Stmt
	spareBodies []Body
	spareArgs   []*Var
}

// context is where the phrase being reduced stands.
type context struct {
	info    *resolve.Info
	proc    *Proc
	body    *Body
	self    *Var
	dollar  *Var // what `$` stands for
	mayFail bool
}

// take allocates in batches, which matters in a large file.
func take[T any](spare *[]T) *T {
	if len(*spare) == 0 {
		*spare = make([]T, 128)
	}
	item := &(*spare)[0]
	*spare = (*spare)[1:]
	return item
}

// room returns a slice for some operands, cut from a batch.
func (l *lowerer) room(count int) []*Var {
	if len(l.spareArgs) < count {
		l.spareArgs = make([]*Var, max(count, 512))
	}
	vars := l.spareArgs[:count:count]
	l.spareArgs = l.spareArgs[count:]
	return vars
}

func (l *lowerer) temporary() *Var {
	v := take(&l.spareVars)
	*v = Var{Owner: l.proc, ID: int32(l.Vars), Slot: l.proc.Slots}
	l.Vars++
	l.proc.Slots++
	return v
}

func (l *lowerer) introduce(s *resolve.Symbol) *Var {
	v := l.temporary()
	if s != nil {
		v.Symbol, l.vars[s] = s, v
	}
	return v
}

func (l *lowerer) declare(n syntax.Node) {
	for _, s := range l.info.Declared(n) {
		l.introduce(s)
		l.body.Suspect = l.body.Suspect || s.Known.Proc == nil
	}
}

func (l *lowerer) emit(s Stmt) *Stmt {
	stmt := take(&l.spareStmts)
	*stmt = s
	if l.body.Stmts == nil {
		l.body.Stmts = make([]*Stmt, 0, 4)
	}
	l.body.Stmts = append(l.body.Stmts, stmt)
	l.Stmts++
	return stmt
}

// nested returns what fill emits, as a body of its own.
func (l *lowerer) nested(at syntax.Span, fill func()) *Body {
	outer := l.body
	b := take(&l.spareBodies)
	*b = Body{At: at, Owner: l.proc, First: l.proc.Slots, ID: len(l.Bodies), MayFail: l.mayFail}
	l.Bodies, l.body = append(l.Bodies, b), b
	fill()
	b.End, l.body = l.proc.Slots, outer
	if outer != nil && outer.Owner == b.Owner {
		outer.Suspect = outer.Suspect || b.Suspect
	}
	return b
}

func (l *lowerer) procedure(p *Proc, at syntax.Span, fill func()) {
	outer := l.context
	p.ID, l.Procs, l.proc = len(l.Procs), append(l.Procs, p), p
	p.Body = l.nested(at, fill)
	l.context = outer
}

func (l *lowerer) parameter(s *resolve.Symbol) *Var {
	v := l.introduce(s)
	v.Given, v.Output = true, s != nil && s.Decl.Output
	l.proc.Params = append(l.proc.Params, v)
	return v
}

func (l *lowerer) result() *Var {
	v := l.parameter(nil)
	v.Output = true
	return v
}

func (l *lowerer) block(b *syntax.Block, dst *Var) {
	if b == nil {
		return
	}
	if len(b.Decls) > 0 {
		l.declare(b)
	}
	l.sequence(b.Decls, b.Body, dst)
}

func (l *lowerer) blockBody(b *syntax.Block, dst *Var) *Body {
	var at syntax.Span
	if b != nil {
		at = b.Span
	}
	return l.nested(at, func() { l.block(b, dst) })
}

func (l *lowerer) sequence(decls, body []syntax.Node, dst *Var) {
	for _, n := range decls {
		if _, bare := n.(*syntax.Var); !bare {
			l.phrase(n, nil)
		}
	}
	for i, n := range body {
		if i == len(body)-1 {
			l.phrase(n, dst)
		} else {
			l.phrase(n, nil)
		}
	}
}

// value returns a variable that holds the value of an expression.
func (l *lowerer) value(n syntax.Node) *Var {
	switch n := n.(type) {
	case *syntax.Var:
		if v := l.vars[l.info.Symbol(n)]; v != nil {
			return v
		}
	case *syntax.Escape:
		return l.value(n.Var)
	case *syntax.Self:
		if l.self != nil {
			return l.self
		}
	case *syntax.Dollar:
		if l.dollar != nil {
			return l.dollar
		}
	case *syntax.Binary:
		if n.Op == "." && l.info.Known(n) == (resolve.Known{}) {
			args := l.values(n.X, n.Y)
			v := l.temporary()
			v.Given, v.Def = true, l.emit(Stmt{Op: Select, At: n.Span, Dst: v, Args: args})
			return v
		}
	}
	v := l.temporary()
	if n == nil {
		l.emit(Stmt{Op: Opaque, Dst: v})
	} else {
		l.define(v, n)
	}
	return v
}

// define reduces the only phrase that gives v a value.
func (l *lowerer) define(v *Var, n syntax.Node) {
	l.phrase(n, v)
	l.noteDefinition(v)
}

func (l *lowerer) noteDefinition(v *Var) {
	if stmts := l.body.Stmts; len(stmts) > 0 && stmts[len(stmts)-1].Dst == v && (v.Symbol == nil || v.Symbol.Definition != nil) {
		v.Def = stmts[len(stmts)-1]
	}
}

func (l *lowerer) values(nodes ...syntax.Node) []*Var {
	vars := l.room(len(nodes))
	for i, n := range nodes {
		vars[i] = l.value(n)
	}
	return vars
}

// phrase reduces a statement or, given dst, an expression.
func (l *lowerer) phrase(n syntax.Node, dst *Var) {
	switch n := n.(type) {
	case nil, *syntax.Skip, *syntax.Wildcard:
	case *syntax.Block:
		l.block(n, dst)
	case *syntax.Local:
		l.block(n.Block, dst)
	case *syntax.Call:
		l.call(n, dst)
	case *syntax.Binary:
		l.binary(n, dst)
	case *syntax.If:
		l.branch(n.Cond, func() { l.block(n.Then, dst) }, n.Else, dst)
	case *syntax.Case:
		l.match(n, dst)
	case *syntax.Thread:
		l.body.Suspect = true
		l.emit(Stmt{Op: Thread, At: n.Span, Body: l.blockBody(n.Body, dst)})
	case *syntax.Lock:
		lock := l.self
		if n.Lock != nil || lock == nil {
			lock = l.value(n.Lock)
		}
		l.emit(Stmt{Op: Lock, At: head(n.Span, n.Lock), Args: []*Var{lock}, Body: l.blockBody(n.Body, dst)})
	case *syntax.Try:
		l.try(n, dst)
	case *syntax.Raise:
		exception := l.temporary()
		l.block(n.Body, exception)
		l.emit(Stmt{Op: Raise, At: n.Span, Args: []*Var{exception}})
	case *syntax.Fail:
		l.emit(Stmt{Op: Raise, At: n.Span, Args: l.values(nil)})
	case *syntax.For:
		l.loop(n, dst)
	case *syntax.Combinator:
		l.combinator(n, dst)
	case *syntax.Proc:
		l.named(n.Name, dst, func(v *Var) { l.emit(Stmt{Op: Closure, At: n.Span, Dst: v, Proc: l.closure(n, &Proc{})}) })
	case *syntax.Class:
		l.named(n.Name, dst, func(v *Var) { l.class(n, v) })
	case *syntax.Functor:
		l.named(n.Name, dst, func(v *Var) { l.functor(n, v) })
	default:
		if dst == nil {
			dst = l.temporary()
		}
		l.term(n, dst)
	}
}

// head returns the start of a construct, up to the end of its first part if it has one.
func head(whole syntax.Span, part syntax.Node) syntax.Span {
	if part == nil {
		whole.End = min(whole.End, whole.Start+int32(len("lock")))
	} else if part.Where().File == whole.File {
		whole.End = max(whole.Start, part.Where().End)
	}
	return whole
}
