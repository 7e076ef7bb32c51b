package feature

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// path is a chain of nodes, from a piece inwards.
type path []syntax.Node

// up returns the node n levels above the innermost, or nil.
func (p path) up(n int) syntax.Node {
	if n >= len(p) {
		return nil
	}
	return p[len(p)-1-n]
}

// innermost returns the last node of type N, or nil.
func innermost[N syntax.Node](p path) (none N) {
	for _, n := range slices.Backward(p) {
		if found, ok := n.(N); ok {
			return found
		}
	}
	return none
}

// walk calls visit with the path to each node, and enters the node if it
// returns true. The path is valid only during the call.
func walk(u *workspace.Unit, visit func(path) bool) {
	var stack path
	var enter func(syntax.Node)
	enter = func(n syntax.Node) {
		stack = append(stack, n)
		if visit(stack) {
			syntax.Children(n, enter)
		}
		stack = stack[:len(stack)-1]
	}
	for _, piece := range u.Tree.Pieces {
		enter(piece)
	}
}

// walkRange is like walk, for the nodes of the document that touch a range.
func (d *Document) walkRange(start, end int32, visit func(path)) {
	spliced := len(d.unit.Tree.Inserted) > 0 // then a span need not cover the node's children
	walk(d.unit, func(p path) bool {
		span := p.up(0).Where()
		touches := d.holds(span) && span.Start <= end && start <= span.End
		if touches {
			visit(p)
		}
		return touches || spliced
	})
}

// pathAt returns the path to the innermost node at an offset. Between two
// nodes that touch, it prefers a name, and then the later.
func (d *Document) pathAt(offset int32) path {
	var found path
	d.walkRange(offset, offset, func(p path) {
		if span := p.up(0).Where(); span.Start < span.End && (isName(p.up(0)) || !isName(found.up(0))) {
			found = append(found[:0], p...)
		}
	})
	return found
}

// pathAround returns the path to the innermost node that text typed at an
// offset would become part of.
func (d *Document) pathAround(offset int32) path {
	anchor := d.previousTokenEnd(offset)
	var found path
	d.walkRange(anchor, anchor, func(p path) {
		n := p.up(0)
		if span := n.Where(); span.Start < anchor && (anchor < span.End || isOpenEnded(n)) {
			found = append(found[:0], p...)
		}
	})
	return found
}

// isOpenEnded reports whether what follows n's last token may still belong to it.
func isOpenEnded(n syntax.Node) bool {
	var last syntax.Node
	syntax.Children(n, func(child syntax.Node) { last = child })
	closer := "end"
	switch n := n.(type) {
	case *syntax.Piece, *syntax.Block, *syntax.Clause, *syntax.Branch:
		return true
	case *syntax.Call:
		closer = "}"
	case *syntax.Record:
		closer = ")"
	case *syntax.List:
		closer = "]"
	case *syntax.Local:
		if n.Parens {
			closer = ")"
		}
	case *syntax.Proc, *syntax.If, *syntax.Case, *syntax.Thread, *syntax.Lock, *syntax.Try, *syntax.Raise,
		*syntax.Combinator, *syntax.For, *syntax.Class, *syntax.Method, *syntax.Functor:
	default:
		return last != nil && last.Where().Text() == "" // an operand is missing
	}
	// A closer that the parser supplied has no width.
	return !strings.HasSuffix(n.Where().Text(), closer) || last != nil && last.Where().End == n.Where().End
}

func isName(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Var, *syntax.Atom, *syntax.Self:
		return true
	default:
		return false
	}
}

// previousTokenEnd skips backwards over space and comments.
func (d *Document) previousTokenEnd(offset int32) int32 {
	for {
		offset = int32(len(strings.TrimRightFunc(d.file.Text[:offset], unicode.IsSpace)))
		comment, ok := d.commentBefore(d.unit, d.file, offset)
		if !ok || comment.End < offset {
			return offset
		}
		offset = comment.Start
	}
}

func isWordRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// wordBefore returns the part of a name that ends at an offset.
func (d *Document) wordBefore(offset int32) string {
	text := d.file.Text[:offset]
	return text[len(strings.TrimRightFunc(text, isWordRune)):]
}

func startsUpper(word string) bool {
	initial, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(initial)
}

// label returns the label of a record, or n itself if it is no record.
func label(n syntax.Node) syntax.Node {
	if r, ok := n.(*syntax.Record); ok {
		return r.Label
	}
	return n
}

// nameOf returns a feature, a label or a member's name as it is typed, or "".
func nameOf(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Atom:
		return syntax.QuoteAtom(n.Name)
	case *syntax.Var:
		return n.Name
	case *syntax.Escape:
		return n.Var.Name
	case *syntax.Int, *syntax.Name:
		return n.Where().Text()
	default:
		return ""
	}
}
