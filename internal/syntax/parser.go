package syntax

import (
	"fmt"
	"slices"
)

// parser builds the tree by recursive descent.
//
// It recovers locally: a construct skips what it cannot use up to its own
// closer, which [repair] has made sure is there.
type parser struct {
	source
	pos    int
	tok    token // tokens[pos]
	pieces []*Piece

	errors     []placedError
	quietUntil int // errors before this token are taken for echoes of the last

	depth   int // of the phrase being parsed
	deepest int // the greatest depth within it so far

	stack []Node // the sequences in progress, innermost last
	nodes nodeSlabs
}

func parseTokens(src source) *parser {
	p := &parser{source: src, tok: src.tokens[0]}
	if isFunctorSection(p.tok.kind) { // a file may leave out `functor` and its `end`
		f := &Functor{Name: &Dollar{p.gap()}}
		p.functorSections(f)
		f.Span = p.spanFrom(0)
		p.pieces = append(p.pieces, &Piece{Span: f.Span, Body: []Node{f}})
	}
	for p.tok.kind != tEOF {
		p.pieces = append(p.pieces, p.piece())
	}
	return p
}

func (p *parser) piece() *Piece {
	start, piece := p.pos, &Piece{}
	if p.accept(tDeclare) {
		p.requirePhrase("a declaration")
		piece.Decls = declarations(p.topLevel(tIn))
		p.accept(tIn)
	}
	piece.Body = p.topLevel()
	piece.Span = p.spanFrom(start)
	return piece
}

// topLevel is like sequence, but has no closer to stop at.
func (p *parser) topLevel(stops ...kind) []Node {
	phrases := p.sequence(stops...)
	for p.tok.kind.isCloser() {
		p.skipUnexpected()
		phrases = append(phrases, p.sequence(stops...)...)
	}
	return phrases
}

func (p *parser) next() token {
	t := p.tok
	if t.kind != tEOF {
		p.pos++
		p.tok = p.tokens[p.pos]
	}
	return t
}

func (p *parser) peek() token { return p.tokens[min(p.pos+1, len(p.tokens)-1)] }

func (p *parser) previous() token { return p.tokens[max(p.pos-1, 0)] }

func (p *parser) accept(k kind) bool {
	if p.tok.kind != k {
		return false
	}
	p.next()
	return true
}

// expect consumes a token of kind k, or reports that it is missing.
func (p *parser) expect(k kind) bool {
	if p.accept(k) {
		return true
	}
	p.expected(k.String())
	return false
}

// close consumes the closer of the construct that begins at token start, and
// returns the construct's span.
func (p *parser) close(start int) Span {
	closer := p.tokens[start].kind.closer()
	if !p.atBoundary() {
		p.expectedInstead(closer.String())
		p.skipTo()
	}
	p.expect(closer)
	return p.spanFrom(start)
}

// atBoundary reports whether the current construct can go no further.
func (p *parser) atBoundary() bool { return p.tok.kind.isCloser() || p.tok.kind.endsPiece() }

// more reports whether there is a token before the next boundary or stop.
func (p *parser) more(stops ...kind) bool {
	return !p.atBoundary() && !slices.Contains(stops, p.tok.kind)
}

// skipTo discards text up to the next boundary or stop, passing over whole constructs.
func (p *parser) skipTo(stops ...kind) {
	for p.more(stops...) {
		p.skipOne()
	}
}

func (p *parser) skipOne() {
	for open := 0; ; {
		if k := p.next().kind; k.closer() != tEOF {
			open++
		} else if k.isCloser() {
			open--
		}
		if open <= 0 || p.tok.kind.endsPiece() {
			break
		}
	}
	p.quietUntil = max(p.quietUntil, p.pos+echoTokens)
}

// spanFrom returns the span from token start to the last token consumed. A span
// lies in one file, so it leaves out what was inserted at its end.
func (p *parser) spanFrom(start int) Span {
	first := p.tokens[start]
	for i := p.pos - 1; i >= start; i-- {
		if last := p.tokens[i]; last.file == first.file {
			return Span{p.files[first.file], first.start, max(first.start, last.end)}
		}
	}
	return p.gap()
}

