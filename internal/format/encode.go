package format

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/syntax"
)

// Bytes formats the contents of a file, and keeps their encoding.
func Bytes(path string, data []byte) ([]byte, error) {
	file := syntax.NewFile(path, data)
	edits, err := Source(file)
	switch {
	case err != nil:
		return nil, err
	case len(edits) == 0:
		return data, nil
	case file.Encoding == syntax.Windows1252:
		// This is the guess for any legacy encoding, and it lacks five of the
		// 256 bytes, so the bytes are edited without being decoded.
		return []byte(Apply(string(data), inCharacters(file.Text, edits))), nil
	}
	if same, err := file.Encoding.Encode(file.Text); err != nil || !bytes.Equal(same, data) {
		return nil, fmt.Errorf("%s: some bytes are not in the encoding that its byte-order mark names; save it again as UTF-8", path)
	}
	return file.Encoding.Encode(Apply(file.Text, edits))
}

// inCharacters returns the edits with offsets that count characters.
func inCharacters(text string, edits []Edit) []Edit {
	converted := make([]Edit, len(edits))
	var offset, count int32
	for i, e := range edits {
		count += int32(utf8.RuneCountInString(text[offset:e.Start]))
		offset = e.Start
		converted[i] = Edit{count, count + e.End - e.Start, e.Text} // only ASCII is replaced
	}
	return converted
}
