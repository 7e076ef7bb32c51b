package feature

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// afterOperator completes after `.`, `,` or `@`, and reports whether nothing else fits there.
func (c *completer) afterOperator() bool {
	class := value{unit: c.unit, node: innermost[*syntax.Class](c.around)}
	switch n := c.around.up(0).(type) {
	case *syntax.Binary:
		switch {
		case n.OpSpan.End != c.anchor:
		case n.Op == ".":
			c.selection(n)
			return !startsUpper(c.prefix) || len(c.seen) > 0
		case n.Op == ",":
			c.methods(c.evaluate(c.unit, n.X))
			return !startsUpper(c.prefix)
		}
	case *syntax.Unary:
		if n.Op == "@" && n.Start+1 == c.anchor { // cells follow the attributes
			c.addOrigins(c.members(class, Attribute))
		}
	case *syntax.Block, *syntax.Method:
		if c.prefix != "" { // a statement may assign to one
			c.addOrigins(c.members(class, Attribute))
		}
	}
	return false
}

func (c *completer) selection(dot *syntax.Binary) {
	v := c.evaluate(c.unit, dot.X)
	if base, ok := dot.X.(*syntax.Var); ok && c.unit.Info.Symbol(base) == nil {
		if m, functor := catalog.FindModule(base.Name), innermost[*syntax.Functor](c.around); m != nil && functor != nil {
			c.libraryFeatures(resolve.Known{Module: m}, c.importEdit(m.Name))
		}
	}
	c.features(v)
	if !v.isKnown() {
		c.featuresSeen(dot)
	}
}

func (c *completer) features(v value) {
	if v.library.Module != nil {
		c.libraryFeatures(v.library, nil)
	}
	c.addOrigins(c.fields(v))
}

func (c *completer) libraryFeatures(module resolve.Known, missingImport *Edit) {
	for _, missing := range []bool{false, true} {
		for _, f := range module.Module.Features {
			steps := f.Path()
			if module.Nested != "" {
				rest, ok := strings.CutPrefix(f.Name, module.Nested+".")
				if !ok {
					continue
				}
				steps = strings.Split(rest, ".")
			}
			if name := syntax.QuoteAtom(steps[0]); f.Missing == missing {
				c.add(name, func() Candidate {
					candidate := libraryCandidate(name, module.Select(steps[0]))
					candidate.Import = missingImport
					return candidate
				})
			}
		}
	}
}

// featuresSeen offers the features that other code selects from a variable, or matches it against.
func (c *completer) featuresSeen(dot *syntax.Binary) {
	base, _ := dot.X.(*syntax.Var)
	symbol := c.unit.Info.Symbol(base)
	if symbol == nil {
		return
	}
	c.needMentions(symbol)
	isBase := func(n syntax.Node) bool {
		v, ok := n.(*syntax.Var)
		return ok && v.Name == base.Name && c.unit.Info.Symbol(v) == symbol
	}
	matched := func(pattern syntax.Node) {
		if r, ok := pattern.(*syntax.Record); ok {
			c.addOrigins(c.fields(value{unit: c.unit, node: r}))
		}
	}
	walk(c.unit, func(at path) bool {
		switch n := at.up(0).(type) {
		case *syntax.Case:
			for _, clause := range n.Clauses {
				if isBase(n.Subject) {
					matched(clause.Pattern)
				}
			}
		case *syntax.Binary:
			atom, selects := n.Y.(*syntax.Atom)
			switch {
			case n.Op == "." && selects && n != dot && isBase(n.X):
				c.add(nameOf(atom), func() Candidate { return Candidate{Label: nameOf(atom), Kind: Field} })
			case n.Op == "=" && isBase(n.X):
				matched(n.Y)
			case n.Op == "=" && isBase(n.Y):
				matched(n.X)
			}
		}
		return true
	})
}

// methods offers a receiver's methods or, if its class is unknown, those of every class.
func (c *completer) methods(receiver value) {
	var methods []origin
	if receiver.class() != nil {
		methods = c.members(receiver, Method)
	} else {
		methods = slices.Clone(c.anyMembers(c.unit, Method).all)
	}
	// A private method's name is a variable, and is offered where it is in scope.
	c.addOrigins(slices.DeleteFunc(methods, func(o origin) bool {
		return startsUpper(o.name) && innermost[*syntax.Class](c.around) != o.class
	}))
}

// messageParts offers methods where a message goes, and a method's features inside one.
func (c *completer) messageParts() {
	switch n := c.around.up(0).(type) {
	case *syntax.Call:
		if n.Proc.Where().End > c.anchor || c.follows("{") {
			return
		}
		typed := &syntax.Call{Proc: n.Proc, Args: n.Args[:indexAt(n.Args, c.anchor+1)]}
		receiver, ok := c.receiver(c.unit, typed, len(typed.Args))
		if ok && (receiver.isKnown() || c.prefix != "") {
			c.methods(receiver)
		}
	case *syntax.Record:
		for _, o := range c.methodsFor(c.unit, c.around) {
			for _, param := range o.node.(*syntax.Method).Params {
				name := nameOf(param.Feature)
				if name != "" && !slices.ContainsFunc(n.Fields, func(f *syntax.Field) bool { return nameOf(f.Feature) == name }) {
					c.add(name+":", func() Candidate {
						return Candidate{Label: name + ":", Kind: Field, Description: Description{Code: excerpt(param)}}
					})
				}
			}
		}
	}
}

// inFunctorHead completes in an `import` or before the first section, and reports whether that is the place.
func (c *completer) inFunctorHead() bool {
	if n := innermost[*syntax.Import](c.around); n != nil && !c.follows("at") {
		if !c.follows(":") {
			c.features(c.module(n))
		}
		return true
	}
	f := innermost[*syntax.Functor](c.around)
	if f == nil {
		return false
	}
	imports := slices.Concat(f.Requires, f.Imports)
	switch {
	case c.follows("at"):
		return true
	case c.follows("import", "require"), slices.ContainsFunc(imports, func(n *syntax.Import) bool { return n.End == c.anchor }):
		c.modules(imports)
		c.sections(f)
		return true
	case c.follows("functor"):
		c.sections(f)
		return true
	case slices.ContainsFunc(f.Exports, func(n *syntax.Export) bool { return n.End == c.anchor }):
		c.sections(f)
	}
	return false
}

// modules offers the functors beside the document and the system modules, but not those imported already.
func (c *completer) modules(imports []*syntax.Import) {
	for _, n := range imports {
		c.seen[n.Module.Name] = c.seen[n.Module.Name] || n.Start != c.start
	}
	for _, f := range c.snapshot.Files() {
		name := strings.TrimSuffix(filepath.Base(f.Path), ".oz")
		if f.Source == c.file || filepath.Dir(f.Path) != filepath.Dir(c.file.Path) || !isToken[*syntax.Var](name) {
			continue
		}
		if u := c.snapshot.Unit(f); u.Root == f && u.Tree.Functor() != nil {
			c.add(name, func() Candidate {
				candidate := Candidate{Label: name, Kind: Module, Description: Description{Code: filepath.Base(f.Path)}}
				candidate.add(c.commentAbove(u, u.Tree.Functor().Span))
				return candidate
			})
		}
	}
	for _, m := range catalog.Modules() {
		if m.System && m.Missing == "" {
			c.add(m.Name, func() Candidate { return libraryCandidate(m.Name, resolve.Known{Module: m}) })
		}
	}
}
