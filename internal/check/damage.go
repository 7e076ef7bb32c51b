package check

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
)

// damage is the part of a unit where a syntax error makes the tree a guess.
// Nothing else is reported there, and the rest of the unit is checked as usual.
type damage struct {
	errors  []*syntax.Error
	phrases []syntax.Span
	total   bool
}

func assessDamage(u *syntax.Unit) damage {
	d := damage{errors: u.Errors}
	for _, e := range u.Errors {
		switch e.Cause {
		case syntax.BadInsert, syntax.TooLarge:
			d.total = true
		case syntax.Unopened:
			// The closer that is too many may be any before it in its piece.
			d.phrases = append(d.phrases, pieceBefore(u, e.Span))
		default:
			for _, piece := range u.Pieces {
				d.mark(piece, e.Span)
			}
		}
	}
	return d
}

func pieceBefore(u *syntax.Unit, at syntax.Span) syntax.Span {
	for _, piece := range slices.Backward(u.Pieces) {
		if piece.File == at.File && piece.Start <= at.Start {
			return piece.Span
		}
	}
	return syntax.Span{File: at.File, End: at.End}
}

// mark adds the outermost definition or statement that holds an error.
func (d *damage) mark(piece *syntax.Piece, at syntax.Span) {
	syntax.Walk(piece, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Piece, *syntax.Block:
			return true
		case *syntax.Functor:
			if n.Define != nil && (n.Define.File != at.File || holds(n.Define.Span, at)) {
				return true
			}
		}
		if holds(n.Where(), at) {
			d.phrases = append(d.phrases, n.Where())
		}
		return false
	})
}

func holds(outer, inner syntax.Span) bool {
	return outer.File == inner.File && outer.Start <= inner.Start && inner.Start < outer.End
}

func (d *damage) covers(s syntax.Span) bool {
	sameLine := func(e *syntax.Error) bool {
		return e.File == s.File && s.File.LineOf(e.Start) == s.File.LineOf(s.Start)
	}
	return d.total || slices.ContainsFunc(d.errors, sameLine) ||
		slices.ContainsFunc(d.phrases, func(phrase syntax.Span) bool { return holds(phrase, s) })
}
