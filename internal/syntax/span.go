package syntax

// Span is a range of bytes in a file's Text. The zero Span has no place.
type Span struct {
	File       *File
	Start, End int32
}

// Where returns the span itself, which makes any struct that embeds one a Node.
func (s Span) Where() Span { return s }

// Text returns the source text that the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}
