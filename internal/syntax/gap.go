package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// Gap is the body of a procedure or method, known to be correct, that [ParseAbridged] may pass
// over. It stays one wherever an edit moves it, as long as its owner is not touched.
type Gap struct {
	OwnerStart, Start, End, OwnerEnd int32
}

// Shifted returns the gap after some bytes were added before it.
func (g Gap) Shifted(by int32) Gap {
	return Gap{g.OwnerStart + by, g.Start + by, g.End + by, g.OwnerEnd + by}
}

// Gaps returns, in order, the bodies of a unit that can be left out with no effect on the rest
// of its tree, and for whose owners unneeded holds. A unit with an error or a directive has none.
func Gaps(u *Unit, unneeded func(owner Node) bool) (gaps []Gap) {
	if len(u.Errors) > 0 || len(u.Directives) > 0 {
		return nil
	}
	var quotations int // that span lines, which broken text elsewhere makes the scanner distrust
	var visit func(Node)
	visit = func(n Node) {
		before := quotations
		Children(n, visit)
		var body *Block
		switch n := n.(type) {
		case *Proc:
			body = n.Body
		case *Method:
			body = n.Body
		case *String, *Atom, *Var, *Int:
			if text := n.Where().Text(); lineEnd(text, 0) < len(text) {
				quotations++
			}
		}
		if owner := n.Where(); body != nil && quotations == before && standsApart(owner, body.Span) && unneeded(n) {
			gaps = append(gaps, Gap{owner.Start, body.Start, body.End, owner.End})
		}
	}
	for _, piece := range u.Pieces {
		visit(piece)
	}
	slices.SortFunc(gaps, func(a, b Gap) int { return cmp.Compare(a.Start, b.Start) })
	return gaps
}

// standsApart reports whether a body has no bearing on the indentation or the comments of what is
// around it, nor on where [repair] puts an `end`, which an `elsecase` can have.
func standsApart(owner, body Span) bool {
	text, breaks := owner.Text(), "\r\n"
	if strings.Contains(text, "/*") || strings.Contains(text, "elsecase") {
		return false
	}
	head := strings.TrimRight(owner.File.Text[owner.Start:body.Start], " \t")
	return !strings.ContainsAny(text, breaks) ||
		strings.ContainsAny(head[len(head)-1:], breaks) && strings.ContainsAny(owner.File.Text[body.End:owner.End], breaks)
}

// ParseAbridged gives the tree that [Parse] would, but with a [Skip] for the body in each gap,
// and without the comments there. Its errors may differ. It returns nil if the rest of the tree
// might depend on what is in a gap, or on another file.
func ParseAbridged(f *File, gaps []Gap) *Unit {
	u, certain := parse(f, Options{Whole: true, ReadFile: emptyFile}, gaps)
	if !certain || len(u.Directives) > 0 {
		return nil
	}
	return u
}

// passGaps leaves behind the gaps that begin before the cursor. It passes over one that begins there,
// unless a comment or a quotation has swallowed its owner's keyword, and returns where the next begins.
func (s *scanner) passGaps() (next int) {
	for ; len(s.gaps) > 0 && s.file == 0; s.gaps = s.gaps[1:] {
		g := s.gaps[0]
		if int(g.Start) > s.pos {
			return int(g.Start)
		}
		if int(g.Start) == s.pos && s.emittedAt(g.OwnerStart) {
			s.pos, s.pending = int(g.End), s.pending|isGap
			s.emit(tSkip, int(g.Start))
		}
	}
	return len(s.input)
}

func (s *scanner) emittedAt(offset int32) bool {
	i := len(s.tokens) - 1
	for i >= 0 && s.tokens[i].start > offset {
		i--
	}
	return i >= 0 && s.tokens[i].start == offset
}

// mayEnterGap reports whether repair might have added or dropped a closer in the gap that comes next.
func (r *repairer) mayEnterGap() bool {
	if len(r.open) == 0 || r.missing[tEnd] < 0 {
		return true
	}
	return r.suspect[int32(r.top().index)] && slices.Max(r.missing[:]) > 0
}

// bytesIn counts the bytes in gaps, which are in order and may nest.
func bytesIn(gaps []Gap) (count int) {
	var end int32
	for _, g := range gaps {
		if g.Start >= end {
			count, end = count+int(g.End-g.Start), g.End
		}
	}
	return count
}
