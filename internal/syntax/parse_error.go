package syntax

import (
	"math"
	"slices"
)

const (
	// echoTokens is how far past an error the parser must get before it reports another.
	echoTokens = 3
	// abandoned is the value of quietUntil once parsing has been given up.
	abandoned = math.MaxInt
)

// errorAt reports an error, unless it is probably the echo of an earlier one.
func (p *parser) errorAt(span Span, message, hint string) *Error {
	e := &Error{Span: span, Message: message, Hint: hint}
	echo := p.pos < p.quietUntil || p.tok.has(isSupplied) || p.tok.kind == tBad || p.previous().kind == tBad
	if !echo && len(p.errors) < 10*maxErrors {
		p.errors = append(p.errors, placedError{e, p.pos})
	}
	p.quietUntil = max(p.quietUntil, p.pos+echoTokens)
	return e
}

// expected reports that the current token is not what the grammar needs. When
// that token begins a line, the fault is that the previous line stops short.
func (p *parser) expected(what string) *Error {
	if p.pos > 0 && p.tok.has(startsLine) && p.hintForToken() == "" {
		return p.errorAt(p.span(p.previous()), "expected "+what+" after "+p.describe(p.previous()), "")
	}
	return p.expectedInstead(what)
}

// expectedInstead reports that the current token stands in the place of something else.
func (p *parser) expectedInstead(what string) *Error {
	return p.errorAt(p.span(p.tok), "expected "+what+", found "+p.describe(p.tok), p.hintForToken())
}

func (p *parser) requirePhrase(what string) {
	if !p.tok.kind.startsPhrase() {
		p.expected(what)
	}
}

func (p *parser) skipUnexpected() {
	hint := p.hintForToken()
	if hint == "" {
		hint = misplacedHints[p.tok.kind]
	}
	p.errorAt(p.span(p.tok), "unexpected "+p.describe(p.tok), hint)
	p.skipOne()
}

func (p *parser) describe(t token) string {
	const longest = 40
	switch {
	case t.kind == tEOF:
		return "the end of the text"
	case spellings[t.kind] != "":
		return t.kind.String()
	case t.kind == tString:
		return "a string"
	case t.end-t.start > longest:
		return "a long word"
	default:
		return "`" + p.text(t) + "`"
	}
}

// misplacedHints says where a token belongs, for when it is found elsewhere.
var misplacedHints = map[kind]string{
	tIn:       "`in` follows declarations, as in `local X in ... end` or `declare X in ...`",
	tElse:     "`else` belongs inside an `if` or a `case`; is there an `end` too many before it?",
	tElseIf:   "`elseif` belongs inside an `if` or a `case`, before its `else`",
	tBox:      "`[]` separates the clauses of a `case`; the empty list is `nil`",
	tOf:       "only the first clause of a `case` begins with `of`; the others begin with `[]`",
	tThen:     "`then` follows the condition of an `if` or the pattern of a clause",
	tDo:       "the only loop is `for ... do ... end`; for a while loop, write `for while:Condition do`",
	tMeth:     "a method belongs directly inside a `class`",
	tEllipsis: "`...` stands only at the end of a record, as in `point(x:X ...)`",
	tRange:    "a range stands only in a loop, as in `for I in 1..10 do`",
	tColon:    "a feature such as `key:Value` stands only in a record, with no space between its label and `(`",
}

// hintForToken recognises habits from other languages at the current token.
func (p *parser) hintForToken() string {
	before, k := p.previous(), p.tok.kind
	touches := p.pos > 0 && before.end == p.tok.start
	switch {
	case k == tSemicolon:
		return "Oz needs no semicolons: a space or a new line separates statements"
	case k == tDefault:
		return "\"less than or equal\" is written `=<`"
	case k == tUnify && touches && (before.kind == tBang || before.kind == tSlash):
		return "\"not equal\" is written `\\=`"
	case k == tUnify && touches && (before.kind == tPlus || before.kind == tMinus):
		return "a variable never changes; to update a cell C, write `C := @C + 1`"
	case k == tCompare && touches && before.kind == tUnify:
		return "\"greater than or equal\" is written `>=`"
	case k == tBar && touches && before.kind == tBar:
		return "\"or\" is written `orelse`"
	case k == tSlash && touches && before.kind == tSlash:
		return "a comment begins with `%`, and integer division is `div`"
	case k == tBox && slices.Contains([]kind{tUnify, tCompare, tBar, tOf, tAssign}, before.kind):
		return "the empty list is `nil`"
	case k == tIn && p.pos >= 2 && p.text(p.tokens[p.pos-2]) == "suchthat":
		return "list comprehensions are not part of Oz 3; write `for X in Xs collect:C do {C X} end`"
	case k >= firstKeyword && p.tok.has(isLabel):
		return k.String() + " is a keyword; as an atom it is written '" + spellings[k] + "'"
	default:
		return ""
	}
}
