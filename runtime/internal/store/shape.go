package store

import (
	"encoding/binary"
	"math/bits"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Arity is an interned, sorted set of features that is not 1..N.
type Arity struct {
	features []Word
	slots    []int32 // open addressing: 1 + the index of a feature, or 0
	shift    uint8
}

func hashFeature(w Word) uint64 { return uint64(w) * 0x9e3779b97f4a7c15 }

func newArity(features []Word) *Arity {
	size := bits.Len(uint(2 * len(features)))
	a := &Arity{features: features, slots: make([]int32, 1<<size), shift: uint8(64 - size)}
	for i, f := range features {
		at := int(hashFeature(f) >> a.shift)
		for a.slots[at] != 0 {
			at = (at + 1) & (len(a.slots) - 1)
		}
		a.slots[at] = int32(i + 1)
	}
	return a
}

// Shape is a label with an arity. Two records have the same shape exactly when
// they have the same header, so matching a pattern is one comparison.
type Shape struct {
	Label  Word
	Width  int
	Header Word
	arity  *Arity // nil for a tuple
}

type shapeKey struct {
	label Word
	width int
	arity *Arity
}

func (y *Symbols) shape(key shapeKey) *Shape {
	return intern(&y.mu, y.shapeIDs, key, func() *Shape {
		aux := uint32(len(y.shapes.All())) << 1
		if key.arity == nil {
			aux |= 1
		}
		shape := &Shape{key.label, key.width, heap.Header(heap.KindRecord, key.width, aux), key.arity}
		y.shapes.Add(shape)
		y.count(8 * heap.WordSize)
		return shape
	})
}

// TupleShape returns the shape of label(1:_ ... width:_).
func (y *Symbols) TupleShape(label Word, width int) *Shape {
	return y.shape(shapeKey{label, width, nil})
}

// RecordShape returns the shape with the given features, which are distinct,
// sorted by CompareFeatures and in the form that Feature gives.
func (y *Symbols) RecordShape(label Word, features []Word) *Shape {
	n := len(features)
	if n == 0 || features[0] == heap.Int(1) && features[n-1] == heap.Int(n) {
		return y.TupleShape(label, n)
	}
	key := make([]byte, 0, n*heap.WordSize)
	for _, f := range features {
		key = binary.LittleEndian.AppendUint64(key, uint64(f))
	}
	arity := intern(&y.mu, y.arities, string(key), func() *Arity {
		y.count(4 * len(key)) // the key, the features and their slots
		return newArity(append([]Word(nil), features...))
	})
	return y.shape(shapeKey{label, n, arity})
}

// Relabelled returns the shape with the same features under another label.
func (y *Symbols) Relabelled(shape *Shape, label Word) *Shape {
	return y.shape(shapeKey{label, shape.Width, shape.arity})
}

// ShapeOf returns the shape of any record: a literal, a list pair or a boxed one.
func (y *Symbols) ShapeOf(record Word) *Shape {
	switch {
	case record.IsRecord():
		return y.HeaderShape(record.Header())
	case record.IsCons():
		return y.TupleShape(heap.Bar, 2)
	}
	return &Shape{Label: record} // not interned, because names are endless
}

// HeaderShape returns the shape that a record's header stands for.
func (y *Symbols) HeaderShape(header Word) *Shape { return y.shapes.At(int(header.HeaderAux() >> 1)) }

// IsTuple reports whether the features are 1..Width.
func (s *Shape) IsTuple() bool { return s.arity == nil }

// IsCons reports whether this is the shape of a list pair, which is stored unboxed.
func (s *Shape) IsCons() bool { return s.Label == heap.Bar && s.Width == 2 && s.arity == nil }

// FeatureAt returns feature i, from 0, in arity order.
func (s *Shape) FeatureAt(i int) Word {
	if s.arity == nil {
		return heap.Int(i + 1)
	}
	return s.arity.features[i]
}

// Index returns the position of a feature, or -1.
func (s *Shape) Index(feature Word) int {
	a := s.arity
	if a == nil {
		if feature.IsInt() && uint(feature.Int()-1) < uint(s.Width) {
			return feature.Int() - 1
		}
		return -1
	}
	for at := int(hashFeature(feature) >> a.shift); ; at = (at + 1) & (len(a.slots) - 1) {
		if i := int(a.slots[at]) - 1; i < 0 || a.features[i] == feature {
			return i
		}
	}
}
