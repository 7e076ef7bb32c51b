package check

import (
	"unicode"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// lowercaseParameters reports each parameter that is a bare atom. A procedure has one head,
// so all that such a pattern can do is to make most calls fail. `nil` and an atom in
// quotes are taken to be meant.
func (c *checker) lowercaseParameters() {
	for scope := range c.info.Scopes() {
		if proc, ok := scope.Node.(*syntax.Proc); ok {
			for _, param := range proc.Params {
				if atom, ok := param.(*syntax.Atom); ok && atom.Name != "nil" && atom.Text() == atom.Name {
					c.lowercaseParameter(proc, atom)
				}
			}
		}
	}
}

func (c *checker) lowercaseParameter(proc *syntax.Proc, param *syntax.Atom) {
	first, size := utf8.DecodeRuneInString(param.Name)
	variable := string(unicode.ToUpper(first)) + param.Name[size:]
	f := c.report(finding.LowercaseParameter, param,
		"the parameter "+param.Name+" is an atom and not a variable, so a call with any other value fails",
		"a variable begins with a capital letter: write `"+variable+"`; to match the atom, write it in quotes")
	f.fixes = func(Loader) []Fix {
		if variable == param.Name || c.mentions(proc, variable) {
			return nil
		}
		fix := respell(variable, append([]syntax.Span{param.Span}, atomsAsValues(proc.Body, param.Name)...)...)
		fix.Title = "Capitalise the parameter: `" + variable + "`"
		return []Fix{fix}
	}
}

// mentions reports whether a phrase has a declared variable of some name, whose meaning a new parameter could change.
func (c *checker) mentions(phrase syntax.Node, name string) (found bool) {
	syntax.Walk(phrase, func(n syntax.Node) bool {
		v, ok := n.(*syntax.Var)
		found = found || ok && v.Name == name && c.info.Symbol(v) != nil
		return !found
	})
	return found
}

// atomsAsValues returns where an atom stands as a variable could: not as a label, a feature or a pattern.
func atomsAsValues(body *syntax.Block, name string) (spans []syntax.Span) {
	other := map[syntax.Node]bool{}
	syntax.Walk(body, func(n syntax.Node) bool {
		if other[n] {
			return false
		}
		switch n := n.(type) {
		case *syntax.Atom:
			if n.Text() == name {
				spans = append(spans, n.Span)
			}
		case *syntax.Record:
			other[n.Label] = true
		case *syntax.Field:
			other[n.Feature] = true
		case *syntax.Binary:
			if n.Op == "." {
				other[n.Y] = true
			}
		case *syntax.Clause:
			other[n.Pattern] = true
		case *syntax.LoopFeature:
			other[n.Name] = true
		case *syntax.Proc:
			for _, param := range n.Params {
				other[param] = true
			}
		case *syntax.Class, *syntax.Functor: // their atoms name their own members
			return false
		}
		return true
	})
	return spans
}
