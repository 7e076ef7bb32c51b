package syntax

import (
	"fmt"
	"slices"
)

// repair balances the brackets and `end`s of text that does not parse.
//
// Counting says how many closers each piece lacks or has too many of;
// indentation says only where. So a piece that is balanced is never touched,
// however it is laid out. The tokens of src are used up.
func repair(src source) *repairer {
	r := &repairer{source: src, layout: measure(src), out: make([]token, 0, len(src.tokens)+8)}
	r.demoteKeywords()
	start := 0
	for i, t := range r.tokens {
		if t.kind.endsPiece() {
			r.piece(start, i)
			r.out = append(r.out, t)
			start = i + 1
		}
	}
	return r
}

type repairer struct {
	source
	layout
	out        []token
	errors     []placedError
	enteredGap bool // the outcome might have differed, had the gaps been read

	open    []opener
	missing [kindCount]int // for each closer, how many the piece lacks; negative for a surplus
	suspect map[int32]bool // the openers, by index, that may be the ones lacking a closer
	lastBad int            // one past the index of the latest tBad, which may have swallowed closers
}

// opener is a construct whose closer has not been seen yet.
type opener struct {
	index    int
	indented bool // a line of its current part was indented further than its own
	hasElse  bool
	elseIf   bool // its `else` is directly followed by `if`
}

// demoteKeywords turns each keyword that is used as a feature, as in `X.end` or
// `f(from:1)`, into the atom that was meant, so that it upsets no count.
func (r *repairer) demoteKeywords() {
	for i, t := range r.tokens {
		if t.kind < firstKeyword || t.kind.isFeature() || t.kind == tSelf {
			continue
		}
		selected := i > 0 && r.tokens[i-1].kind == tDot && r.tokens[i-1].end == t.start
		if selected || r.tokens[i+1].kind == tColon {
			r.report(t, Malformed, t.kind.String()+" is a keyword, so it cannot be a feature").Hint =
				"put it in quotes: '" + spellings[t.kind] + "'"
			r.tokens[i].kind = tAtom
		}
	}
}

// piece repairs tokens[start:end].
func (r *repairer) piece(start, end int) {
	r.missing = [kindCount]int{}
	var counts [kindCount]int
	for _, t := range r.tokens[start:end] {
		counts[t.kind]++
	}
	for k, closer := range closers[:kindCount] {
		if closer != tEOF {
			r.missing[closer] += counts[k]
		} else if kind(k).isCloser() {
			r.missing[k] -= counts[k]
		}
	}
	r.suspect = r.suspects(r.source, start, end)
	for i := start; i < end; i++ {
		t := r.tokens[i]
		r.enteredGap = r.enteredGap || t.has(isGap) && r.mayEnterGap()
		if isFiller(t) {
			r.noteIndent(i)
			r.out = append(r.out, t)
			continue
		}
		for len(r.open) > 0 && r.missing[r.wanted()] > 0 && r.endsBefore(i) {
			r.supply(i)
		}
		if t.kind.isCloser() {
			r.closer(i)
		} else {
			r.other(i)
		}
	}
	for len(r.open) > 0 {
		r.supply(end)
	}
}

// isFiller reports whether a token says nothing of where a construct begins or ends, as most do.
func isFiller(t token) bool {
	return !t.has(startsLine) && nestings[t.kind] == 0 && t.kind < firstKeyword && t.kind != tBox && t.kind != tBad
}

func (r *repairer) noteIndent(i int) {
	if len(r.open) > 0 {
		o := r.top()
		o.indented = o.indented || r.indent[i] > r.indent[o.index]
	}
}

func (r *repairer) top() *opener { return &r.open[len(r.open)-1] }

// wanted returns the closer of the innermost open construct.
func (r *repairer) wanted() kind { return r.tokens[r.top().index].kind.closer() }

// endsBefore reports whether the innermost construct seems to be over at token i.
func (r *repairer) endsBefore(i int) bool {
	o, t := r.top(), r.tokens[i]
	first := r.tokens[o.index]
	divides, belongs := dividerOf(t.kind, first.kind)
	switch {
	case t.kind.isCloser() && t.kind != r.wanted():
		return r.missing[t.kind] >= 0
	case divides && (!belongs || o.hasElse && t.kind != tIn):
		return true
	case !t.has(startsLine) || !r.suspect[int32(o.index)] || t.file != first.file:
		return false
	case r.isProcHead(o.index):
		return !t.kind.isCloser()
	case r.indent[i] == r.indent[o.index]:
		return !belongs && !t.kind.isCloser() && (o.indented || r.wanted() != tEnd || r.bodyOnFirstLine(o.index, i))
	default:
		return r.indent[i] < r.indent[o.index]
	}
}

func (r *repairer) isProcHead(i int) bool {
	return i > 0 && r.tokens[i].kind == tLBrace && (r.tokens[i-1].kind == tProc || r.tokens[i-1].kind == tFun)
}

// bodyOnFirstLine tells a one-line construct, from token start to before next,
// from a head whose body follows unindented.
func (r *repairer) bodyOnFirstLine(start, next int) bool {
	last := r.tokens[next-1].kind
	if divides, _ := dividerOf(last, tEOF); divides || next == start+1 {
		return false
	}
	switch r.tokens[start].kind {
	case tProc, tFun:
		return slices.IndexFunc(r.tokens[start:next-1], func(t token) bool { return t.kind == tRBrace }) >= 0
	case tClass, tFunctor, tLocal, tMeth:
		return false
	default:
		return r.line(r.tokens[start]) == r.line(r.tokens[next-1])
	}
}

