package feature

import (
	"context"
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Definition returns where the name at an offset is defined, or the start of
// the file that an import or an \insert names.
func (d *Document) Definition(offset int32) (spans []syntax.Span) {
	for _, link := range d.Links() {
		if link.Start <= offset && offset <= link.End {
			return []syntax.Span{{File: link.Target}}
		}
	}
	s, _ := d.subjectAt(offset)
	for _, o := range s.origins {
		spans = append(spans, d.behindImport(o).definition())
	}
	return inOrder(spans)
}

// behindImport follows an imported variable into the file that it comes from.
func (d *Document) behindImport(o origin) origin {
	if o.symbol == nil {
		return o
	}
	switch n := o.symbol.Definition.(type) {
	case *syntax.Import:
		if m := d.module(n); m.node != nil {
			start := m.node.Where()
			start.End = start.Start
			return origin{unit: m.unit, kind: Module, name: o.name, span: start}
		}
	case *syntax.ImportFeature:
		if found := named(d.fields(d.module(importOf(o.unit, n))), nameOf(n.Feature)); len(found) > 0 {
			return found[0]
		}
	}
	return o
}

// Link is text that names a file.
type Link struct {
	syntax.Span
	Target *syntax.File
}

// Links returns the imports and inserts of the document whose files exist.
func (d *Document) Links() (links []Link) {
	for _, directive := range d.unit.Tree.Directives {
		if directive.Inserted != nil && d.holds(directive.Span) {
			span := directive.Span
			span.Start += int32(len(`\insert`))
			for span.Start < span.End && (span.Text()[0] == ' ' || span.Text()[0] == '\t') {
				span.Start++
			}
			links = append(links, Link{span, directive.Inserted})
		}
	}
	for _, n := range slices.AppendSeq(slices.Clone(d.unit.Imports()), maps.Values(linkedIn(d.unit))) {
		span := n.Module.Span
		if n.At != nil {
			span = n.At.Span
		}
		if target := d.snapshot.Imported(n); target != nil && d.holds(span) {
			links = append(links, Link{span, target.Source})
		}
	}
	return inOrder(links)
}

// Reference is an occurrence of a name.
type Reference struct {
	syntax.Span
	Declares bool
	Writes   bool // it declares, binds or assigns
}

// References returns the occurrences, in every file, of what the name at an offset refers to.
func (d *Document) References(ctx context.Context, offset int32) ([]Reference, error) {
	s, ok := d.subjectAt(offset)
	if !ok {
		return nil, nil
	}
	var found []Reference
	for _, u := range d.unitsFor(s) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		found = append(found, d.references(u, s)...)
	}
	return inOrder(found), nil
}

// Highlights returns the occurrences in the document of what the name at an offset refers to.
func (d *Document) Highlights(offset int32) []Reference {
	s, ok := d.subjectAt(offset)
	if !ok {
		return nil
	}
	return inOrder(slices.DeleteFunc(d.references(d.unit, s), func(r Reference) bool { return !d.holds(r.Span) }))
}

// unitsFor returns the units that may mention a subject.
func (d *Document) unitsFor(s subject) []*workspace.Unit {
	if len(s.origins) == 1 && s.origins[0].kind == Variable && !isExported(s.origins[0]) {
		return d.unitsHolding(s.origins[0].span.File)
	}
	return d.allUnits(s.origins...)
}

// isExported reports whether a variable may be exported. That is possible for
// any in an inserted file, since another program may insert it too.
func isExported(o origin) bool {
	f := o.unit.Tree.Functor()
	return o.span.File != o.unit.Tree.File || f != nil &&
		slices.ContainsFunc(f.Exports, func(e *syntax.Export) bool { return o.unit.Info.Symbol(e.Var) == o.symbol })
}

func (d *Document) references(u *workspace.Unit, s subject) (found []Reference) {
	d.occurrences(u, s, func(at path, other subject) {
		span := other.node.Where()
		r := Reference{Span: span, Declares: other.declares()}
		r.Writes = r.Declares || isWritten(at) || d.flowOf(u).binds(at)
		found = append(found, r)
	})
	return found
}

// occurrences visits each name of a program that refers to the same thing as s.
func (d *Document) occurrences(u *workspace.Unit, s subject, visit func(path, subject)) {
	walk(u, func(at path) bool {
		if isName(at.up(0)) {
			if other, ok := d.subject(u, at); ok && d.same(s, other) {
				visit(at, other)
			}
		}
		return true
	})
}

func (s subject) declares() bool {
	return slices.ContainsFunc(s.origins, func(o origin) bool { return o.span == s.node.Where() })
}

// isWritten reports whether the innermost node of a path is being defined or assigned to.
func isWritten(at path) bool {
	if n, ok := at.up(1).(*syntax.Binary); ok && (n.Op == ":=" || n.Op == "<-") {
		return n.X == at.up(0)
	}
	v, _ := resolve.Defines(at.up(1))
	return v != nil && at.up(0) == syntax.Node(v)
}
