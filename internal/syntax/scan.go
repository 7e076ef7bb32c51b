package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// scanner turns a file into tokens, carrying out its directives on the way.
type scanner struct {
	source
	cursor
	comments   []Span
	directives []*Directive
	errors     []*Error

	readFile  func(path string) (*File, error)
	defines   map[string]bool
	inserting []*File // the main file and the insertions in progress
	size      int     // of all files so far

	// distrustQuotes takes a quotation that spans lines to be unclosed if it
	// looks so. It is set only for text that is known to have an error.
	distrustQuotes  bool
	quoteSpansLines bool

	gaps       []Gap // those not yet passed
	keepHidden bool  // emit also the tokens that a conditional directive hides
}

// cursor is the scanner's state within one file.
type cursor struct {
	file       uint16
	input      string
	pos        int
	pending    tokenFlags // for the next token
	conditions []condition
}

func (s *scanner) scanUnit(f *File) {
	s.tokens = make([]token, 0, min(len(f.Text)-bytesIn(s.gaps), MaxSize)/3+1)
	s.scanFile(f)
	end := int32(len(strings.TrimRight(f.Text[:min(len(f.Text), MaxSize)], " \t\r\n")))
	s.tokens = append(s.tokens, token{kind: tEOF, flags: startsLine, start: end, end: end})
}

func (s *scanner) scanFile(f *File) {
	outer := s.cursor
	s.cursor = cursor{file: uint16(len(s.files)), input: f.Text, pending: startsLine}
	s.files = append(s.files, f)
	s.inserting = append(s.inserting, f)
	if s.size += len(f.Text); s.size > MaxSize {
		s.errorAt(0, 0, fmt.Sprintf("the program is larger than the limit of %d MB", MaxSize>>20),
			"keep large data in a file that the program reads").Cause = TooLarge
	}
	for s.pos < len(s.input) && s.size <= MaxSize {
		limit := s.passGaps()
		if s.scanPlain(limit); s.pos < limit {
			s.step()
		}
	}
	s.closeConditions()
	s.inserting = s.inserting[:len(s.inserting)-1]
	s.cursor = outer
}

// scanPlain does what step would for as long as the text is ASCII names, brackets and
// space. That is most of any file, and this loop keeps its state in registers.
func (s *scanner) scanPlain(limit int) {
	if s.skipping() {
		return
	}
	input, pos, pending, tokens := s.input, s.pos, s.pending, s.tokens
	for pos < limit {
		start, c := pos, input[pos]
		k := plainKinds[c]
		if c == ' ' {
			pos++
			continue
		}
		if c == '\n' {
			pos, pending = pos+1, startsLine
			continue
		}
		if k == tEOF {
			break
		}
		if pos++; k <= tAtom {
			for pos < len(input) && wordBytes[input[pos]] {
				pos++
			}
			if next := byteAt(input, pos); next >= utf8.RuneSelf {
				pos = start
				break
			} else if next == '(' {
				pending |= isLabel
			}
			if k == tAtom {
				k = wordKind(input[start:pos])
			}
		}
		tokens, pending = append(tokens, token{k, pending, s.file, int32(start), int32(pos)}), 0
		if byteAt(input, pos) == ' ' {
			pos++
		}
	}
	s.pos, s.pending, s.tokens = pos, pending, tokens
}

// plainKinds holds the bytes that begin a name, and those that are a token whatever follows.
var plainKinds = func() (table [256]kind) {
	for c := byte('a'); c <= 'z'; c++ {
		table[c], table[c-'a'+'A'] = tAtom, tVariable
	}
	for _, c := range "(){}]|#,$@+-*" {
		table[c] = symbolKinds[c]
	}
	return table
}()

// wordBytes holds the ASCII characters that continue a name.
var wordBytes = func() (table [256]bool) {
	for c := range byte(utf8.RuneSelf) {
		table[c] = c|0x20-'a' < 26 || isDigit(c) || c == '_'
	}
	return table
}()