// dividerOf reports whether k divides some construct into parts, as `else`
// does, and whether it divides the one that owner begins.
func dividerOf(k, owner kind) (divides, belongs bool) {
	in := func(owners ...kind) (bool, bool) { return true, slices.Contains(owners, owner) }
	switch k {
	case tIn:
		return true, owner != tLBrace && owner != tLBracket && owner != tClass
	case tThen:
		return in(tIf, tCase, tLock, tTry, tCond, tOr, tDis)
	case tOf, tElseOf, tElseIf, tElseCase:
		return in(tIf, tCase)
	case tElse:
		return in(tIf, tCase, tCond)
	case tBox:
		return in(tCase, tTry, tCond, tOr, tDis, tChoice)
	case tCatch, tFinally:
		return in(tTry)
	case tDo:
		return in(tFor)
	case tFrom:
		return in(tFor, tClass)
	case tMeth, tAttr, tFeat, tProp:
		return in(tClass)
	case tRequire, tPrepare, tImport, tExport, tDefine:
		return in(tFunctor)
	default:
		return false, false
	}
}

// other passes on a token that is no closer.
func (r *repairer) other(i int) {
	t := r.tokens[i]
	if len(r.open) > 0 {
		o := r.top()
		if _, belongs := dividerOf(t.kind, r.tokens[o.index].kind); belongs && t.kind != tMeth {
			o.indented = false
		}
		r.noteIndent(i)
		if t.kind == tElse {
			o.hasElse = true
			o.elseIf = r.tokens[i+1].kind == tIf && !r.tokens[i+1].has(startsLine)
		}
	}
	if t.kind == tBad {
		r.lastBad = i + 1
	}
	if t.kind.closer() != tEOF {
		r.open = append(r.open, opener{index: i})
	}
	r.out = append(r.out, t)
}

func (r *repairer) closer(i int) {
	t := r.tokens[i]
	switch {
	case len(r.open) > 0 && r.wanted() == t.kind && !r.isSurplusEnd(i):
		r.open = r.open[:len(r.open)-1]
		r.out = append(r.out, t)
	case len(r.open) > 0 && r.wanted() != t.kind && r.missing[t.kind] >= 0:
		r.supply(i) // the closers are crossed
		r.closer(i)
	case len(r.open) > 0 && r.wanted() != t.kind && r.missing[r.wanted()] > 0:
		first := r.tokens[r.top().index]
		r.report(t, Malformed, fmt.Sprintf("expected %s to close the %s on line %d, found %s",
			r.wanted(), first.kind, r.line(first), t.kind))
		r.missing[t.kind]++
		t.kind = r.wanted()
		r.closeTop(t)
	default:
		r.missing[t.kind]++
		if r.lastBad == 0 {
			r.report(t, Unopened, "this "+t.kind.String()+" closes nothing").Hint = "remove it, or add what it was meant to close"
		}
	}
}

// isSurplusEnd reports whether token i, though it could close the innermost
// construct, is more likely one of the `end`s that the piece has too many of.
func (r *repairer) isSurplusEnd(i int) bool {
	t, first := r.tokens[i], r.top().index
	if t.kind != tEnd || r.missing[tEnd] >= 0 {
		return false
	}
	outer := tEOF
	if len(r.open) > 1 {
		outer = r.tokens[r.open[len(r.open)-2].index].kind
	}
	after := r.tokens[i+1].kind
	_, continuesThis := dividerOf(after, r.tokens[first].kind)
	if _, continuesOuter := dividerOf(after, outer); continuesThis && !continuesOuter {
		return true
	}
	// It is indented like the construct's body, and the construct goes on after it.
	own, next := r.indent[first], r.indent[i+1]
	return r.indent[i] > own && r.tokens[i+1].has(startsLine) &&
		(next > own || next == own && (after == tEnd || continuesThis))
}

// supply closes the innermost construct before token i, and reports that the text does not.
func (r *repairer) supply(i int) {
	o, closer, last := r.top(), r.wanted(), r.out[len(r.out)-1]
	supplied := token{kind: closer, flags: isSupplied, file: last.file, start: last.end, end: last.end}
	if first := r.tokens[o.index]; r.lastBad <= o.index {
		e := r.report(first, Unclosed, fmt.Sprintf("this %s has no %s", first.kind, closer))
		e.Expected, e.Closer = r.span(supplied), spellings[closer]
		switch {
		case o.elseIf:
			e.Hint = "`else if` begins a second `if`, which needs an `end` of its own; `elseif` does not"
		case r.tokens[i].kind == tDeclare && r.indent[i] > r.indent[o.index]:
			e.Hint = "`declare` stands only at the top level; inside a construct, write `local ... in ... end`"
		default:
			e.Hint = fmt.Sprintf("add %s after line %d", closer, r.line(last))
			if closer != tEnd || !r.tokens[i].has(startsLine) {
				e.Hint = fmt.Sprintf("add %s on line %d", closer, r.line(last))
			}
		}
	}
	r.closeTop(supplied)
}

func (r *repairer) closeTop(closer token) {
	r.missing[closer.kind]--
	r.open = r.open[:len(r.open)-1]
	r.out = append(r.out, closer)
}

func (r *repairer) report(t token, cause Cause, message string) *Error {
	e := &Error{Span: r.span(t), Message: message, Cause: cause}
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, placedError{e, len(r.out)})
	}
	return e
}
