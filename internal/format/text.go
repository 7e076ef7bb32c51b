package format

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const (
	blanks     = " \t"
	lineBreaks = "\r\n"

	// tabWidth is what Emacs, which wrote most tabs in Oz code, assumes.
	tabWidth = 8
)

// line holds offsets into a text.
type line struct {
	start   int32
	content int32 // after the indentation
	end     int32 // before the line break
	next    int32 // after the line break
}

func lineAt(text string, start int32) line {
	rest := text[start:]
	length := strings.IndexAny(rest, lineBreaks)
	if length < 0 {
		length = len(rest)
	}
	l := line{start: start, end: start + int32(length)}
	l.content = l.end - int32(len(strings.TrimLeft(rest[:length], blanks)))
	l.next = l.end + 1
	if strings.HasPrefix(rest[length:], "\r\n") {
		l.next++
	}
	return l
}

// lineStart returns the start of the line that holds an offset.
func lineStart(text string, offset int32) int32 {
	before := text[:min(max(int(offset), 0), len(text))]
	if strings.HasPrefix(text[len(before):], "\n") {
		before = strings.TrimSuffix(before, "\r")
	}
	return int32(strings.LastIndexAny(before, lineBreaks) + 1)
}

// advance returns the column on screen after text that begins at column.
func advance(column int, text string) int {
	for _, r := range text {
		switch {
		case r == '\t':
			column += tabWidth - column%tabWidth
		case r < utf8.RuneSelf:
			column++
		case unicode.Is(unicode.Mn, r):
		case isWide(r):
			column += 2
		default:
			column++
		}
	}
	return column
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}
