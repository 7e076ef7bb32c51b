package feature

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Edit replaces a span with text.
type Edit = check.Edit

// PrepareRename returns the name at an offset, or says why it cannot be renamed.
func (d *Document) PrepareRename(offset int32) (syntax.Span, error) {
	s, err := d.renamable(offset)
	if err != nil {
		return syntax.Span{}, err
	}
	return s.node.Where(), nil
}

func (d *Document) renamable(offset int32) (subject, error) {
	s, ok := d.subjectAt(offset)
	switch v, isVar := s.node.(*syntax.Var); {
	case !ok && isVar:
		return s, fmt.Errorf("%s is not declared", v.Name)
	case !ok:
		return s, errors.New("only a variable or a module's feature can be renamed")
	case len(s.origins) == 0 || isSystemImport(s.origins[0].symbol):
		return s, fmt.Errorf("%s belongs to the library", nameOf(s.node))
	case !isVar && s.origins[0].kind != Export:
		return s, fmt.Errorf("%s is an atom, which a program can pass around as data, so not all its uses can be found", nameOf(s.node))
	default:
		return s, nil
	}
}

func isSystemImport(s *resolve.Symbol) bool {
	if s == nil {
		return false
	}
	n, ok := s.Definition.(*syntax.Import)
	return ok && n.At == nil && resolve.SystemModule(n) != nil
}

// Rename returns the edits that rename the variable or the exported feature at
// an offset. It refuses if any name would come to mean something else.
func (d *Document) Rename(ctx context.Context, offset int32, name string) ([]Edit, error) {
	s, err := d.renamable(offset)
	if err != nil || name == s.node.Where().Text() {
		return nil, err
	}
	if s.origins[0].kind == Export {
		return d.renameExport(ctx, s, name)
	}
	if !isToken[*syntax.Var](name) {
		return nil, fmt.Errorf("%q is not a variable: one starts with a capital letter, followed by letters, digits or _", name)
	}
	var edits []Edit
	for _, u := range d.unitsHolding(s.origins[0].span.File) {
		d.occurrences(u, s, func(at path, _ subject) {
			if v, ok := at.up(0).(*syntax.Var); ok {
				edits = append(edits, variableEdits(v, at.up(1), name)...)
			}
		})
		unparsed, err := d.unparsedEdits(u, s.origins[0], name)
		if err != nil {
			return nil, err
		}
		edits = append(edits, unparsed...)
	}
	edits = inOrder(edits)
	checked := map[*workspace.Unit]bool{}
	for _, e := range edits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, u := range d.unitsHolding(e.File) {
			if !checked[u] {
				checked[u] = true
				if err := checkRenamed(u, edits, nameOf(s.node), name); err != nil {
					return nil, err
				}
			}
		}
	}
	return edits, nil
}

// unparsedEdits renames a variable in the text of its scope that is not in the
// tree: what an \ifdef hides, and what the parser skipped after an error.
func (d *Document) unparsedEdits(u *workspace.Unit, o origin, name string) (edits []Edit, _ error) {
	parsed := map[syntax.Span]bool{}
	walk(u, func(at path) bool {
		if v, ok := at.up(0).(*syntax.Var); ok && (v.Name == o.name || v.Name == name) {
			parsed[v.Span] = true
		}
		return true
	})
	for _, f := range filesOf(u) {
		part := *d
		part.unit, part.file = u, f
		for _, t := range part.tokens() {
			if text := t.Text(); text != o.name && text != name || parsed[t.Span] || !part.isVisible(o, t.Start) {
				continue
			} else if text == name {
				return nil, fmt.Errorf("the %s at %s would come to mean the renamed %s", name, lineName(t.Span), o.name)
			}
			edits = append(edits, Edit{Span: t.Span, NewText: name})
		}
	}
	return edits, nil
}

// isVisible reports whether a variable's name means that variable at an offset.
func (d *Document) isVisible(o origin, offset int32) bool {
	for s := range d.unit.Info.Symbols(d.scopeAt(d.pathAt(offset), offset)) {
		if s.Name == o.name {
			return s.Decl != nil && s.Decl.Span == o.span
		}
	}
	return false
}

func filesOf(u *workspace.Unit) []*syntax.File {
	return append([]*syntax.File{u.Tree.File}, u.Tree.Inserted...)
}

func lineName(s syntax.Span) string {
	return fmt.Sprintf("%s:%d", filepath.Base(s.File.Path), s.File.LineOf(s.Start))
}

// isToken reports whether text is exactly one node of type N.
func isToken[N syntax.Node](text string) bool {
	noFiles := func(string) (*syntax.File, error) { return nil, fs.ErrNotExist }
	u := syntax.Parse(&syntax.File{Text: text}, syntax.Options{ReadFile: noFiles})
	if len(u.Errors) > 0 || len(u.Pieces) != 1 || len(u.Pieces[0].Body) != 1 {
		return false
	}
	n, ok := u.Pieces[0].Body[0].(N)
	return ok && n.Where().Text() == text
}