// gap returns the empty span after the last token consumed.
func (p *parser) gap() Span {
	s := p.span(p.previous())
	if p.pos == 0 {
		s.End = s.Start
	}
	s.Start = s.End
	return s
}

// descend enters a level of nesting, which the caller leaves with p.depth--.
func (p *parser) descend() {
	p.depth++
	p.reach(p.depth)
}

// reach notes that the tree is this deep, and abandons the parse past the limit.
func (p *parser) reach(depth int) {
	p.deepest = max(p.deepest, depth)
	if depth <= MaxDepth || p.quietUntil == abandoned {
		return
	}
	p.errors = append(p.errors, placedError{&Error{
		Span:    p.span(p.tok),
		Message: fmt.Sprintf("this phrase is nested more than %d levels deep", MaxDepth),
		Hint:    "give some of its parts names; each operator of a chain counts as a level",
		Cause:   TooLarge,
	}, p.pos})
	p.quietUntil = abandoned
	p.tokens = append(p.tokens[:p.pos:p.pos], p.tokens[len(p.tokens)-1])
	p.tok = p.tokens[p.pos]
}

// sequence parses phrases up to a boundary or one of stops.
func (p *parser) sequence(stops ...kind) []Node {
	base := len(p.stack)
	for {
		switch {
		case p.tok.kind.startsPhrase() || p.tok.kind == tMinus:
			p.push(p.phrase())
		case p.more(stops...):
			p.skipUnexpected()
		default:
			return p.pop(base)
		}
	}
}

// block parses `Decls in Body` or `Body`, up to a boundary or one of stops.
func (p *parser) block(stops ...kind) *Block {
	start, b := p.pos, p.nodes.blocks.New()
	var buffer [8]kind
	stops = append(append(buffer[:0], stops...), tIn)
	b.Body = p.body(stops)
	for p.tok.kind == tIn {
		if b.Decls != nil {
			p.errorAt(p.span(p.tok), "this block already has an `in`",
				"declare more variables with `local ... in ... end`")
		}
		p.next()
		b.Decls = append(b.Decls, declarations(b.Body)...)
		b.Body = p.body(stops)
	}
	b.Span = p.spanFrom(start)
	return b
}

// body is a sequence that is never empty.
func (p *parser) body(stops []kind) []Node {
	if phrases := p.sequence(stops...); len(phrases) > 0 {
		return phrases
	}
	if e := p.expected("a statement or an expression"); e.Hint == "" {
		e.Hint = "to do nothing, write `skip`"
	}
	return []Node{&Bad{p.gap()}}
}

// value parses a sequence that stands for one value, such as a condition.
func (p *parser) value(stops ...kind) Node {
	start := p.pos
	return p.group(start, p.sequence(stops...))
}

// group makes one phrase of those parsed since token start.
func (p *parser) group(start int, phrases []Node) Node {
	switch len(phrases) {
	case 0:
		p.expected("an expression")
		return &Bad{p.gap()}
	case 1:
		return phrases[0]
	default:
		span := p.spanFrom(start)
		return &Local{Span: span, Block: &Block{Span: span, Body: phrases}, Parens: true}
	}
}

// declarations drops the parentheses that merely group phrases of a declaration part.
func declarations(phrases []Node) []Node {
	isGroup := func(n Node) bool {
		l, ok := n.(*Local)
		return ok && l.Parens && l.Block.Decls == nil
	}
	if !slices.ContainsFunc(phrases, isGroup) {
		return phrases
	}
	var flat []Node
	for _, n := range phrases {
		if isGroup(n) {
			flat = append(flat, declarations(n.(*Local).Block.Body)...)
		} else {
			flat = append(flat, n)
		}
	}
	return flat
}

func (p *parser) push(n Node) { p.stack = append(p.stack, n) }

// pop takes the nodes above base off the stack.
func (p *parser) pop(base int) []Node {
	nodes := p.nodes.lists.CopyOf(p.stack[base:])
	p.stack = p.stack[:base]
	return nodes
}
