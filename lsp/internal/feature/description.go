package feature

import (
	"slices"
	"strings"
)

// Description tells of a named thing.
type Description struct {
	Code string   // one line of Oz
	Text []string // paragraphs of plain text, never markup
}

func (t *Description) add(paragraph string) {
	if paragraph != "" && !slices.Contains(t.Text, paragraph) {
		t.Text = append(t.Text, paragraph)
	}
}

// String returns the description as plain text.
func (t *Description) String() string {
	return strings.TrimSpace(t.Code + "\n\n" + strings.Join(t.Text, "\n\n"))
}

// Markdown returns the description in a form that renders to its own text, so
// that a comment can bring neither a link nor an image into the editor.
func (t *Description) Markdown() string {
	var parts []string
	if t.Code != "" {
		fence := "```"
		for strings.Contains(t.Code, fence) {
			fence += "`"
		}
		parts = append(parts, fence+"oz\n"+t.Code+"\n"+fence)
	}
	for _, paragraph := range t.Text {
		parts = append(parts, strings.Join(escapeLines(paragraph), "  \n"))
	}
	return strings.Join(parts, "\n\n")
}

func escapeLines(paragraph string) (lines []string) {
	for line := range strings.SplitSeq(strings.ReplaceAll(paragraph, "\r", "\n"), "\n") {
		line = strings.TrimSpace(line)
		marker := len(line) - len(strings.TrimLeft(line, "0123456789")) // where a list or a heading would show
		var escaped strings.Builder
		for i, r := range line {
			if strings.ContainsRune("\\`*_[]<>&~|$@", r) || i == marker && strings.ContainsRune("#+-=.)", r) ||
				strings.HasPrefix(line[i:], "://") || r == '.' && strings.HasSuffix(line[:i], "www") {
				escaped.WriteByte('\\')
			}
			escaped.WriteRune(r)
		}
		lines = append(lines, escaped.String())
	}
	return lines
}
