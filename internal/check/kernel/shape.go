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

// The labels of lists, tuples and modules. A module's shape may leave out features.
const (
	ConsLabel   = "'|'"
	PairLabel   = "'#'"
	ModuleLabel = "module of a functor" // no text of an atom, so that no record has it
)

// IntShape returns the shape of an integer.
func IntShape(n int64) *Shape {
	if 0 <= n && n < int64(len(smallInts)) {
		return &smallInts[n]
	}
	return new(intShape(n))
}

func intShape(n int64) Shape {
	return Shape{Label: strings.Replace(strconv.FormatInt(n, 10), "-", "~", 1), Int: n, IsInt: true}
}

// smallInts holds the shapes of counters and characters. Like any shape, they are never changed.
var smallInts = func() (shapes [256]Shape) {
	for n := range shapes {
		shapes[n] = intShape(int64(n))
	}
	return shapes
}()

var firstPositions = strings.Fields("1 2 3 4 5 6 7 8")

// positions returns the features 1 to width.
func positions(width int) []string {
	features := slices.Clip(firstPositions[:min(width, len(firstPositions))])
	for len(features) < width {
		features = append(features, strconv.Itoa(len(features)+1))
	}
	return features
}

// TupleShape returns the shape of a record whose features are 1 to width.
func TupleShape(label string, width int) *Shape {
	return &Shape{Label: label, Features: positions(width)}
}

func (l *lowerer) pairShape(width int) *Shape {
	return l.slabs.shapes.Of(Shape{Label: PairLabel, Features: positions(width)})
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

// shapeOf returns the shape of a literal or a number, or nil.
func (l *lowerer) shapeOf(n syntax.Node) *Shape {
	switch n := n.(type) {
	case *syntax.Atom:
		return l.slabs.shapes.Of(Shape{Label: syntax.QuoteAtom(n.Name)})
	case *syntax.Name:
		return l.slabs.shapes.Of(Shape{Label: n.Keyword})
	case *syntax.Int:
		if n.Value != nil && n.Value.IsInt64() {
			return IntShape(n.Value.Int64())
		}
	case *syntax.Float:
		if n.Value == 0 { // of either sign
			return &Shape{Label: "0.0"}
		}
		text := strings.ReplaceAll(strings.ReplaceAll(strconv.FormatFloat(n.Value, 'g', -1, 64), "-", "~"), "+", "")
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
func (l *lowerer) recordShape(n *syntax.Record) *Shape {
	label := l.shapeOf(n.Label)
	features, ok := l.featuresOf(len(n.Fields), func(i int) syntax.Node { return n.Fields[i].Feature })
	if label == nil || !ok {
		return nil
	}
	return l.slabs.shapes.Of(Shape{Label: label.Label, Features: features})
}

// featuresOf numbers the positional features, which are nil.
func (l *lowerer) featuresOf(count int, feature func(int) syntax.Node) (features []string, ok bool) {
	position := 0
	for position < count && feature(position) == nil {
		position++
	}
	if position == count {
		return positions(count), count <= widest
	}
	features, position = make([]string, 0, count), 0
	for i := range count {
		var name string
		if f := feature(i); f == nil {
			position++
			name = strconv.Itoa(position)
		} else if c := l.shapeOf(f); c != nil {
			name = c.Label
		}
		if name == "" || i == widest || slices.Contains(features, name) {
			return nil, false
		}
		features = append(features, name)
	}
	return features, true
}
