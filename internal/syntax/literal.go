package syntax

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// number scans an integer or a float, with its sign.
func (s *scanner) number() {
	start := s.pos
	if s.peek(0) == '~' {
		s.pos++
	}
	first := s.pos
	s.skipDigits(10)
	// X.1.2 selects twice, and 1..5 is a range: neither holds a float.
	selects := len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].kind == tDot
	if s.peek(0) == '.' && s.peek(1) != '.' && !selects {
		s.fraction(start)
		return
	}
	if s.input[first] == '0' {
		s.pos = first + 1
		switch marker, digit := s.peek(0)|0x20, digitValue(s.peek(1)); {
		case marker == 'x' && digit < 16:
			s.pos++
			s.skipDigits(16)
		case marker == 'b' && digit < 2:
			s.pos++
			s.skipDigits(2)
		default:
			s.skipDigits(8)
		}
	}
	s.emit(tInt, start)
}

func (s *scanner) fraction(start int) {
	s.pos++
	s.skipDigits(10)
	if s.peek(0)|0x20 == 'e' && (isDigit(s.peek(1)) || s.peek(1) == '~' && isDigit(s.peek(2))) {
		s.pos += 2
		s.skipDigits(10)
	}
	s.emit(tFloat, start)
}

func (s *scanner) skipDigits(base int) {
	for digitValue(s.peek(0)) < base {
		s.pos++
	}
}

// digitValue returns the value of a hexadecimal digit, or 16.
func digitValue(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case c|0x20-'a' < 6:
		return int(c|0x20-'a') + 10
	default:
		return 16
	}
}

// maxDigits bounds a literal, since the time to read one grows with the square of its length.
const maxDigits = 100_000

// setInt sets n to the value of a scanned integer, whose bases are spelt as in Go.
func setInt(n *big.Int, text string) {
	digits, negative := strings.CutPrefix(text, "~")
	if small, err := strconv.ParseInt(digits, 0, 64); err == nil {
		n.SetInt64(small)
	} else {
		n.SetString(digits, 0)
	}
	if negative {
		n.Neg(n)
	}
}

// floatValue returns the value of a scanned float. One out of range is infinite.
func floatValue(text string) float64 {
	value, _ := strconv.ParseFloat(strings.ReplaceAll(text, "~", "-"), 64)
	return value
}

// nextChar decodes the character, escape or line end that begins a non-empty text.
func nextChar(text string) (r rune, width int, ok bool) {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return '\n', 2, true
	case text[0] == '\r':
		return '\n', 1, true
	case text[0] != '\\':
		r, width = utf8.DecodeRuneInString(text)
		return r, width, true
	}
	const letters, meanings = "abfnrtv\\'\"`&", "\a\b\f\n\r\t\v\\'\"`&"
	c := byteAt(text, 1)
	if i := strings.IndexByte(letters, c); i >= 0 {
		return rune(meanings[i]), 2, true
	}
	high, low := digitValue(byteAt(text, 2)), digitValue(byteAt(text, 3))
	switch {
	case c|0x20 == 'x' && high < 16 && low < 16:
		return rune(high<<4 | low), 4, true
	case digitValue(c) < 4 && high < 8 && low < 8:
		return rune(digitValue(c)<<6 | high<<3 | low), 4, true
	default:
		return '\\', 1, false
	}
}

// unescape decodes the inside of a quotation.
func unescape(text string) string {
	if !strings.ContainsAny(text, "\\\r") {
		return text
	}
	var b strings.Builder
	for text != "" {
		r, width, _ := nextChar(text)
		b.WriteRune(r)
		text = text[width:]
	}
	return b.String()
}

func (s *scanner) character() {
	start := s.pos
	s.pos++
	if s.pos == len(s.input) {
		s.errorAt(start, s.pos, "`&` needs a character after it", "`&a` is the code of the character a")
		s.emit(tBad, start)
		return
	}
	s.skipChar()
	s.emit(tChar, start)
}

func (s *scanner) skipChar() {
	_, width, ok := nextChar(s.input[s.pos:])
	if !ok {
		s.errorAt(s.pos, s.pos+1, "this backslash begins no escape sequence",
			"write `\\\\` for a backslash; the escapes include `\\n`, `\\t`, `\\x41` and `\\101`")
	}
	s.pos += width
}

// quotation scans a string, a quoted atom or a quoted variable.
func (s *scanner) quotation() {
	start, quote := s.pos, s.peek(0)
	end := closingQuote(s.input, start+1, quote)
	spansLines := end < len(s.input) && lineEnd(s.input[:end], start) < end
	s.quoteSpansLines = s.quoteSpansLines || spansLines
	if end == len(s.input) || spansLines && s.distrustQuotes && looksOpening(s.input, end) {
		s.unclosedQuotation(end == len(s.input))
		return
	}
	for s.pos++; s.pos < end; {
		s.skipChar()
	}
	s.pos++
	switch quote {
	case '"':
		s.emit(tString, start)
	case '\'':
		s.emitName(tAtom, start)
	default:
		s.emitName(tVariable, start)
	}
}

// closingQuote returns the offset of the first unescaped quote from i on, or len(text).
func closingQuote(text string, i int, quote byte) int {
	for ; i < len(text) && text[i] != quote; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return min(i, len(text))
}

// looksOpening reports whether the quote at i, which would close a quotation
// from an earlier line, more likely begins one or is an apostrophe.
func looksOpening(text string, i int) bool {
	if wordEnd(text, i+1) > i+1 {
		return true
	}
	line, quotes := text[:lineEnd(text, i)], 0
	for j := i; j < len(line); j = closingQuote(line, j+1, text[i]) {
		quotes++
	}
	return quotes%2 == 0
}

// unclosedQuotation reports the quote at the cursor, and gives up the rest of its line.
func (s *scanner) unclosedQuotation(reachesEOF bool) {
	start, quote := s.pos, s.input[s.pos:s.pos+1]
	what := map[string]string{`"`: "string", "'": "quoted atom", "`": "quoted variable"}[quote]
	e := s.errorAt(start, start+1, "this "+what+" is never closed", "add the closing "+quote)
	e.Note = "it starts here"
	e.Incomplete = reachesEOF && s.file == 0
	s.pos = lineEnd(s.input, start)
	s.emit(tBad, start)
}