// step consumes one token, comment, directive or run of space.
func (s *scanner) step() {
	start := s.pos
	switch c := s.input[start]; {
	case c == ' ' || c == '\t' || c == '\v' || c == '\f':
		s.pos++
		s.skipBlanks()
	case c == '\n' || c == '\r':
		s.pos++
		s.pending = startsLine
	case 'a' <= c && c <= 'z':
		s.pos = wordEnd(s.input, start)
		s.emitName(wordKind(s.input[start:s.pos]), start)
	case 'A' <= c && c <= 'Z':
		s.pos = wordEnd(s.input, start)
		s.emitName(tVariable, start)
	case isDigit(c), c == '~' && isDigit(s.peek(1)):
		s.number()
	case c == '"' || c == '\'' || c == '`':
		s.quotation()
	case c == '&':
		s.character()
	case c == '?':
		s.pos++
		s.pending |= isOutput
	case c == '%':
		s.pos = lineEnd(s.input, start)
		s.comments = append(s.comments, s.spanAt(start, s.pos))
	case c == '/' && s.peek(1) == '*':
		s.blockComment()
	case c == '\\' && s.peek(1) != '=':
		s.directive()
	default:
		if k, width := s.symbol(); width > 0 {
			s.pos += width
			s.emit(k, start)
		} else {
			s.unusual()
		}
	}
}

func (s *scanner) peek(ahead int) byte { return byteAt(s.input, s.pos+ahead) }

func (s *scanner) skipBlanks() {
	for s.peek(0) == ' ' || s.peek(0) == '\t' {
		s.pos++
	}
}

func (s *scanner) spanAt(start, end int) Span {
	return Span{s.files[s.file], int32(start), int32(end)}
}

func (s *scanner) emit(k kind, start int) {
	if s.keepHidden || !s.skipping() {
		s.tokens = append(s.tokens, token{k, s.pending, s.file, int32(start), int32(s.pos)})
	}
	s.pending = 0
}

// emitName emits a token that may be the label of a record.
func (s *scanner) emitName(k kind, start int) {
	if s.peek(0) == '(' {
		s.pending |= isLabel
	}
	s.emit(k, start)
}

// errorAt reports an error, unless a conditional directive hides the text.
func (s *scanner) errorAt(start, end int, message, hint string) *Error {
	e := &Error{Span: s.spanAt(start, end), Message: message, Hint: hint}
	if !s.skipping() && len(s.errors) < 10*maxErrors {
		s.errors = append(s.errors, e)
	}
	return e
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func wordEnd(text string, i int) int {
	for i < len(text) {
		c := text[i]
		if wordBytes[c] {
			i++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		r, width := utf8.DecodeRuneInString(text[i:])
		if !unicode.IsLetter(r) && !unicode.IsMark(r) {
			break
		}
		i += width
	}
	return i
}

func (s *scanner) blockComment() {
	start, depth := s.pos, 0
	for s.pos < len(s.input) {
		switch s.input[s.pos:min(s.pos+2, len(s.input))] {
		case "/*":
			depth++
			s.pos += 2
		case "*/":
			depth--
			s.pos += 2
		default:
			s.pos++
		}
		if depth == 0 {
			break
		}
	}
	s.comments = append(s.comments, s.spanAt(start, s.pos))
	if depth > 0 {
		s.errorAt(start, start+2, "this comment is never closed",
			"end it with `*/`; comments nest, so each `/*` inside needs its own").Incomplete = s.file == 0
		s.emit(tBad, start)
	}
}

// symbolKinds holds the symbols of one character.
var symbolKinds = func() (table [256]kind) {
	for k, text := range spellings {
		if len(text) == 1 {
			table[text[0]] = kind(k)
		}
	}
	return table
}()

// symbol returns the longest operator or punctuation at the cursor; its width is 0 if there is none.
func (s *scanner) symbol() (k kind, width int) {
	comparison := func(width int) (kind, int) {
		if s.peek(width) == ':' {
			width++
		}
		return tCompare, width
	}
	switch c, next := s.peek(0), s.peek(1); {
	case c == '[' && next == ']':
		return tBox, 2
	case c == '.' && next == '.' && s.peek(2) == '.':
		return tEllipsis, 3
	case c == '.' && next == '.':
		return tRange, 2
	case c == ':' && next == ':' && s.peek(2) == ':':
		return tDomain, 3
	case c == ':' && next == ':':
		return tDomain, 2
	case c == ':' && next == '=':
		return tAssign, 2
	case c == '!' && next == '!':
		return tReadOnly, 2
	case c == '<' && next == '-':
		return tArrow, 2
	case c == '<' && next == '=':
		return tDefault, 2
	case c == '=' && (next == '=' || next == ':'):
		return tCompare, 2
	case c == '=' && next == '<', c == '>' && next == '=', c == '\\' && next == '=':
		return comparison(2)
	case c == '<' || c == '>':
		return comparison(1)
	case symbolKinds[c] != tEOF:
		return symbolKinds[c], 1
	default:
		return tBad, 0
	}
}
