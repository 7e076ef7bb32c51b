package kernel

import (
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// named reduces a procedure, class or functor, which gives its value to its name or else to dst.
func (l *lowerer) named(name syntax.Node, dst *Var, fill func(*Var)) {
	if _, anonymous := name.(*syntax.Dollar); !anonymous {
		dst = l.value(name)
	} else if dst == nil {
		dst = l.temporary()
	}
	definition := dst.Def
	fill(dst)
	if dst.Def = definition; dst.Symbol != nil {
		l.noteDefinition(dst)
	}
}

func (l *lowerer) closure(n *syntax.Proc, p *Proc) *Proc {
	p.Node, p.Fun = n, n.Fun
	if name, ok := n.Name.(*syntax.Var); ok {
		p.Name = name.Name
	}
	l.procedure(p, n.Span, func() {
		l.dollar = nil
		var patterns []*Clause
		var subjects []*Var
		for _, param := range n.Params {
			if v, ok := param.(*syntax.Var); ok && l.info.Binds(v) {
				l.parameter(l.info.Symbol(v))
			} else if _, ok := param.(*syntax.Dollar); ok {
				l.dollar = l.result()
			} else {
				subjects, patterns = append(subjects, l.parameter(nil)), append(patterns, &Clause{Pattern: l.pattern(param)})
			}
		}
		result := l.dollar
		if l.dollar = nil; n.Fun {
			result = l.result()
		}
		var enter func(i int)
		enter = func(i int) {
			if i == len(patterns) {
				l.block(n.Body, result)
				return
			}
			at := head(n.Span, n.Params[len(n.Params)-1])
			patterns[i].Body = l.nested(at, func() { enter(i + 1) })
			l.emit(Stmt{Op: Case, At: at, Args: subjects[i : i+1], Parts: l.parts(Parts{Clauses: patterns[i : i+1]})})
		}
		if slices.ContainsFunc(n.Flags, func(flag *syntax.Atom) bool { return flag.Name == "lazy" }) {
			l.emit(Stmt{Op: Opaque, At: n.Span, Dst: result, Parts: l.parts(Parts{Body: l.nested(n.Span, func() { enter(0) })})})
		} else {
			enter(0)
		}
	})
	return p
}

func (l *lowerer) class(n *syntax.Class, dst *Var) {
	def := &ClassDef{Attrs: map[string]*Var{}}
	parents := l.values(n.Parents...)
	var members []*Var
	for i, m := range slices.Concat(n.Attrs, n.Feats) {
		var initial *Var
		if m.Init != nil {
			initial = l.value(m.Init)
			members = append(members, initial)
		}
		if name := l.shapeOf(m.Name); name != nil && i < len(n.Attrs) {
			def.Attrs[name.Label] = initial
		}
	}
	l.emit(Stmt{Op: Opaque, At: n.Span, Args: members})
	for _, m := range n.Methods {
		def.Methods = append(def.Methods, l.method(m))
		if _, private := m.Label.(*syntax.Var); l.shapeOf(m.Label) == nil && !private {
			def.Obscure = true // a private name, by contrast, equals no literal
		}
	}
	if len(def.Methods) > 16 {
		def.byLabel = make(map[string]*Method, len(def.Methods))
		for _, m := range slices.Backward(def.Methods) {
			def.byLabel[m.Label] = m
		}
	}
	l.emit(Stmt{Op: Class, At: n.Span, Dst: dst, Args: parents, Parts: l.parts(Parts{Class: def})})
}

func (l *lowerer) method(n *syntax.Method) *Method {
	m := &Method{Open: n.Open, Proc: &Proc{Node: n}}
	if label := l.shapeOf(n.Label); label != nil {
		m.Label, m.Proc.Name = label.Label, label.Label
	}
	var regular bool
	m.Features, regular = l.featuresOf(len(n.Params), func(i int) syntax.Node { return n.Params[i].Feature })
	m.Obscure = !regular || n.Message != nil
	l.procedure(m.Proc, n.Span, func() {
		l.self, l.dollar = l.parameter(nil), nil
		var result *Var
		for _, param := range n.Params {
			m.Optional = append(m.Optional, param.Default != nil)
			if v, ok := param.Target.(*syntax.Var); ok && l.info.Binds(v) {
				l.parameter(l.info.Symbol(v))
			} else if _, ok := param.Target.(*syntax.Dollar); ok {
				result = l.result()
			} else {
				l.parameter(nil)
			}
		}
		for _, param := range n.Params {
			if param.Default != nil {
				l.emit(Stmt{Op: Opaque, At: param.Span, Parts: l.parts(Parts{Body: l.nested(param.Span, func() { l.emit(Stmt{Op: Opaque, Args: l.values(param.Default)}) })})})
			}
		}
		l.block(n.Body, result)
	})
	return m
}

// functor reduces the unit's own functor in place. Any other may be applied at any time.
func (l *lowerer) functor(n *syntax.Functor, dst *Var) {
	apply := func() {
		module := l.temporary()
		l.module(n, module)
		l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Args: l.list(module)})
	}
	if n == l.Unit.Functor() {
		apply()
	} else {
		l.emit(Stmt{Op: Opaque, At: n.Span, Dst: dst, Parts: l.parts(Parts{Body: l.nested(n.Span, apply)})})
	}
}

