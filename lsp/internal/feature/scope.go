package feature

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// scopeAt returns the scope of text at an offset, given the path around it.
func (d *Document) scopeAt(at path, offset int32) *resolve.Scope {
	var openers []syntax.Node
	for _, piece := range d.unit.Tree.Pieces {
		if len(at) == 0 && d.holds(piece.Span) && piece.Start >= offset {
			break
		}
		if openers = append(openers, piece); len(at) > 0 && at[0] == syntax.Node(piece) {
			break
		}
	}
	for i, n := range at {
		// A block's names hold from its first phrase on, so also in the space before that.
		switch n := n.(type) {
		case *syntax.Local:
			openers = append(openers, n.Block)
		case *syntax.Branch:
			openers = append(openers, n.Guard)
		case *syntax.Functor:
			if n.Prepare != nil {
				openers = append(openers, n.Prepare)
			}
			if n.Prepare == nil || !d.covers(n.Prepare.Span, offset) {
				openers = append(openers, n.Define)
			}
		case *syntax.For:
			if i+1 < len(at) && isSource(at[i+1], offset) {
				continue
			}
		}
		openers = append(openers, n)
	}
	return d.unit.Info.ScopeWithin(openers)
}

// isSource reports whether an offset is in what a loop runs over, where its variables are not yet in scope.
func isSource(n syntax.Node, offset int32) bool {
	g, ok := n.(*syntax.Generator)
	return ok && g.Source != nil && g.Source.Where().Start <= offset && offset <= g.Source.Where().End
}

func (d *Document) covers(s syntax.Span, offset int32) bool {
	return d.holds(s) && s.Start <= offset && offset <= s.End
}
