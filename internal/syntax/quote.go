package syntax

import (
	"fmt"
	"strings"
	"unicode"
)

// QuoteAtom writes an atom as it would be typed: bare if it can be, and otherwise in quotes.
func QuoteAtom(name string) string {
	if isBareAtom(name) {
		return name
	}
	var quoted strings.Builder
	quoted.WriteByte('\'')
	for _, r := range name {
		if i := strings.IndexRune("'\\\a\b\f\n\r\t\v", r); i >= 0 {
			quoted.WriteByte('\\')
			quoted.WriteByte(`'\abfnrtv`[i])
		} else if unicode.IsControl(r) {
			fmt.Fprintf(&quoted, `\%03o`, r)
		} else {
			quoted.WriteRune(r)
		}
	}
	quoted.WriteByte('\'')
	return quoted.String()
}

func isBareAtom(name string) bool {
	for i, r := range name {
		if !unicode.IsLower(r) && (i == 0 || r != '_' && !unicode.IsLetter(r) && (r < '0' || r > '9')) {
			return false
		}
	}
	return name != "" && wordKind(name) == tAtom
}