// module binds dst to the record of what a functor exports.
func (l *lowerer) module(n *syntax.Functor, dst *Var) {
	l.imports(n, n.Requires)
	l.block(n.Prepare, nil)
	l.imports(n, n.Imports)
	l.block(n.Define, nil)
	s := Stmt{Op: Build, At: n.Span, Dst: dst, Shape: &Shape{Label: ModuleLabel}}
	for _, e := range n.Exports {
		feature := syntax.QuoteAtom(e.DefaultFeature())
		if c := l.shapeOf(e.Feature); c != nil {
			feature = c.Label
		}
		if l.linked == nil || n != l.linked.Functor || l.linked.used[e] {
			s.Shape.Features, s.Args = append(s.Shape.Features, feature), append(s.Args, l.value(e.Var))
		}
	}
	dst.Def = l.emit(s)
}

func (l *lowerer) imports(owner *syntax.Functor, imports []*syntax.Import) {
	for _, n := range imports {
		module := l.imported(resolve.ImportedFile(n))
		if module == nil {
			continue // its names are then the library's, or unknown
		}
		v := l.introduce(l.info.Symbol(n.Module))
		v.Def = l.emit(Stmt{Op: Unify, At: owner.Span, Dst: v, Args: l.list(module)})
		for _, f := range n.Features {
			if f.Alias != nil {
				args := []*Var{v, l.value(f.Feature)}
				alias := l.introduce(l.info.Symbol(f.Alias))
				alias.Def = l.emit(Stmt{Op: Select, At: f.Span, Dst: alias, Args: args})
			}
		}
	}
}

// imported reduces a user's module once, at the start of the program. It returns nil
// for one that is unknown, or is still being reduced.
func (l *lowerer) imported(path string) *Var {
	m := l.modules[path]
	if m == nil {
		return nil
	}
	if !m.reduced {
		outer := l.context
		m.reduced, l.context = true, context{info: m.info, proc: l.Main, body: l.top, linked: m}
		v := l.temporary()
		body := l.nested(m.Span, func() {
			l.module(m.Functor, v)
			if l.Open {
				l.publish(m)
			}
		})
		l.emit(Stmt{Op: Thread, At: body.At, Parts: l.parts(Parts{Name: "piece", Body: body})})
		l.context, m.value = outer, v
	}
	return m.value
}

// publish gives a module's variables to its other importers, which may run any of its procedures.
func (l *lowerer) publish(m *module) {
	var vars []*Var
	for _, s := range slices.Concat(m.info.Declared(m.Prepare), m.info.Declared(m.Define)) {
		if v := l.vars[s]; v != nil {
			vars = append(vars, v)
		}
	}
	l.emit(Stmt{Op: Publish, At: m.Span, Args: vars})
}
