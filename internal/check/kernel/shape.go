package kernel

import (
	"slices"
	"strconv"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// Shape is the outermost layer of a value: a constant, or a record's label and features.
// Labels and features are held as Oz writes them, so equal texts mean equal values.
type Shape struct {
	Label    string
	Features []string
	Int      int64
	IsInt    bool
}

// The labels of lists and tuples.
const (
	ConsLabel = "'|'"
	PairLabel = "'#'"
)

// IntShape returns the shape of an integer.
func IntShape(n int64) *Shape {
	return &Shape{Label: strings.Replace(strconv.FormatInt(n, 10), "-", "~", 1), Int: n, IsInt: true}
}

// TupleShape returns the shape of a record whose features are 1 to width.
func TupleShape(label string, width int) *Shape {
	s := &Shape{Label: label, Features: make([]string, width)}
	for i := range width {
		s.Features[i] = strconv.Itoa(i + 1)
	}
	return s
}

// Index returns the position of a feature, or -1.
func (s *Shape) Index(feature string) int { return slices.Index(s.Features, feature) }

// IsCons reports whether the shape is that of `Head|Tail`.
func (s *Shape) IsCons() bool {
	return s.Label == ConsLabel && len(s.Features) == 2 && s.Features[0] == "1" && s.Features[1] == "2"
}

// Equal reports whether values of the two shapes can be equal.
func (s *Shape) Equal(t *Shape) bool {
	return s == t || s.Label == t.Label && len(s.Features) == len(t.Features) && (slices.Equal(s.Features, t.Features) || s.Within(t))
}

// Within reports whether t has the label of s and all its features.
func (s *Shape) Within(t *Shape) bool {
	return s.Label == t.Label && !slices.ContainsFunc(s.Features, func(f string) bool { return t.Index(f) < 0 })
}

// constant returns the shape of a literal or a number, or nil.
func constant(n syntax.Node) *Shape {
	switch n := n.(type) {
	case *syntax.Atom:
		return &Shape{Label: syntax.QuoteAtom(n.Name)}
	case *syntax.Name:
		return &Shape{Label: n.Keyword}
	case *syntax.Int:
		if n.Value != nil && n.Value.IsInt64() {
			return IntShape(n.Value.Int64())
		}
	case *syntax.Float:
		if n.Value == 0 { // of either sign
			return &Shape{Label: "0.0"}
		}
		text := strings.NewReplacer("-", "~", "+", "").Replace(strconv.FormatFloat(n.Value, 'g', -1, 64))
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return &Shape{Label: text}
	}
	return nil
}

// widest is the most fields of a record that is modelled, since features are searched in turn.
const widest = 256

// recordShape returns nil unless the label and features are distinct constants.
func recordShape(n *syntax.Record) *Shape {
	label := constant(n.Label)
	features, ok := featuresOf(len(n.Fields), func(i int) syntax.Node { return n.Fields[i].Feature })
	if label == nil || !ok {
		return nil
	}
	label.Features = features
	return label
}

// featuresOf numbers the positional features, which are nil.
func featuresOf(count int, feature func(int) syntax.Node) (features []string, ok bool) {
	features = make([]string, 0, count)
	position := 0
	for i := range count {
		var name string
		if f := feature(i); f == nil {
			position++
			name = strconv.Itoa(position)
		} else if c := constant(f); c != nil {
			name = c.Label
		}
		if name == "" || i == widest || slices.Contains(features, name) {
			return nil, false
		}
		features = append(features, name)
	}
	return features, true
}
