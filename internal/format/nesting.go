package format

import (
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

const (
	step = 3

	// maxUnclosed is how many unclosed constructs a token looks past for its
	// own. The limit keeps the time linear for any text.
	maxUnclosed = 32
)

// position is where a token stands in the formatted text.
type position struct {
	column     int
	margin     int // the indentation of its line
	startsLine bool
}

// construct is an open keyword or bracket. The zero value is the top level.
type construct struct {
	opener   string
	column   int  // of its dividers and its closer
	body     int  // the column of the other lines of its current part
	margin   int  // the indentation of the line that opens it
	leading  bool // the next token, if it is on the same line, sets body
	labelled bool // it is the parenthesis of a record
	indented bool // one of its lines has begun beyond margin

	// outer is never changed, so a copy of a construct is a copy of the whole stack.
	outer *construct
}

// nesting follows the constructs that are open, token by token.
type nesting struct {
	top        construct
	previous   syntax.Token
	previousAt position
	conditions []condition
	read       int // how many of the tokens so far the parser reads
}

// condition is an open \ifdef. Each branch starts from the same nesting, and
// the text after them goes on from the one that the parser reads.
type condition struct {
	before, after construct
	read          int // at the start of the current branch
}

// inner returns the column for a line that begins with no aligned token.
func (n *nesting) inner() int {
	if n.previous.Text() == ":" { // a value is set off from its feature
		return n.top.body + step
	}
	return n.top.body
}

// column returns the column for a line that begins with t.
func (n *nesting) column(t syntax.Token) int {
	word := t.Text()
	owner, ok := n.owner(word)
	switch {
	case word == "declare":
		return 0
	case !ok:
		return n.inner()
	case word == "meth" || isClassSection(word):
		return owner.column + step
	default:
		return owner.column
	}
}

// owner returns the construct that word divides or closes. In correct code it is the innermost.
func (n *nesting) owner(word string) (construct, bool) {
	if !isAligned(word) {
		return construct{}, false
	}
	c := &n.top
	for range maxUnclosed {
		if c.owns(word) {
			return *c, true
		}
		if c = c.outer; c == nil {
			break
		}
	}
	return construct{}, false
}

func (c *construct) owns(word string) bool {
	switch {
	case isCloser(word):
		return closerOf(c.opener) == word
	case word == "from" && c.opener == "for":
		return true
	case word == "meth" || isClassSection(word):
		return c.opener == "class"
	case word == "in":
		return c.opener != "{" && c.opener != "["
	default:
		return closerOf(c.opener) == "end"
	}
}

// accept takes the next token into account.
func (n *nesting) accept(t syntax.Token, at position) {
	switch t.Kind {
	case syntax.CommentToken:
		if n.top.leading && n.previous.End == t.Start && n.previous.Kind == syntax.PunctuationToken {
			n.top.body, n.top.leading = at.column, false // it heads the fields, as in `f(% note`
		}
		return
	case syntax.DirectiveToken:
		n.directive(t)
		return
	}
	if n.top.leading && !at.startsLine {
		n.top.body = at.column
	}
	if n.top.leading && at.startsLine && n.top.labelled {
		n.top.column = n.top.body - step // the fields hang under the label, and so does the `)`
	}
	n.top.leading = false
	n.top.indented = n.top.indented || at.startsLine && at.column > n.top.margin

	word := t.Text()
	owner, owned := n.owner(word)
	switch {
	case word == "declare":
		n.top = construct{}
	case owned && isCloser(word):
		n.top = *owner.outer
	case owned:
		n.top = owner
		n.divide(word, at)
	}
	if closerOf(word) != "" {
		n.open(t, at)
	}
	n.previous, n.previousAt = t, at
	if !t.Inactive {
		n.read++
	}
}

func (n *nesting) open(t syntax.Token, at position) {
	outer, word := n.top, t.Text()
	c := construct{opener: word, column: at.column, body: at.column + step, margin: at.margin, outer: &outer}
	switch {
	case closerOf(word) == "end":
		c.leading = leadsList(word)
	case word == "(" && n.previous.Label && n.previous.End == t.Start:
		c.body, c.leading, c.labelled = n.previousAt.column+step, true, true
	default:
		c.body, c.leading = at.column+1, true
	}
	n.top = c
}

func (n *nesting) divide(word string, at position) {
	c := &n.top
	switch {
	case c.outer == nil || c.opener == "for" && (word == "in" || word == "from"):
	case c.opener == "(":
		c.body = c.column + 1
	case isClassSection(word):
		c.body, c.leading = c.column+2*step, at.startsLine
	default:
		c.body, c.leading = c.column+step, leadsList(word) && at.startsLine
	}
}

func (n *nesting) directive(t syntax.Token) {
	text, last := t.Text(), len(n.conditions)-1
	switch {
	case strings.HasPrefix(text, `\if`):
		n.conditions = append(n.conditions, condition{before: n.top, after: n.top, read: n.read})
	case last >= 0 && (text == `\else` || text == `\endif`):
		c := &n.conditions[last]
		if n.read > c.read {
			c.after, c.read = n.top, n.read
		}
		n.top = c.before
		if text == `\endif` {
			n.top, n.conditions = c.after, n.conditions[:last]
		}
	}
}

// abandonOutdented closes the constructs that a line beginning with t at a
// column has evidently left, so that a missing `end` does not shift all below it.
func (n *nesting) abandonOutdented(t syntax.Token, column int) {
	if t.Kind == syntax.CommentToken || t.Kind == syntax.DirectiveToken {
		return
	}
	if isAligned(t.Text()) {
		column++ // it may line up with its own construct
	}
	for n.top.outer != nil && column <= n.top.margin && (n.top.indented || closerOf(n.top.opener) != "end") {
		n.top = *n.top.outer
	}
}
