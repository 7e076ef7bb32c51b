package syntax

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Encoding is the form in which a file's text is stored.
type Encoding int

// The encodings of source files. UTF-16 is recognised by its byte-order mark,
// and whatever else is not valid UTF-8 is taken for Windows-1252.
const (
	UTF8 Encoding = iota
	UTF8BOM
	UTF16LE
	UTF16BE
	Windows1252
)

// Encode returns text as a file in this encoding holds it. It fails if the
// encoding lacks one of the characters.
func (e Encoding) Encode(text string) ([]byte, error) {
	return e.codec().NewEncoder().Bytes([]byte(text))
}

func (e Encoding) codec() encoding.Encoding {
	switch e {
	case UTF8BOM:
		return unicode.UTF8BOM
	case UTF16LE:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case UTF16BE:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case Windows1252:
		return charmap.Windows1252
	default:
		return unicode.UTF8
	}
}

func decode(data []byte) (string, Encoding) {
	e := Windows1252
	switch {
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		e = UTF8BOM
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		e = UTF16LE
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		e = UTF16BE
	case utf8.Valid(data):
		return string(data), UTF8
	}
	text, err := e.codec().NewDecoder().Bytes(data)
	if err != nil {
		return strings.ToValidUTF8(string(data), string(utf8.RuneError)), UTF8
	}
	return string(text), e
}
