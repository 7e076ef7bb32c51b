package feature

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// Fold is a run of lines, counted from 0, of which all but the first can be hidden.
type Fold struct {
	First, Last int
	Kind        FoldKind
}

// FoldKind says what a fold holds.
type FoldKind int

// The kinds of fold.
const (
	CodeFold FoldKind = iota
	CommentFold
	ImportFold
)

// Folds returns the document's folds, at most one for each first line. A line
// that begins with a closer stays in view.
func (d *Document) Folds() (folds []Fold) {
	add := func(start, end int32, kind FoldKind) {
		first, last := d.file.LineOf(start), d.file.LineOf(end)
		if kind == CodeFold && isCloser(strings.TrimSpace(lineBefore(d.span(end, end)))) {
			last--
		}
		if last > first {
			folds = append(folds, Fold{first - 1, last - 1, kind})
		}
	}
	d.walkRange(0, d.end(), func(at path) {
		switch n := at.up(0).(type) {
		case *syntax.Piece:
			if len(n.Decls) > 0 && len(d.unit.Tree.Pieces) > 1 {
				folds = append(folds, Fold{First: d.file.LineOf(n.Start) - 1, Last: d.file.LineOf(n.End) - 1})
			}
		case *syntax.If:
			if n.Else != nil && d.holds(n.Then.Span) {
				folds = append(folds, Fold{First: d.file.LineOf(n.Start) - 1, Last: d.file.LineOf(n.Then.End) - 1})
			} else {
				add(n.Start, n.End, CodeFold)
			}
		case *syntax.Clause:
			folds = append(folds, Fold{First: d.file.LineOf(n.Start) - 1, Last: d.file.LineOf(n.End) - 1})
		case *syntax.Block:
			if before := d.previousTokenEnd(n.Start); slices.Contains([]string{"else", "define", "prepare", "finally"}, d.wordBefore(before)) {
				folds = append(folds, Fold{First: d.file.LineOf(before) - 1, Last: d.file.LineOf(n.End) - 1})
			}
		case *syntax.Functor:
			add(n.Start, n.End, CodeFold)
			if last := len(n.Imports) - 1; last >= 0 && d.holds(n.Imports[0].Span) && d.holds(n.Imports[last].Span) {
				add(d.previousTokenEnd(n.Imports[0].Start), n.Imports[last].End, ImportFold)
			}
		case *syntax.Proc, *syntax.Class, *syntax.Method, *syntax.Local, *syntax.Case, *syntax.For, *syntax.Thread,
			*syntax.Lock, *syntax.Try, *syntax.Raise, *syntax.Combinator, *syntax.Record, *syntax.List, *syntax.Call:
			add(n.Where().Start, n.Where().End, CodeFold)
		}
	})
	for comments := d.comments(d.unit, d.file); len(comments) > 0; {
		n := 1
		for n < len(comments) && startsLine(comments[n-1]) && startsLine(comments[n]) &&
			d.file.LineOf(comments[n].Start) == d.file.LineOf(comments[n-1].End)+1 {
			n++
		}
		add(comments[0].Start, comments[n-1].End, CommentFold)
		comments = comments[n:]
	}
	folds = slices.DeleteFunc(folds, func(f Fold) bool { return f.Last <= f.First })
	slices.SortStableFunc(folds, func(a, b Fold) int { return cmp.Or(a.First-b.First, b.Last-a.Last) })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return a.First == b.First })
}

// isCloser reports whether text consists of nothing but closers.
func isCloser(text string) bool {
	return strings.Trim(strings.ReplaceAll(text, "end", ""), ")]} \t") == ""
}

// Selections returns ever larger spans around an offset, ending with the whole document.
func (d *Document) Selections(offset int32) []syntax.Span {
	offset = d.clamp(offset)
	spans := []syntax.Span{d.span(0, d.end())}
	narrow := func(s syntax.Span) {
		if last := spans[len(spans)-1]; d.covers(s, offset) && s != last && encloses(last, s) {
			spans = append(spans, s)
		}
	}
	for _, n := range d.pathAt(offset) {
		narrow(n.Where())
	}
	if comment, ok := d.commentBefore(d.unit, d.file, offset); ok {
		narrow(comment)
	}
	slices.Reverse(spans)
	return spans
}
