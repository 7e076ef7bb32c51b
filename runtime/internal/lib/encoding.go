package lib

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// encoding says how a file's bytes stand for characters. By default they are
// UTF-8, and a byte that is not is read as Latin-1.
type encoding struct {
	binary bool // each byte is one character
	crlf   bool // a line ends in CR LF
}

// next decodes the first character of data. The size is 0 if there is none, or
// if more bytes could change it and the input has not ended.
func (e encoding) next(data []byte, ended bool) (char rune, size int) {
	switch {
	case len(data) == 0, !ended && e.crlf && string(data) == "\r":
		return 0, 0
	case e.crlf && bytes.HasPrefix(data, []byte("\r\n")):
		return '\n', 2
	case e.binary || data[0] < utf8.RuneSelf:
		return rune(data[0]), 1
	case !ended && !utf8.FullRune(data):
		return 0, 0
	}
	if char, size = utf8.DecodeRune(data); size == 1 {
		char = rune(data[0])
	}
	return char, size
}

// encode turns the UTF-8 of a virtual string into a file's bytes.
func (e encoding) encode(text string) []byte {
	data := []byte(text)
	if e.crlf {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	if !e.binary {
		return data
	}
	narrow := make([]byte, 0, len(data))
	for len(data) > 0 {
		char, size := encoding{}.next(data, true)
		if char <= unicode.MaxLatin1 {
			narrow = append(narrow, byte(char))
		} else {
			narrow = append(narrow, data[:size]...)
		}
		data = data[size:]
	}
	return narrow
}
