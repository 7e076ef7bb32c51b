package kernel

import (
	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/slab"
	"github.com/oztools/oztools/internal/syntax"
)

// Lower reduces a unit. It finds the user's modules with load, which may be nil.
func Lower(u *syntax.Unit, info *resolve.Info, load Loader) *Program {
	l := &lowerer{
		Program:   &Program{Unit: u, Bodies: make([]*Body, 0, len(u.File.Text)/48), vars: make(map[*resolve.Symbol]*Var, len(u.File.Text)/48)},
		context:   context{info: info},
		operators: map[string]*Parts{},
		features:  map[*catalog.Feature]*Var{},
		literals:  map[string]*Var{},
		cons:      TupleShape(ConsLabel, 2),
		empty:     &Shape{Label: "nil"},
		truth:     &Pattern{Shape: &Shape{Label: "true"}},
	}
	l.modules, l.Open = link(u, info, load)
	l.Main = &Proc{}
	l.procedure(l.Main, syntax.Span{File: u.File}, func() {
		l.top = l.body
		for _, piece := range u.Pieces {
			l.declare(piece) // outside the piece's body, because later pieces see the names
			body := l.nested(piece.Span, func() { l.sequence(piece.Decls, piece.Body, nil) })
			l.emit(Stmt{Op: Thread, At: piece.Span, Parts: l.parts(Parts{Name: "piece", Body: body})})
		}
	})
	return l.Program
}

type lowerer struct {
	*Program
	context
	top     *Body
	modules map[string]*module

	cons, empty *Shape
	truth       *Pattern
	noParts     Parts
	operators   map[string]*Parts
	features    map[*catalog.Feature]*Var // shared
	literals    map[string]*Var           // shared, by their text
	deferred    []int                     // of the records in progress, the operands that are yet to be reduced

	slabs struct {
		vars         slab.Slab[Var]
		varLists     slab.Slab[*Var]
		stmts        slab.Slab[Stmt]
		stmtLists    slab.Slab[*Stmt]
		parts        slab.Slab[Parts]
		bodies       slab.Slab[Body]
		procs        slab.Slab[Proc]
		clauses      slab.Slab[Clause]
		clauseLists  slab.Slab[*Clause]
		patterns     slab.Slab[Pattern]
		patternLists slab.Slab[*Pattern]
		shapes       slab.Slab[Shape]
	}
}

// context is where the phrase being reduced stands.
type context struct {
	info    *resolve.Info
	proc    *Proc
	body    *Body
	self    *Var
	dollar  *Var // what `$` stands for
	mayFail bool
	linked  *module // nil in the unit itself
}

func (l *lowerer) temporary() *Var {
	v := l.slabs.vars.New()
	v.Owner, v.ID, v.Slot = l.proc, int32(l.Vars), l.proc.Slots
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
		if l.isIdle(s.Definition) {
			continue
		}
		l.introduce(s)
		l.body.Suspect = l.body.Suspect || s.Known.Proc == nil
	}
}

func (l *lowerer) emit(s Stmt) *Stmt {
	stmt := l.slabs.stmts.Of(s)
	if stmt.Parts == nil {
		stmt.Parts = &l.noParts
	}
	l.body.Stmts = l.slabs.stmtLists.Append(l.body.Stmts, 4, stmt)
	l.Stmts++
	return stmt
}

func (l *lowerer) parts(p Parts) *Parts { return l.slabs.parts.Of(p) }

func (l *lowerer) list(vars ...*Var) []*Var { return l.slabs.varLists.CopyOf(vars) }

// share returns a new [Var.Shared] variable.
func (l *lowerer) share(def Stmt) *Var {
	v := l.slabs.vars.Of(Var{Def: l.slabs.stmts.Of(def), ID: int32(l.Vars), Shared: true})
	l.Vars++
	return v
}

// nested returns what fill emits, as a body of its own.
func (l *lowerer) nested(at syntax.Span, fill func()) *Body {
	outer := l.body
	b := l.slabs.bodies.New()
	b.At, b.Owner, b.First, b.ID, b.MayFail = at, l.proc, l.proc.Slots, len(l.Bodies), l.mayFail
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
	l.proc.Params = l.slabs.varLists.Append(l.proc.Params, 3, v)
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
		if _, bare := n.(*syntax.Var); !bare && !l.isIdle(n) {
			l.phrase(n, nil)
		}
	}
	for i, n := range body {
		if i == len(body)-1 && dst != nil {
			l.phrase(n, dst)
		} else if !l.isIdle(n) {
			l.phrase(n, nil)
		}
	}
}

func (l *lowerer) isIdle(phrase syntax.Node) bool { return l.linked != nil && l.linked.idle[phrase] }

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
			args := l.list(l.value(n.X), l.input(n.Y))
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

// input is value, for an operand that is only read.
func (l *lowerer) input(n syntax.Node) *Var {
	switch n.(type) {
	case *syntax.Atom, *syntax.Int:
		text := n.Where().Text()
		if v := l.literals[text]; v != nil {
			return v
		}
		if shape := l.shapeOf(n); shape != nil {
			l.literals[text] = l.share(Stmt{Op: Build, Shape: shape, Parts: &l.noParts})
			return l.literals[text]
		}
	}
	return l.value(n)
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
	vars := l.slabs.varLists.Take(len(nodes))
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
		l.emit(Stmt{Op: Thread, At: n.Span, Parts: l.parts(Parts{Body: l.blockBody(n.Body, dst)})})
	case *syntax.Lock:
		lock := l.self
		if n.Lock != nil || lock == nil {
			lock = l.value(n.Lock)
		}
		l.emit(Stmt{Op: Lock, At: head(n.Span, n.Lock), Args: l.list(lock), Parts: l.parts(Parts{Body: l.blockBody(n.Body, dst)})})
	case *syntax.Try:
		l.try(n, dst)
	case *syntax.Raise:
		exception := l.temporary()
		l.block(n.Body, exception)
		l.emit(Stmt{Op: Raise, At: n.Span, Args: l.list(exception)})
	case *syntax.Fail:
		l.Speculates = true
		l.emit(Stmt{Op: Raise, At: n.Span, Args: l.values(nil)})
	case *syntax.For:
		l.loop(n, dst)
	case *syntax.Combinator:
		l.combinator(n, dst)
	case *syntax.Proc:
		l.named(n.Name, dst, func(v *Var) {
			l.emit(Stmt{Op: Closure, At: n.Span, Dst: v, Parts: l.parts(Parts{Proc: l.closure(n, l.slabs.procs.New())})})
		})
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
