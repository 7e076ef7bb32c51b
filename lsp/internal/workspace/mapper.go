package workspace

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// Encoding is the unit in which the client counts a position's character.
type Encoding int

// The encodings. UTF16 is the protocol's default.
const (
	UTF16 Encoding = iota
	UTF8
)

const byteOrderMark = "\uFEFF"

// Mapper converts between the three ways to name a place in one text: byte offsets,
// the protocol's positions, and the lines and columns of findings. Whatever is out
// of range is moved to the nearest place that exists.
type Mapper struct {
	text     string
	encoding Encoding
	// margin is the width of a byte-order mark that the client counts and text lacks.
	margin uint32

	indexOnce  sync.Once
	lineStarts []int32
	bytewise   bool // a character is a byte, so no line needs to be scanned
}

// NewMapper returns the mapper of a text.
func NewMapper(text string, encoding Encoding) *Mapper {
	return &Mapper{text: text, encoding: encoding}
}

func (m *Mapper) lines() []int32 {
	m.indexOnce.Do(func() {
		m.lineStarts, m.bytewise = syntax.LineStarts(m.text), m.encoding == UTF8 || isASCII(m.text)
	})
	return m.lineStarts
}

func isASCII(text string) bool {
	var bits byte
	for ; len(text) >= 8; text = text[8:] {
		bits |= text[0] | text[1] | text[2] | text[3] | text[4] | text[5] | text[6] | text[7]
	}
	return bits < utf8.RuneSelf && utf8.RuneCountInString(text) == len(text)
}

// LineCount returns the number of lines, the empty one after a final line end included.
func (m *Mapper) LineCount() int { return len(m.lines()) }

// Line returns the offsets of a line, counted from 0, without its line end.
func (m *Mapper) Line(line int) (start, end int32) {
	starts := m.lines()
	line = max(line, 0)
	if line >= len(starts) {
		return int32(len(m.text)), int32(len(m.text))
	}
	start, end = starts[line], int32(len(m.text))
	if line+1 < len(starts) {
		end = starts[line+1]
	}
	return start, start + int32(len(strings.TrimRight(m.text[start:end], "\r\n")))
}

// Offset returns the byte offset of a position. One inside a character means its start.
func (m *Mapper) Offset(p protocol.Position) int32 {
	start, end := m.Line(int(p.Line))
	left := int(p.Character)
	if p.Line == 0 {
		left = max(left-int(m.margin), 0)
	}
	if m.bytewise {
		return m.characterStart(start + int32(min(left, int(end-start))))
	}
	for i, r := range m.text[start:end] {
		if left -= utf16.RuneLen(r); left < 0 {
			return start + int32(i)
		}
	}
	return end
}

// Offsets returns the byte offsets of a range, in order.
func (m *Mapper) Offsets(r protocol.Range) (start, end int32) {
	start, end = m.Offset(r.Start), m.Offset(r.End)
	return min(start, end), max(start, end)
}

func (m *Mapper) characterStart(offset int32) int32 {
	for offset > 0 && int(offset) < len(m.text) && !utf8.RuneStart(m.text[offset]) {
		offset--
	}
	return offset
}

// Position returns the position of a byte offset.
func (m *Mapper) Position(offset int32) protocol.Position {
	offset = m.characterStart(min(max(offset, 0), int32(len(m.text))))
	line, exact := slices.BinarySearch(m.lines(), offset)
	if !exact {
		line--
	}
	start, end := m.Line(line)
	p := protocol.Position{Line: uint32(line), Character: m.Width(m.text[start:min(offset, end)])}
	if line == 0 {
		p.Character += m.margin
	}
	return p
}

// Width returns the length of a part of the text, as the client counts.
func (m *Mapper) Width(part string) uint32 {
	if m.lines(); m.bytewise {
		return uint32(len(part))
	}
	width := 0
	for _, r := range part {
		width += utf16.RuneLen(r)
	}
	return uint32(width)
}

// Range returns the range between two byte offsets.
func (m *Mapper) Range(start, end int32) protocol.Range {
	return protocol.Range{Start: m.Position(start), End: m.Position(max(start, end))}
}

// PlaceOffsets returns the byte offsets of a finding's place.
func (m *Mapper) PlaceOffsets(p finding.Place) (start, end int32) {
	start = m.columnOffset(p.Line, p.Column)
	return start, max(start, m.columnOffset(p.EndLine, p.EndColumn))
}

// PlaceRange returns the range to underline for a finding's place: at most its first line.
func (m *Mapper) PlaceRange(p finding.Place) protocol.Range {
	start, end := m.PlaceOffsets(p)
	_, lineEnd := m.Line(p.Line - 1)
	return m.Range(start, min(end, lineEnd))
}

func (m *Mapper) columnOffset(line, column int) int32 {
	start, end := m.Line(line - 1)
	for i := range m.text[start:end] {
		if column--; column <= 0 {
			return start + int32(i)
		}
	}
	return end
}
