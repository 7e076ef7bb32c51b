package resolve

import (
	"github.com/oztools/oztools/internal/slab"
	"github.com/oztools/oztools/internal/syntax"
)

// Options configures [Resolve].
type Options struct {
	// Outer holds names declared outside the unit, such as by earlier inputs of
	// a REPL. They hide the library's, and Resolve does not change them.
	Outer map[string]*Symbol
	// Interactive gives even a unit that is a functor the interactive environment.
	Interactive bool
}

// bytesPerName is how much typical source text there is for each distinct name.
const bytesPerName = 160

// Resolve finds the declaration of every variable in a unit.
//
// A unit that is a functor sees the base environment. Any other also sees the
// system modules and Show, Browse and the like, and so does a functor within it.
func Resolve(u *syntax.Unit, opts Options) *Info {
	r := &resolver{
		Info: &Info{
			Interactive: opts.Interactive || u.Functor() == nil,
			outer:       opts.Outer,
			occurrences: newOccurrences(len(u.File.Text)),
			scopes:      map[syntax.Node]*Scope{},
		},
		meanings: make(map[string]*meaning, min(len(u.File.Text), syntax.MaxSize)/bytesPerName),
	}
	r.visit = r.node
	for _, piece := range u.Pieces {
		r.declarations(piece, TopLevel, piece.Decls, piece.Body)
	}
	r.settleDefinitions()
	return r.Info
}

type resolver struct {
	*Info
	scope    *Scope
	meanings map[string]*meaning
	shadowed []shadowing
	visit    func(syntax.Node) // r.node, made once

	definitions []definition
	patternVars []*syntax.Var // those of the patterns in progress

	slabs struct {
		symbols     slab.Slab[Symbol]
		scopes      slab.Slab[Scope]
		meanings    slab.Slab[meaning]
		symbolLists slab.Slab[*Symbol]
		uses        slab.Slab[*syntax.Var]
		phrases     slab.Slab[syntax.Node]
	}
}

// meaning is what a name means here. Scopes change it in place, and so need not hash the name again.
type meaning struct {
	symbol *Symbol // nil if the name is not yet known to mean anything
}

func (r *resolver) meaning(name string) *meaning {
	m := r.meanings[name]
	if m == nil {
		m = r.slabs.meanings.New()
		r.meanings[name] = m
	}
	return m
}

// node resolves a statement or an expression; n may be nil.
func (r *resolver) node(n syntax.Node) {
	switch n := n.(type) {
	case nil, *syntax.Atom, *syntax.Int:
	case *syntax.Var:
		r.use(n)
	case *syntax.Call:
		r.node(n.Proc)
		r.nodes(n.Args)
	case *syntax.Binary:
		if n.Op == "=" {
			r.noteDefinition(n.X, n)
		}
		r.node(n.X)
		r.node(n.Y)
	case *syntax.Block:
		m := r.mark()
		r.enter(n)
		r.close(m)
	case *syntax.Proc:
		r.procedure(n)
	case *syntax.Clause:
		r.clause(n)
	case *syntax.Branch:
		m := r.mark()
		r.enter(n.Guard)
		r.enter(n.Body)
		r.close(m)
	case *syntax.For:
		r.loop(n)
	case *syntax.Class:
		r.class(n)
	case *syntax.Method:
		r.method(n)
	case *syntax.Functor:
		r.functor(n)
	default:
		syntax.Children(n, r.visit)
	}
}

func (r *resolver) nodes(nodes []syntax.Node) {
	for _, n := range nodes {
		r.node(n)
	}
}

// enter resolves a block, which may be nil, and leaves its names in scope.
func (r *resolver) enter(b *syntax.Block) {
	if b != nil {
		r.declarations(b, Local, b.Decls, b.Body)
	}
}

// declarations resolves `decls in body`, and leaves what it declares in scope.
func (r *resolver) declarations(owner syntax.Node, kind Kind, decls, body []syntax.Node) {
	if len(decls) == 0 {
		r.nodes(body)
		return
	}
	r.open(owner)
	r.scopes[owner] = r.scope
	for _, n := range decls {
		patternVariables(n, true, func(v *syntax.Var) { r.declare(v, kind) })
	}
	r.nodes(decls)
	r.nodes(body)
	r.collectDefinitions(decls, true)
	r.collectDefinitions(body, true)
}

