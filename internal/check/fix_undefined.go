package check

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// use is an occurrence of an undeclared name, with the phrases around it, outermost first.
type use struct {
	*syntax.Var
	within []syntax.Node
}

// undefinedFixes mends an undeclared name; definition is the phrase that u is the name of, if any.
func (c *checker) undefinedFixes(u resolve.Undefined, definition syntax.Node, load Loader) (fixes []Fix) {
	uses := c.usesLike(u.Var)
	if len(uses) == 0 {
		return nil
	}
	if definition == nil {
		if fix, ok := c.importFix(uses, load); ok {
			return []Fix{fix}
		}
	}
	if _, isEquation := definition.(*syntax.Binary); definition == nil || isEquation {
		if nearest, ok := finding.Nearest(u.Var.Name, slices.Collect(c.info.Visible(u.Scope))); ok {
			fixes = append(fixes, respell(nearest, nameSpans(inSameProcedure(uses))...))
		}
	}
	if edit, ok := declaration(inSameProcedure(uses)); ok {
		fixes = append(fixes, Fix{"Declare `" + u.Var.Name + "`", []Edit{edit}})
	}
	return fixes
}

// usesLike returns first, and then the other undeclared occurrences of its name in its piece.
func (c *checker) usesLike(first *syntax.Var) (uses []use) {
	var within []syntax.Node
	var visit func(syntax.Node)
	visit = func(n syntax.Node) {
		if v, ok := n.(*syntax.Var); ok && v.Name == first.Name && c.info.Symbol(v) == nil {
			at := len(uses)
			if v == first {
				at = 0
			}
			uses = slices.Insert(uses, at, use{v, slices.Clone(within)})
		}
		within = append(within, n)
		syntax.Children(n, visit)
		within = within[:len(within)-1]
	}
	for _, piece := range c.unit.Pieces {
		uses = nil
		if visit(piece); len(uses) > 0 && uses[0].Var == first {
			return uses
		}
	}
	return nil
}

// nameSpans leaves out the `?` that a variable may be written with.
func nameSpans(uses []use) (spans []syntax.Span) {
	for _, u := range uses {
		span := u.Span
		if at := strings.LastIndex(span.Text(), u.Name); at > 0 {
			span.Start += int32(at)
		}
		if !slices.Contains(spans, span) { // a file may be inserted twice
			spans = append(spans, span)
		}
	}
	return spans
}

// inSameProcedure keeps the uses within the named procedure or the method that holds the
// first. Two procedures that forgot to declare a name do not mean one variable.
func inSameProcedure(uses []use) []use {
	for _, n := range slices.Backward(uses[0].within) {
		proc, isProc := n.(*syntax.Proc)
		if _, isMethod := n.(*syntax.Method); isMethod || isProc && !isDollar(proc.Name) && proc.Name != syntax.Node(uses[0].Var) {
			return slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return !slices.Contains(u.within, n) })
		}
	}
	return uses
}

// declaration declares a name in the innermost place that reaches all its uses.
func declaration(uses []use) (Edit, bool) {
	common := uses[0].within
	for _, u := range uses {
		for len(u.within) < len(common) || u.within[len(common)-1] != common[len(common)-1] {
			common = common[:len(common)-1]
		}
	}
	name := uses[0].Name
	for _, n := range slices.Backward(common) {
		if functor, ok := n.(*syntax.Functor); ok && functor.Define != nil && functor.Name != syntax.Node(uses[0].Var) {
			n = functor.Define // which its exports see
		}
		switch n := n.(type) {
		case *syntax.Block:
			if len(n.Decls) > 0 {
				return before(n.Decls[0].Where(), name), true
			} else if len(n.Body) > 0 {
				return before(n.Body[0].Where(), name+" in"), true
			}
		case *syntax.Piece:
			if len(n.Decls) > 0 {
				return before(n.Decls[0].Where(), name), true
			} else if len(n.Body) > 0 {
				return before(n.Body[0].Where(), "declare "+name+" in"), true
			}
		}
	}
	return Edit{}, false
}

// importFix imports the module that a name means: one of the library's, the one that has
// the feature for which the name stands in interactive code, or a file beside this one.
func (c *checker) importFix(uses []use, load Loader) (Fix, bool) {
	section, ok := ImportSectionAt(uses[0].within)
	if !ok {
		return Fix{}, false
	}
	name, functor := uses[0].Name, section.functor
	if feature, _ := catalog.Global(name); feature != nil && catalog.FindModule(name) == nil {
		uses = slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return !slices.Contains(u.within, syntax.Node(functor)) })
		fix := respell(feature.FullName(), nameSpans(uses)...)
		isImported := func(n *syntax.Import) bool { return n.Module.Name == feature.Module }
		if !slices.ContainsFunc(section.imports, isImported) {
			fix.Title = "Import `" + feature.Module + "` and write `" + feature.FullName() + "`"
			fix.Edits = append(fix.Edits, section.Add(feature.Module))
		}
		return fix, true
	}
	path, _ := resolve.SourceFile(name, functor.File.Path)
	if catalog.FindModule(name) == nil {
		if module, _ := load(path); module == nil || module.Functor() == nil || module.File == functor.File {
			return Fix{}, false
		}
	}
	return Fix{"Import `" + name + "`", []Edit{section.Add(name)}}, true
}
