package feature

import (
	"cmp"
	"context"
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Symbol is an entry of an outline or of a call hierarchy.
type Symbol struct {
	syntax.Span             // the whole definition
	Selection   syntax.Span // its name, within Span
	Name        string
	Detail      string
	Container   string // the name of the symbol around it
	Kind        Kind
	Children    []*Symbol
}

func newSymbol(whole syntax.Node, selection syntax.Span, name, detail string, kind Kind) *Symbol {
	s := &Symbol{Span: whole.Where(), Selection: selection, Name: name, Detail: detail, Kind: kind}
	if !encloses(s.Span, selection) {
		s.Span = selection
	}
	return s
}

// Symbols returns the outline of the document.
func (d *Document) Symbols() []*Symbol {
	var own func([]*Symbol) []*Symbol
	own = func(symbols []*Symbol) (kept []*Symbol) {
		for _, s := range symbols {
			if !d.holds(s.Span) {
				kept = append(kept, own(s.Children)...)
				continue
			}
			entry := *s
			entry.Children = own(s.Children)
			kept = append(kept, &entry)
		}
		return inOrder(kept)
	}
	return own(outlineOf(d.unit))
}

// WorkspaceSymbols returns the symbols that match a query, best first.
func WorkspaceSymbols(ctx context.Context, snapshot *workspace.Snapshot, query string) ([]*Symbol, error) {
	const most = 200
	var found [matchCount][]*Symbol
	var search func([]*Symbol)
	search = func(symbols []*Symbol) {
		for _, s := range symbols {
			if quality, ok := match(query, s.Name); ok {
				found[quality] = append(found[quality], s)
			}
			search(s.Children)
		}
	}
	for _, u := range snapshot.Units() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		search(outlineOf(u))
	}
	var best []*Symbol
	for _, symbols := range found {
		symbols = inOrder(symbols)
		slices.SortStableFunc(symbols, func(a, b *Symbol) int { return cmp.Compare(len(a.Name), len(b.Name)) })
		best = append(best, symbols...)
	}
	return best[:min(len(best), most)], nil
}

// outlineOf returns a unit's procedures, classes and members, and the variables
// that no procedure or method encloses. The result is shared.
func outlineOf(u *workspace.Unit) []*Symbol {
	type outline []*Symbol
	return workspace.Derive(u, func(u *workspace.Unit) outline {
		root, stack := &Symbol{}, make(path, 0, 64)
		for _, piece := range u.Tree.Pieces {
			addSymbols(u, append(stack, piece), root, true)
		}
		return root.Children
	})
}

func addSymbols(u *workspace.Unit, at path, parent *Symbol, outermost bool) {
	n := at.up(0)
	s := definedSymbol(at)
	if v, ok := n.(*syntax.Var); ok && outermost {
		s = variableSymbol(u, v)
	}
	if s != nil {
		s.Container, parent.Children = parent.Name, append(parent.Children, s)
		parent = s
	}
	switch n.(type) {
	case *syntax.Proc, *syntax.Method, *syntax.For, *syntax.If, *syntax.Case, *syntax.Thread:
		outermost = false
	}
	syntax.Children(n, func(child syntax.Node) { addSymbols(u, append(at, child), parent, outermost) })
}

// definedSymbol returns the symbol for the innermost node of a path if that is a
// named procedure, class, functor or member, and otherwise nil.
func definedSymbol(at path) *Symbol {
	n := at.up(0)
	var name syntax.Node
	switch n := n.(type) {
	case *syntax.Method:
		name = n.Label
	case *syntax.Member:
		name = n.Name
	case *syntax.Proc, *syntax.Class, *syntax.Functor:
		if v, _ := resolve.Defines(n); v != nil {
			name = v
		} else if v, defined := resolve.Defines(at.up(1)); v != nil && defined == n {
			name = v
		} else if field, ok := at.up(1).(*syntax.Field); ok {
			name = field.Feature
		}
	}
	text := nameOf(name)
	if text == "" {
		return nil
	}
	whole := n
	if !encloses(n.Where(), name.Where()) {
		whole = at.up(1)
	}
	s := newSymbol(whole, name.Where(), text, "", Module)
	switch n := n.(type) {
	case *syntax.Proc:
		s.Kind, s.Detail = Procedure, procedureSignature(text, n).String()
	case *syntax.Class:
		s.Kind, s.Detail = Class, classHead(text, n)
	case *syntax.Method:
		s.Kind, s.Detail = Method, methodSignature(n).String()
	case *syntax.Member:
		if s.Kind = ObjectFeature; slices.Contains(innermost[*syntax.Class](at).Attrs, n) {
			s.Kind = Attribute
		}
	}
	return s
}

// variableSymbol returns the symbol for the declaration of a plain variable, or nil.
func variableSymbol(u *workspace.Unit, v *syntax.Var) *Symbol {
	s := u.Info.Symbol(v)
	if s == nil || s.Decl != v || s.Kind != resolve.TopLevel && s.Kind != resolve.Local {
		return nil
	}
	for _, phrase := range s.Definitions {
		switch _, defined := resolve.Defines(phrase); defined.(type) {
		case *syntax.Proc, *syntax.Class, *syntax.Functor:
			return nil
		}
	}
	return newSymbol(v, v.Span, v.Name, "", Variable)
}