func (r *resolver) procedure(n *syntax.Proc) {
	r.noteDefinition(n.Name, n)
	r.node(n.Name)
	m := r.open(n)
	for _, param := range n.Params {
		r.pattern(param, Parameter)
	}
	r.enter(n.Body)
	r.close(m)
}

func (r *resolver) clause(n *syntax.Clause) {
	m := r.open(n)
	r.pattern(n.Pattern, Pattern)
	r.declarations(n, Local, n.GuardDecls, nil)
	r.node(n.Guard)
	r.enter(n.Body)
	r.close(m)
}

// loop resolves a `for`. Its iterators run side by side, so what is evaluated
// once, before the first round, sees none of the loop's variables.
func (r *resolver) loop(n *syntax.For) {
	var eachRound []syntax.Node
	for _, g := range n.Generators {
		r.node(g.Source)
		if g.Kind == syntax.OverSteps {
			eachRound = append(eachRound, g.Limit, g.Step)
		} else {
			r.node(g.Limit)
			r.node(g.Step)
		}
	}
	var procedures []*syntax.Var
	for _, f := range n.Features {
		switch v, isVar := f.Value.(*syntax.Var); {
		case isVar && f.Binds():
			procedures = append(procedures, v)
		case f.Name.Name == "default":
			r.node(f.Value)
		default:
			eachRound = append(eachRound, f.Value)
		}
	}
	m := r.open(n)
	for _, v := range procedures {
		r.bind(v, LoopProcedure)
	}
	r.open(n)
	for _, g := range n.Generators {
		r.pattern(g.Pattern, LoopVariable)
	}
	r.nodes(eachRound)
	r.enter(n.Body)
	r.close(m)
}

func (r *resolver) class(n *syntax.Class) {
	r.noteDefinition(n.Name, n)
	r.node(n.Name)
	m := r.open(n)
	r.scopes[n] = r.scope
	for _, v := range privateNames(n) {
		r.declare(v, PrivateName)
	}
	syntax.Children(n, func(part syntax.Node) {
		if part != n.Name {
			r.node(part)
		}
	})
	r.close(m)
}

// privateNames returns the variables that name a class's attributes, features
// and methods, in source order.
func privateNames(n *syntax.Class) []*syntax.Var {
	sections := [][]*syntax.Member{n.Attrs, n.Feats}
	if len(n.Attrs) > 0 && len(n.Feats) > 0 && n.Feats[0].Start < n.Attrs[0].Start {
		sections[0], sections[1] = n.Feats, n.Attrs
	}
	var names []*syntax.Var
	add := func(name syntax.Node) {
		if v, ok := name.(*syntax.Var); ok {
			names = append(names, v)
		}
	}
	for _, section := range sections {
		for _, member := range section {
			add(member.Name)
		}
	}
	for _, method := range n.Methods {
		add(method.Label)
	}
	return names
}

// method resolves a method. A default is evaluated inside it, and so sees every parameter.
func (r *resolver) method(n *syntax.Method) {
	r.node(n.Label)
	for _, param := range n.Params {
		r.node(param.Feature)
	}
	m := r.open(n)
	for _, param := range n.Params {
		r.pattern(param.Target, Parameter)
	}
	if n.Message != nil {
		r.bind(n.Message, Parameter)
	}
	for _, param := range n.Params {
		r.node(param.Default)
	}
	r.enter(n.Body)
	r.close(m)
}

func (r *resolver) functor(n *syntax.Functor) {
	r.noteDefinition(n.Name, n)
	r.node(n.Name)
	m := r.mark()
	r.imports(n, n.Requires)
	r.enter(n.Prepare)
	r.imports(n, n.Imports)
	r.enter(n.Define)
	for _, export := range n.Exports {
		r.use(export.Var)
	}
	r.close(m)
}

func (r *resolver) imports(owner *syntax.Functor, imports []*syntax.Import) {
	r.open(owner)
	for _, n := range imports {
		module := Known{Module: SystemModule(n)}
		if s := r.bind(n.Module, Imported); s != nil {
			s.Definition, s.Known = n, module
		}
		for _, f := range n.Features {
			if f.Alias == nil {
				continue
			}
			if s := r.bind(f.Alias, Imported); s != nil {
				s.Definition = f
				if name, ok := f.Feature.(*syntax.Atom); ok {
					s.Known = module.Select(name.Name)
				}
			}
		}
	}
}
