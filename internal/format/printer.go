package format

import (
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// maxIndent keeps the output in proportion to the input, however that nests.
const maxIndent = 400

// printer goes through a file line by line, and collects the edits.
type printer struct {
	text        string
	first, last int32 // the lines that start in this range may change
	typing      bool  // the code may be unfinished, and the cursor is on the last line

	tokens  []syntax.Token
	next    int // the first token that has not been placed
	nesting nesting
	edits   []Edit
	spaces  string

	latest   move // of the latest token
	remark   move // of the comment that ends the line above, if hasRemark
	followed int  // the first token after the current run of comments
	follower move // where that token is, and where it will be

	hasRemark bool
}

// move holds the columns of something before and after formatting.
type move struct{ from, to int }

func newPrinter(file *syntax.File, first, last int32) *printer {
	return &printer{
		text:   file.Text,
		first:  lineStart(file.Text, first),
		last:   last,
		tokens: syntax.Tokens(file),
		spaces: strings.Repeat(" ", maxIndent),
	}
}

func (p *printer) run() []Edit {
	for start := int32(0); start <= min(p.last, int32(len(p.text))); {
		l := lineAt(p.text, start)
		p.line(l)
		start = l.next
	}
	return p.edits
}

func (p *printer) line(l line) {
	old := advance(0, p.text[l.start:l.content])
	indent := move{old, old}
	if l.start >= p.first {
		if column, ok := p.indentation(l, old); ok {
			indent.to = min(max(column, 0), maxIndent)
			p.replace(l.start, l.content, p.spaces[:indent.to])
		}
	} else if p.typing && p.startsWithToken(l) {
		p.nesting.abandonOutdented(p.tokens[p.next], old)
	}
	p.place(l, indent)
	if l.start >= p.first && l.content < l.end && !p.hasCursor(l) {
		p.trim(l)
	}
}

func (p *printer) hasCursor(l line) bool { return p.typing && l.next > p.last }

func (p *printer) startsWithToken(l line) bool {
	return p.next < len(p.tokens) && p.tokens[p.next].Start == l.content
}

// covering returns the token already placed that holds the byte at an offset.
func (p *printer) covering(offset int32) (syntax.Token, bool) {
	if p.next > 0 && p.tokens[p.next-1].End > offset {
		return p.tokens[p.next-1], true
	}
	return syntax.Token{}, false
}

// indentation returns the column for a line, unless it must stay as it is.
func (p *printer) indentation(l line, old int) (column int, ok bool) {
	outer, inside := p.covering(l.start)
	switch {
	case inside && (outer.Kind != syntax.CommentToken || p.hasCursor(l)):
		return 0, false
	case l.content == l.end && p.hasCursor(l):
		return p.nesting.inner(), true
	case l.content == l.end:
		// Without its blanks, a line between a CR and an LF would vanish.
		return 0, !strings.HasSuffix(p.text[:l.start], "\r") || !strings.HasPrefix(p.text[l.end:], "\n")
	case inside:
		return old + p.latest.to - p.latest.from, p.latest.to != p.latest.from
	case !p.startsWithToken(l): // a form feed comes first
		return 0, false
	}
	switch t := p.tokens[p.next]; t.Kind {
	case syntax.DirectiveToken:
		return 0, false
	case syntax.CommentToken:
		return p.commentColumn(old), true
	default:
		return p.nesting.column(t), true
	}
}

// commentColumn indents a comment like code, unless its place shows that it
// goes on from the line above, heads the next clause, or is code that was
// commented out at the margin.
func (p *printer) commentColumn(old int) int {
	if p.hasRemark && p.remark.from == old {
		return p.remark.to
	}
	if !p.findFollower() {
		return p.nesting.inner()
	}
	indented := p.follower.from > 0 && p.follower.to > 0
	switch word := p.tokens[p.followed].Text(); {
	case old == 0 && indented:
		return 0
	case word == "meth" || isClassSection(word):
		return p.follower.to
	case old == p.follower.from && isDivider(word) && (indented || p.follower.to == 0):
		return p.follower.to
	default:
		return p.nesting.inner()
	}
}

// findFollower looks, once for a run of comments, for the code that begins a line after them.
func (p *printer) findFollower() bool {
	if p.followed <= p.next {
		p.followed, p.follower = p.next, move{-1, -1}
		for p.followed < len(p.tokens) && p.tokens[p.followed].Kind == syntax.CommentToken {
			p.followed++
		}
		if p.followed < len(p.tokens) && p.tokens[p.followed].Kind != syntax.DirectiveToken {
			t := p.tokens[p.followed]
			if before := p.text[lineStart(p.text, t.Start):t.Start]; strings.Trim(before, blanks) == "" {
				p.follower = move{advance(0, before), min(p.nesting.column(t), maxIndent)}
			}
		}
	}
	return p.follower.from >= 0
}

// place tells the nesting where each token that starts on a line now stands.
func (p *printer) place(l line, indent move) {
	at, offset, first := indent, l.content, p.next
	continues := p.hasRemark && p.remark.from == indent.from
	for ; p.next < len(p.tokens) && p.tokens[p.next].Start < l.end; p.next++ {
		t := p.tokens[p.next]
		between := p.text[offset:t.Start]
		at, offset = move{advance(at.from, between), advance(at.to, between)}, t.Start
		p.latest = at
		p.nesting.accept(t, position{column: at.to, margin: indent.to, startsLine: p.next == first})
	}
	p.hasRemark = p.next > first && p.tokens[p.next-1].Kind == syntax.CommentToken &&
		(p.next-first > 1 || continues) && at.to <= maxIndent
	p.remark = at
}

// trim removes the blanks that end a line, unless they belong to a token such as `& `.
func (p *printer) trim(l line) {
	end := l.start + int32(len(strings.TrimRight(p.text[l.start:l.end], blanks)))
	if t, ok := p.covering(end); ok && t.Kind != syntax.CommentToken && t.Kind != syntax.DirectiveToken {
		end = min(t.End, l.end)
	}
	p.replace(end, l.end, "")
}

func (p *printer) replace(start, end int32, text string) {
	if p.text[start:end] != text {
		p.edits = append(p.edits, Edit{start, end, text})
	}
}
