package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// lookalike is a character that word processors and PDFs put in place of Oz's own.
type lookalike struct {
	name  string
	meant string
	kind  kind // the token to carry on with; tEOF for none
}

var lookalikes = map[rune]lookalike{
	'\u00a0': {"no-break space", " ", tEOF},
	'\u202f': {"narrow no-break space", " ", tEOF},
	'\u2009': {"thin space", " ", tEOF},
	'\u200b': {"zero-width space", "", tEOF},
	'\u00ad': {"soft hyphen", "", tEOF},
	'\ufeff': {"byte-order mark", "", tEOF},
	'‘':      {"typographic quote", "'", tAtom},
	'’':      {"typographic quote", "'", tAtom},
	'´':      {"acute accent", "'", tAtom},
	'“':      {"typographic quote", `"`, tString},
	'”':      {"typographic quote", `"`, tString},
	'„':      {"typographic quote", `"`, tString},
	'«':      {"angle quote", `"`, tString},
	'»':      {"angle quote", `"`, tString},
	'−':      {"minus sign", "-", tMinus},
	'–':      {"en dash", "-", tMinus},
	'—':      {"em dash", "-", tMinus},
	'˜':      {"small tilde", "~", tTilde},
	'∼':      {"tilde operator", "~", tTilde},
	'×':      {"multiplication sign", "*", tStar},
	'∗':      {"asterisk operator", "*", tStar},
	'≤':      {"less-or-equal sign", "=<", tCompare},
	'≥':      {"greater-or-equal sign", ">=", tCompare},
	'≠':      {"not-equal sign", `\=`, tCompare},
	'…':      {"ellipsis", "...", tEllipsis},
}

// unusual scans what begins with no ASCII token: a name in another alphabet, or a mistake.
func (s *scanner) unusual() {
	start := s.pos
	r, width := utf8.DecodeRuneInString(s.input[start:])
	if unicode.IsLetter(r) {
		s.pos = wordEnd(s.input, start)
		if unicode.IsUpper(r) {
			s.emitName(tVariable, start)
		} else {
			s.emitName(tAtom, start)
		}
		return
	}
	s.pos += width
	l, known := lookalikes[r]
	if !known && unicode.IsSpace(r) {
		l, known = lookalike{"special space", " ", tEOF}, true
	}
	if !known {
		s.errorAt(start, s.pos, fmt.Sprintf("unexpected character %#U", r), "")
		s.emit(tBad, start)
		return
	}
	s.errorAt(start, s.pos, fmt.Sprintf("%s (%#U) is not Oz syntax", l.name, r), l.hint())
	switch l.kind {
	case tEOF:
	case tAtom, tString:
		s.skipQuoted(l.meant)
		s.emit(tBad, start)
	default:
		s.emit(l.kind, start)
	}
}

func (l lookalike) hint() string {
	const origin = "; it usually comes from text pasted from a PDF or a web page"
	switch l.meant {
	case "":
		return "delete it" + origin
	case " ":
		return "type an ordinary space in its place" + origin
	default:
		return "type `" + l.meant + "` in its place" + origin
	}
}

// skipQuoted passes the next quote on the line that is, or stands for, the given one.
func (s *scanner) skipQuoted(quote string) {
	const reach = 1000 // so that a line full of quotes costs linear time
	rest := s.input[s.pos:min(s.pos+reach, len(s.input))]
	rest = rest[:lineEnd(rest, 0)]
	i := strings.IndexFunc(rest, func(r rune) bool { return string(r) == quote || lookalikes[r].meant == quote })
	if i >= 0 {
		_, width := utf8.DecodeRuneInString(rest[i:])
		s.pos += i + width
	}
}
