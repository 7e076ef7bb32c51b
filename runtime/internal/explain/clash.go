package explain

import (
	"fmt"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const maxEarlierBindings = 3

// clash explains a failed unification.
func (e *explainer) clash(c vm.Clash) {
	e.Message = fmt.Sprintf("%s and %s cannot be made equal", e.show(c.Left), e.show(c.Right))
	e.Hint = "`=` makes both sides equal; to test whether they are, use `==` or `case`"
	// A function binds its result for its caller, so the equation may be further out.
	for _, f := range e.frames {
		equation := equationAt(f)
		if equation == nil {
			continue
		}
		if v := variableSide(equation); v != nil {
			e.Message = fmt.Sprintf("%s is already %s, so it cannot be bound to %s", v.Name, e.show(c.Left), e.show(c.Right))
			e.Hint = "a variable is bound once and for all: use a new variable, or a cell for a value that changes"
			e.earlierBindings(f.proto.Source, v, equation)
		}
		break
	}
	if c.LeftPart != c.Left {
		e.Message += fmt.Sprintf(": they differ in %s and %s", e.show(c.LeftPart), e.show(c.RightPart))
	}
}

func walkSource(source *code.Source, visit func(syntax.Node)) {
	for _, piece := range source.Unit.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			visit(n)
			return true
		})
	}
}

// equationAt returns the equation or definition that a frame is at, or whose value it is computing.
func equationAt(f frame) (equation syntax.Node) {
	if variableSide(f.node) != nil {
		return f.node
	}
	walkSource(f.proto.Source, func(n syntax.Node) {
		if b, ok := n.(*syntax.Binary); ok && b.Op == "=" && (n == f.node || b.X == f.node || b.Y == f.node) {
			equation = b
		}
	})
	return equation
}

func variableSide(n syntax.Node) *syntax.Var {
	var sides []syntax.Node
	switch n := n.(type) {
	case *syntax.Proc:
		sides = []syntax.Node{n.Name}
	case *syntax.Binary:
		if n.Op == "=" {
			sides = []syntax.Node{n.X, n.Y}
		}
	}
	for _, side := range sides {
		if v, ok := side.(*syntax.Var); ok {
			return v
		}
	}
	return nil
}

// earlierBindings points at the other equations on a variable, one of which may have come first.
func (e *explainer) earlierBindings(source *code.Source, v *syntax.Var, failed syntax.Node) {
	symbol := source.Info.Symbol(v)
	var others []syntax.Node
	walkSource(source, func(n syntax.Node) {
		if other := variableSide(n); other != nil && n != failed && source.Info.Symbol(other) == symbol {
			others = append(others, n)
		}
	})
	note := v.Name + " may have been bound here"
	if len(others) == 1 && symbol.Kind != resolve.Parameter && symbol.Kind != resolve.Pattern {
		note = v.Name + " was first bound here"
	}
	for _, n := range others[:min(len(others), maxEarlierBindings)] {
		e.Related = append(e.Related, finding.At(n.Where(), note))
	}
	if len(others) == 0 && symbol.Decl != nil && symbol.Decl != v {
		e.Related = append(e.Related, finding.At(symbol.Decl.Span, v.Name+" is declared here"))
	}
}
