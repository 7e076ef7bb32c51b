package check

import (
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// definedName checks the name of a procedure, class or functor: `$` makes it an
// expression, and anything else a statement.
func (c *checker) definedName(name syntax.Node, definition syntax.Node, what string, at position) {
	switch {
	case isDollar(name) && !at.value:
		hint := "give it a name, or bind it, as in `X = ...`"
		if _, isFunctor := definition.(*syntax.Functor); isFunctor {
			hint = "a file is a functor only if that is its last phrase; move the rest into a `prepare` or `define` section"
		}
		c.malformed(definition, "this "+what+" has no name, and nothing uses it as a value", hint)
	case !isDollar(name):
		c.yieldsNothing(definition, at, "the definition of a named "+what, "write `$` in place of its name")
		c.redefinition(name)
		c.phrase(name, expression)
	}
}

func (c *checker) procedure(n *syntax.Proc, at position) {
	what := "procedure"
	if n.Fun {
		what = "function"
	}
	c.definedName(n.Name, n, what, at)
	for _, flag := range n.Flags {
		c.flag(n, flag)
	}
	for _, param := range n.Params {
		c.pattern(param, true)
	}
	dollars := syntax.Dollars(n.Params...)
	if n.Fun && len(dollars) > 0 {
		c.malformed(dollars[0], "a function's parameters cannot include `$`", "its result is already its last argument")
	}
	c.oneResult(dollars)
	c.block(n.Body, position{value: n.Fun || len(dollars) > 0, ends: n})
}

func (c *checker) flag(n *syntax.Proc, flag *syntax.Atom) {
	known := []string{"lazy", "instantiate", "dynamic", "sited"}
	switch {
	case flag.Name == "lazy" && !n.Fun:
		c.malformed(flag, "only a function can be lazy", "use `fun lazy`, or begin the procedure with `{WaitNeeded Result}`")
	case !slices.Contains(known, flag.Name):
		c.malformed(flag, "unknown flag "+flag.Name,
			suggest(flag.Name, known, "the name goes inside the braces, and starts with a capital letter"))
	}
}

func (c *checker) oneResult(dollars []*syntax.Dollar) {
	if len(dollars) > 1 {
		c.malformed(dollars[1], "only one `$` can mark the result", "")
	}
}

func (c *checker) class(n *syntax.Class, at position) {
	c.definedName(n.Name, n, "class", at)
	for _, e := range slices.Concat(n.Parents, n.Props) {
		c.phrase(e, expression)
	}
	c.members(n.Attrs, "this class has the attribute")
	c.members(n.Feats, "this class has the feature")
	outer := c.inMethod
	c.inMethod = true
	var labels []syntax.Node
	for _, m := range n.Methods {
		labels = append(labels, m.Label)
		c.method(m)
	}
	c.inMethod = outer
	c.distinct(labels, "this class has the method")
}

func (c *checker) members(members []*syntax.Member, subject string) {
	var names []syntax.Node
	for _, m := range members {
		names = append(names, m.Name)
		c.phrase(m.Init, expression)
	}
	c.distinct(names, subject)
}

func (c *checker) method(n *syntax.Method) {
	const repeated = "is in this method's head twice"
	var features []syntax.Node
	var dollars []*syntax.Dollar
	for _, param := range n.Params {
		features = append(features, param.Feature)
		switch target := param.Target.(type) {
		case *syntax.Var:
			c.introduces(target, repeated)
		case *syntax.Dollar:
			dollars = append(dollars, target)
		}
		c.phrase(param.Default, expression)
	}
	c.introduces(n.Message, repeated)
	c.distinct(features, "this method's head has the feature")
	c.oneResult(dollars)
	c.block(n.Body, position{value: len(dollars) > 0, ends: n})
}

func (c *checker) functor(n *syntax.Functor, at position) {
	c.definedName(n.Name, n, "functor", at)
	for _, imported := range slices.Concat(n.Requires, n.Imports) {
		const repeated = "is imported twice"
		c.introduces(imported.Module, repeated)
		for _, f := range imported.Features {
			c.introduces(f.Alias, repeated)
			c.feature(resolve.Known{Module: resolve.SystemModule(imported)}, f.Feature)
		}
	}
	var exported []syntax.Node
	for _, e := range n.Exports {
		feature := e.Feature
		if feature == nil {
			feature = &syntax.Atom{Span: e.Span, Name: e.DefaultFeature()}
		}
		exported = append(exported, feature)
	}
	c.distinct(exported, "this functor exports")
	c.block(n.Prepare, statement)
	c.block(n.Define, statement)
}
