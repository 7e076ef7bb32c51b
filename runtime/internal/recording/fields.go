package recording

import (
	"encoding/binary"

	"github.com/oztools/oztools/internal/finding"
)

// codec writes fields to out or, if it has an input, reads them. So each record's
// layout is stated once. JSON would not do, since it alters text that is not UTF-8.
type codec struct {
	out  []byte
	in   *input
	room int64 // the memory left; reading stops when it is negative
}

func (c *codec) header(h *Header) {
	text(c, &h.Program)
	list(c, &h.Args, text)
	text(c, &h.Dir)
	number(c, &h.Workers)
	number(c, &h.MaxHeap)
	c.flag(&h.Explored)
}

func (c *codec) source(path, content *string) {
	text(c, path)
	text(c, content)
}

func (c *codec) exchange(e *Exchange) {
	r, a := &e.Request, &e.Answer
	text(c, &r.Op)
	text(c, &r.Name)
	number(c, &r.Handle)
	number(c, &r.Number)
	text(c, &r.Data)
	number(c, &r.Flags)
	number(c, &r.Mode)
	number(c, &r.Whence)

	number(c, &a.Error.Errno)
	text(c, &a.Error.Text)
	number(c, &a.Handle)
	number(c, &a.Number)
	text(c, &a.Data)
	list(c, &a.Texts, text)
	text(c, &a.Kind)
	number(c, &a.Time.Unix)
	number(c, &a.Time.Offset)
	c.flag(&a.Time.Summer)
}

func (c *codec) epilogue(e *Epilogue) {
	c.flag(&e.Cut)
	number(c, &e.Status)
	list(c, &e.Findings, (*codec).finding)
	text(c, &e.Late)
}

func (c *codec) finding(f *finding.Finding) {
	text(c, &f.Kind)
	text(c, &f.Severity)
	text(c, &f.Message)
	list(c, &f.Places, (*codec).place)
	list(c, &f.Related, (*codec).place)
	text(c, &f.Hint)
}

func (c *codec) place(p *finding.Place) {
	text(c, &p.File)
	number(c, &p.Line)
	number(c, &p.Column)
	text(c, &p.Note)
	number(c, &p.EndLine)
	number(c, &p.EndColumn)
	text(c, &p.Source)
}

func (c *codec) flag(b *bool) {
	switch {
	case c.in != nil:
		*b = c.in.byte() != 0
	case *b:
		c.out = append(c.out, 1)
	default:
		c.out = append(c.out, 0)
	}
}

func number[N ~int | ~int64 | ~uint8 | ~uint32](c *codec, n *N) {
	if c.in != nil {
		*n = N(c.in.signed())
	} else {
		c.out = binary.AppendVarint(c.out, int64(*n))
	}
}

func text[T ~string | ~[]byte](c *codec, t *T) {
	if c.in != nil {
		*t = T(c.in.bytes())
	} else {
		c.out = append(binary.AppendUvarint(c.out, uint64(len(*t))), *t...)
	}
}

func list[T any](c *codec, items *[]T, item func(*codec, *T)) {
	n := len(*items)
	if c.in != nil {
		n = c.in.count()
	} else {
		c.out = binary.AppendUvarint(c.out, uint64(n))
	}
	c.room -= int64(n) * itemMemory
	if c.in != nil && n > 0 && c.room >= 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		item(c, &(*items)[i])
	}
}
