package check

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// undefined reports each undeclared name once, at its first use.
func (c *checker) undefined() {
	if len(c.info.Undefined) == 0 {
		return
	}
	const mostRelated = 5
	defined := c.definedVariables()
	reported := map[string]*Problem{}
	for _, u := range c.info.Undefined {
		switch f := reported[u.Var.Name]; {
		case f != nil && len(f.Related) < mostRelated && !c.damage.covers(u.Var.Span):
			relate(f, u.Var, "it is also used here")
		case f == nil && c.wanted(u.Var):
			definition := defined[u.Var]
			message, hint := c.explainUndefined(u, definition)
			f = c.report(finding.Undefined, u.Var, message, hint)
			f.fixes = func(load Loader) []Fix { return c.undefinedFixes(u, definition, load) }
			reported[u.Var.Name] = f
		}
	}
}

// definedVariables returns the variables that stand where a definition names
// what it defines, each with its definition.
func (c *checker) definedVariables() map[*syntax.Var]syntax.Node {
	defined := map[*syntax.Var]syntax.Node{}
	for _, piece := range c.unit.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			if v, _ := resolve.Defines(n); v != nil {
				defined[v] = n
			}
			return true
		})
	}
	return defined
}

// explainUndefined words the error for u; definition is the phrase that u is the name of, if any.
func (c *checker) explainUndefined(u resolve.Undefined, definition syntax.Node) (message, hint string) {
	name := u.Var.Name
	message = name + " is not declared"
	_, isEquation := definition.(*syntax.Binary)
	if definition != nil && !isEquation {
		return message, c.declareHint(name)
	}
	if m := catalog.FindModule(name); m != nil && definition == nil {
		return name + " is not imported", "a functor must import the system modules that it uses: add `" + name + "` after `import`"
	}
	if f, _ := catalog.Global(name); f != nil && definition == nil {
		return name + " exists only in interactive code, not in a functor",
			"add `" + f.Module + "` after `import`, and write `" + f.FullName() + "`"
	}
	const mostCompared = 30_000 // past it, only the quick fix looks for a misspelling
	if c.compared > mostCompared {
		return message, c.declareHint(name)
	}
	visible := slices.Collect(c.info.Visible(u.Scope))
	c.compared += len(visible)
	return message, suggest(name, visible, c.declareHint(name))
}

func (c *checker) declareHint(name string) string {
	if c.info.Interactive {
		return "introduce it with `declare`, or with `local " + name + " in ... end`"
	}
	return "introduce it under `define`, or with `local " + name + " in ... end`"
}

// redefinition reports the name of a definition if it still means the library's
// value, with which the new one could only fail to unify.
func (c *checker) redefinition(name syntax.Node) {
	v, ok := name.(*syntax.Var)
	if !ok {
		return
	}
	if s := c.info.Symbol(v); s != nil && s.Kind == resolve.Predeclared {
		c.report(finding.Undefined, v, v.Name+" is not declared here, so it is the library's "+v.Name+
			", which cannot be changed", "to define your own, "+c.declareHint(v.Name))
	}
}

// feature reports the selection of a feature that a module of the library lacks.
func (c *checker) feature(owner resolve.Known, feature syntax.Node) {
	atom, ok := feature.(*syntax.Atom)
	if !ok || owner.Module == nil || owner.Module.Missing != "" ||
		owner.Select(atom.Name) != (resolve.Known{}) || !c.wanted(atom) {
		return
	}
	module, prefix := owner.Module.Name, ""
	if owner.Nested != "" {
		module, prefix = module+"."+owner.Nested, owner.Nested+"."
	}
	var names []string
	for _, f := range owner.Module.Features {
		if rest, ok := strings.CutPrefix(f.Name, prefix); ok {
			name, _, _ := strings.Cut(rest, ".")
			names = append(names, name)
		}
	}
	c.misspelt(atom, "the module "+module+" has no feature "+atom.Name, names, elsewhere(atom.Name))
}

// misspelt reports a feature that is not among names, and offers the nearest.
func (c *checker) misspelt(feature *syntax.Atom, message string, names []string, fallback string) *Problem {
	f := c.report(finding.Undefined, feature, message, suggest(feature.Name, names, fallback))
	f.fixes = func(Loader) []Fix {
		if nearest, ok := finding.Nearest(feature.Name, names); ok {
			return []Fix{respell(syntax.QuoteAtom(nearest), feature.Span)}
		}
		return nil
	}
	return f
}

// elsewhere returns a hint that names another module with the feature, or "".
func elsewhere(feature string) string {
	for _, m := range catalog.Modules() {
		if f := m.Feature(feature); f != nil && !f.Missing {
			return "there is a `" + f.FullName() + "`"
		}
	}
	return ""
}

// suggest returns a hint that offers the nearest candidate, or else the fallback.
func suggest(name string, candidates []string, fallback string) string {
	if nearest, ok := finding.Nearest(name, candidates); ok {
		return "did you mean `" + nearest + "`?"
	}
	return fallback
}
