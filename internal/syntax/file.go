// Package syntax reads Oz source text and parses it into a tree.
//
// The parser keeps comments and exact spans, and returns a tree for any input:
// what it cannot read becomes an [Error] and, where needed, a [Bad] node.
// [MaxSize] and [MaxDepth] bound the tree, so a consumer may recurse over it.
package syntax

import (
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// File is a source text. It is safe for concurrent use.
type File struct {
	Path     string
	Text     string   // UTF-8 without a byte-order mark; line ends are as they were
	Encoding Encoding // how the text was stored

	linesBefore int // for a fragment, the lines that precede it
	indexOnce   sync.Once
	lineStarts  []int32
}

// NewFile decodes the contents of a file.
func NewFile(path string, data []byte) *File {
	text, encoding := decode(data)
	return &File{Path: path, Text: text, Encoding: encoding}
}

// NewFileAt returns a fragment of a file, whose lines count from firstLine.
func NewFileAt(path, text string, firstLine int) *File {
	f := NewFile(path, []byte(text))
	f.linesBefore = max(firstLine, 1) - 1
	return f
}

// ReadFile reads and decodes a file. Of one that is too large it reads only
// enough for [Parse] to say so.
func ReadFile(path string) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	data, err := ReadBytes(r)
	if err != nil {
		return nil, err
	}
	return NewFile(path, data), nil
}

// ReadBytes reads as much as [ReadFile] does, and leaves it undecoded.
func ReadBytes(r io.Reader) ([]byte, error) {
	const enough = 2*MaxSize + 4 // UTF-16 halves when it is decoded
	return io.ReadAll(io.LimitReader(r, enough))
}

// Position converts a byte offset to a line and a column, both counted from 1.
// Columns count code points.
func (f *File) Position(offset int32) (line, column int) {
	offset = min(max(offset, 0), int32(len(f.Text)))
	i := f.lineIndex(offset)
	return f.linesBefore + i + 1, utf8.RuneCountInString(f.Text[f.lines()[i]:offset]) + 1
}

// LineOf returns the line of a byte offset, without the cost of finding its column.
func (f *File) LineOf(offset int32) int {
	return f.linesBefore + f.lineIndex(max(offset, 0)) + 1
}

// Line returns the text of line n without its line end, or "" if there is none.
func (f *File) Line(n int) string {
	starts := f.lines()
	i := n - f.linesBefore - 1
	if i < 0 || i >= len(starts) {
		return ""
	}
	end := len(f.Text)
	if i+1 < len(starts) {
		end = int(starts[i+1])
	}
	return strings.TrimRight(f.Text[starts[i]:end], "\r\n")
}

func (f *File) lineIndex(offset int32) int {
	i, exact := slices.BinarySearch(f.lines(), offset)
	if exact {
		return i
	}
	return i - 1
}

// lines returns the offset of each line. Most files never need them.
func (f *File) lines() []int32 {
	f.indexOnce.Do(func() {
		f.lineStarts = LineStarts(f.Text)
	})
	return f.lineStarts
}

// LineStarts returns the offset of each line of a text, the empty one after a final line end included.
func LineStarts(text string) []int32 {
	if returns := strings.Count(text, "\r"); returns > 0 && returns != strings.Count(text, "\r\n") {
		text = strings.NewReplacer("\r\n", "\r\n", "\r", "\n").Replace(text)
	}
	starts := make([]int32, 1, strings.Count(text, "\n")+1)
	for at := 0; len(starts) < cap(starts); {
		at += strings.IndexByte(text[at:], '\n') + 1
		starts = append(starts, int32(at))
	}
	return starts
}

// byteAt returns text[i], or 0 past the end.
func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

// lineEnd returns the offset of the first line end at or after i.
func lineEnd(text string, i int) int {
	for i < len(text) && text[i] != '\n' && text[i] != '\r' {
		i++
	}
	return i
}
