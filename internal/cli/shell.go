package cli

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"

	"github.com/oztools/oztools/internal/finding"
)

// ShellPath writes a path as an argument that can be pasted into this system's shell.
func ShellPath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	onWindows := runtime.GOOS == "windows"
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-+:", r) && (r != '\\' || !onWindows)
	}
	switch printable := finding.Printable(path); {
	case printable == path && !strings.ContainsFunc(path, special):
		return path
	case onWindows:
		return `"` + printable + `"`
	case printable == path:
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	var escaped strings.Builder
	for _, b := range []byte(path) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return "$'" + escaped.String() + "'"
}
