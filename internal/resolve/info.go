// Package resolve links every variable of a syntax tree to its declaration.
//
// It accepts any tree that the parser returns, errors and all, and reports
// nothing itself: package check turns what it could not resolve into findings.
package resolve

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/syntax"
)

// Symbol is a declared variable.
type Symbol struct {
	Name    string
	Kind    Kind
	Decl    *syntax.Var      // the occurrence that declares it; nil for a name of the library
	Module  *catalog.Module  // for a predeclared module name
	Feature *catalog.Feature // for a predeclared alias, such as Map

	// Definition is what gives the variable its value, if exactly one phrase
	// does and that is a phrase of the declaring block itself: a named Proc, Class
	// or Functor, or the right side of `=`. For an import it is the Import, or
	// the ImportFeature of an alias.
	Definition syntax.Node

	// Definitions holds every phrase that may give the variable its value,
	// wherever it stands. [Defines] takes one apart.
	Definitions []syntax.Node

	// Known is what is certain about the value once it is bound.
	Known Known

	// Uses holds the occurrences other than Decl in the unit that declares the symbol.
	Uses []*syntax.Var

	scope *Scope
}

// Kind says how a symbol is declared.
type Kind int

// The kinds of symbol.
const (
	Local         Kind = iota // before an `in`, or in a functor's `define` or `prepare`
	TopLevel                  // by `declare`
	Parameter                 // in the head of a procedure or a method
	Pattern                   // in the pattern of a `case` or a `catch`
	LoopVariable              // in an iterator of a loop
	LoopProcedure             // by a loop feature, such as `collect:C`
	PrivateName               // as an attribute, feature or method of a class
	Imported                  // by `import` or `require`
	Predeclared               // by the library
)

// Scope is a region of the program, and the symbols that it declares.
type Scope struct {
	Parent  *Scope
	Node    syntax.Node
	Symbols []*Symbol // in source order
}

// Undefined is an occurrence of a variable that nothing declares.
type Undefined struct {
	Var   *syntax.Var
	Scope *Scope // the innermost around it
}

// Info is the result of resolving a unit.
type Info struct {
	// Interactive says whether the system modules, Show and the like are in scope.
	Interactive bool
	Undefined   []Undefined

	outer       map[string]*Symbol
	occurrences occurrences
	scopes      map[syntax.Node]*Scope
	opened      []*Scope // every scope, each after its parent
}

// Symbol returns the symbol that v declares or uses, or nil if v is undefined.
func (in *Info) Symbol(v *syntax.Var) *Symbol { return in.occurrences.get(v).symbol }

// Binds reports whether v introduces a pattern variable, a parameter, a loop's
// variable or an import. A variable repeated in one pattern, parameter list or
// loop head binds only the first time; after that it is a test of equality.
func (in *Info) Binds(v *syntax.Var) bool { return in.occurrences.get(v).binds }

// Declared returns, in source order, the symbols of the Decls of a Piece or a
// Block, of the GuardDecls of a Clause, or the private names of a Class.
func (in *Info) Declared(n syntax.Node) []*Symbol {
	if s := in.scopes[n]; s != nil {
		return s.Symbols
	}
	return nil
}

// Scopes yields every scope, each after its parent. Each procedure, method, class and functor has
// at least one, so this finds them without a walk of the tree.
func (in *Info) Scopes() iter.Seq[*Scope] { return slices.Values(in.opened) }

// ScopeWithin returns the innermost scope that one of the nodes opens, or nil.
// Given the nodes around a place, that is the scope of the place.
func (in *Info) ScopeWithin(nodes []syntax.Node) *Scope {
	wanted := make(map[syntax.Node]bool, len(nodes))
	for _, n := range nodes {
		wanted[n] = true
	}
	for _, s := range slices.Backward(in.opened) {
		if wanted[s.Node] {
			return s
		}
	}
	return nil
}

// Symbols yields what each name means in a scope, innermost first and the
// library's last. It leaves out the symbols that are shadowed.
func (in *Info) Symbols(scope *Scope) iter.Seq[*Symbol] {
	return func(yield func(*Symbol) bool) {
		count := len(libraryNames()[in.Interactive])
		for s := scope; s != nil; s = s.Parent {
			count += len(s.Symbols)
		}
		seen := make(map[string]bool, count)
		offer := func(s *Symbol) bool {
			shadowed := seen[s.Name]
			seen[s.Name] = true
			return shadowed || yield(s)
		}
		for s := scope; s != nil; s = s.Parent {
			for _, symbol := range s.Symbols {
				if !offer(symbol) {
					return
				}
			}
		}
		for name := range in.Visible(nil) {
			if !offer(cmp.Or(in.outer[name], predeclared(name, in.Interactive))) {
				return
			}
		}
	}
}

// Visible yields the names that can be used in a scope, innermost first and the
// library's last. A name that is shadowed comes more than once.
func (in *Info) Visible(scope *Scope) iter.Seq[string] {
	return func(yield func(string) bool) {
		for s := scope; s != nil; s = s.Parent {
			for _, symbol := range s.Symbols {
				if !yield(symbol.Name) {
					return
				}
			}
		}
		for _, name := range slices.Concat(slices.Sorted(maps.Keys(in.outer)), libraryNames()[in.Interactive]) {
			if !yield(name) {
				return
			}
		}
	}
}
