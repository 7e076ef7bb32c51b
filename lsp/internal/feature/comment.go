package feature

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// comments returns the comments of one of a program's files, in order.
func (d *Document) comments(u *workspace.Unit, f *syntax.File) []syntax.Span {
	if len(u.Tree.Inserted) == 0 {
		return u.Tree.Comments
	}
	comments, ok := d.commentsOf[f.Path]
	if !ok {
		elsewhere := func(c syntax.Span) bool { return c.File.Path != f.Path }
		comments = inOrder(slices.DeleteFunc(slices.Clone(u.Tree.Comments), elsewhere))
		d.commentsOf[f.Path] = comments
	}
	return comments
}

// commentBefore returns the last comment that starts before an offset.
func (d *Document) commentBefore(u *workspace.Unit, f *syntax.File, offset int32) (syntax.Span, bool) {
	comments := d.comments(u, f)
	i, _ := slices.BinarySearchFunc(comments, offset, func(c syntax.Span, at int32) int { return cmp.Compare(c.Start, at) })
	if i == 0 {
		return syntax.Span{}, false
	}
	return comments[i-1], true
}

func (d *Document) inComment(offset int32) bool {
	c, ok := d.commentBefore(d.unit, d.file, offset)
	return ok && (offset < c.End || offset == c.End && (c.Text()[0] == '%' || !strings.HasSuffix(c.Text(), "*/")))
}

// lineBefore returns the text between a span and the start of its line.
func lineBefore(s syntax.Span) string {
	text := s.File.Text[:s.Start]
	return text[strings.LastIndexAny(text, "\r\n")+1:]
}

func startsLine(s syntax.Span) bool { return strings.TrimSpace(lineBefore(s)) == "" }

// commentAbove returns the text of the comments directly above a definition.
// A `declare` may stand between, as it usually does in interactive code.
func (d *Document) commentAbove(u *workspace.Unit, definition syntax.Span) string {
	var lines []string
	for below := definition; ; {
		c, ok := d.commentBefore(u, below.File, below.Start)
		if !ok || c.End > below.Start || !adjoins(c, below) || !startsLine(c) {
			return strings.Trim(strings.Join(lines, "\n"), "\n")
		}
		lines, below = append(commentLines(c.Text()), lines...), c
	}
}

// adjoins reports whether a comment belongs to the line on which a span starts.
func adjoins(comment, below syntax.Span) bool {
	f := below.File
	switch first, last := f.LineOf(comment.End), f.LineOf(below.Start); last - first {
	case 0, 1:
		return true
	case 2:
		return strings.TrimSpace(f.Line(first+1)) == "declare"
	default:
		return false
	}
}

// commentBeside returns the text of a comment that ends the line of a span.
func (d *Document) commentBeside(u *workspace.Unit, s syntax.Span) string {
	length := strings.IndexAny(s.File.Text[s.End:], "\r\n")
	if length < 0 {
		length = len(s.File.Text[s.End:])
	}
	if c, ok := d.commentBefore(u, s.File, s.End+int32(length)); ok && c.Start >= s.End {
		return strings.Join(commentLines(c.Text()), "\n")
	}
	return ""
}

// commentLines returns a comment's lines without their markers and rules.
func commentLines(comment string) (lines []string) {
	markers := "%"
	if inside, block := strings.CutPrefix(comment, "/*"); block {
		comment, markers = strings.TrimSuffix(inside, "*/"), "*%"
	}
	for line := range strings.SplitSeq(strings.ReplaceAll(strings.ReplaceAll(comment, "\r\n", "\n"), "\r", "\n"), "\n") {
		line = strings.TrimSpace(strings.TrimLeft(strings.TrimSpace(line), markers))
		if strings.Trim(line, "%-=*") == "" {
			line = ""
		}
		lines = append(lines, line)
	}
	return lines
}