// variableEdits renames one occurrence. Where the old name also chose an
// export's feature or an import's file, they spell that out.
func variableEdits(v *syntax.Var, parent syntax.Node, name string) []Edit {
	switch n := parent.(type) {
	case *syntax.Export:
		if n.Feature == nil {
			name = syntax.QuoteAtom(n.DefaultFeature()) + ":" + name
		}
	case *syntax.Import:
		if n.At == nil {
			end := syntax.Span{File: n.File, Start: n.End, End: n.End}
			return []Edit{{Span: v.Span, NewText: name}, {Span: end, NewText: " at " + syntax.QuoteAtom(v.Name+".ozf")}}
		}
	}
	return []Edit{{Span: v.Span, NewText: name}}
}

func (d *Document) renameExport(ctx context.Context, s subject, name string) ([]Edit, error) {
	if !isToken[*syntax.Atom](name) {
		return nil, fmt.Errorf("%q is not a feature: one starts with a small letter and is no keyword, or is in single quotes", name)
	}
	o := s.origins[0]
	export := o.node.(*syntax.Export)
	var clash bool
	walk(o.unit, func(at path) bool {
		if f, ok := at.up(0).(*syntax.Functor); ok && slices.Contains(f.Exports, export) {
			clash = len(named(d.fields(value{unit: o.unit, node: f}), name)) > 0
		}
		return true
	})
	if clash {
		return nil, fmt.Errorf("the module already exports %s", name)
	}
	var edits []Edit
	if export.Feature == nil {
		edits = append(edits, Edit{Span: export.Var.Span, NewText: name + ":" + export.Var.Text()})
	}
	for _, u := range d.allUnits(s.origins...) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if v := d.moduleAsValue(u, export); v != nil {
			return nil, fmt.Errorf("%s is passed on as a value at %s, so not all uses of its features can be found", v.Name, lineName(v.Span))
		}
		d.occurrences(u, s, func(_ path, other subject) {
			if found := other.origins[0]; found.kind == Export && placeOf(found.node.Where()) == placeOf(export.Span) {
				edits = append(edits, Edit{Span: other.node.Where(), NewText: name})
			}
		})
	}
	return inOrder(edits), nil
}

// moduleAsValue returns a use of an export's module that is not a selection, or nil.
func (d *Document) moduleAsValue(u *workspace.Unit, export *syntax.Export) (found *syntax.Var) {
	walk(u, func(at path) bool {
		v, ok := at.up(0).(*syntax.Var)
		if !ok {
			return found == nil
		}
		module := d.evaluate(u, v)
		if f, ok := module.node.(*syntax.Functor); !ok || !module.applied || !slices.Contains(f.Exports, export) {
			return false
		}
		if dot, ok := at.up(1).(*syntax.Binary); (!ok || dot.Op != ".") && u.Info.Symbol(v).Decl != v && !isWritten(at) {
			found = v
		}
		return false
	})
	return found
}

// checkRenamed resolves a program again with the edits made, and compares what
// each variable refers to. So the rules of scope stay in the resolver alone.
func checkRenamed(u *workspace.Unit, edits []Edit, oldName, newName string) error {
	files := map[string]*syntax.File{}
	for _, f := range filesOf(u) {
		files[f.Path] = applyEdits(f, edits)
	}
	unit := syntax.Parse(files[u.Tree.File.Path], syntax.Options{ReadFile: func(name string) (*syntax.File, error) {
		if f := files[name]; f != nil {
			return f, nil
		}
		return nil, fs.ErrNotExist
	}})
	variables, before := bindings(u)
	_, after := bindings(&workspace.Unit{Tree: unit, Info: resolve.Resolve(unit, resolve.Options{Interactive: u.Info.Interactive})})
	if len(before) != len(after) {
		return errors.New("the syntax errors in " + filepath.Base(u.Tree.File.Path) + " make this rename unsafe")
	}
	for i, v := range variables {
		if before[i] == after[i] {
			continue
		}
		switch where := lineName(v.Span); {
		case before[i] == i:
			return fmt.Errorf("%s would be declared twice in one scope (%s)", newName, where)
		case v.Name == newName:
			return fmt.Errorf("the %s at %s would come to mean the renamed %s", newName, where, oldName)
		case after[i] == undeclared:
			return fmt.Errorf("the %s at %s is also used by %s, which declares its own", oldName, where, filepath.Base(u.Tree.File.Path))
		default:
			return fmt.Errorf("the %s at %s would come to mean another %s", oldName, where, newName)
		}
	}
	return nil
}

// What bindings gives for a variable whose declaration is not in the program.
const (
	undeclared = -1 - iota
	predeclared
)

// bindings lists a program's variables, and for each the index of its declaration.
func bindings(u *workspace.Unit) (variables []*syntax.Var, declarations []int) {
	indices := map[*syntax.Var]int{nil: predeclared}
	walk(u, func(at path) bool {
		if v, ok := at.up(0).(*syntax.Var); ok {
			indices[v], variables = len(variables), append(variables, v)
		}
		return true
	})
	for _, v := range variables {
		index := undeclared
		if s := u.Info.Symbol(v); s != nil {
			index = indices[s.Decl]
		}
		declarations = append(declarations, index)
	}
	return variables, declarations
}

// applyEdits returns a file with those of the edits that are its own, which are in order.
func applyEdits(f *syntax.File, edits []Edit) *syntax.File {
	var text strings.Builder
	var done int32
	for _, e := range edits {
		if e.File.Path == f.Path {
			text.WriteString(f.Text[done:e.Start] + e.NewText)
			done = e.End
		}
	}
	return &syntax.File{Path: f.Path, Text: text.String() + f.Text[done:]}
}
