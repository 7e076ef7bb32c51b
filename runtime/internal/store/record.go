package store

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Entry is a feature with its value.
type Entry struct{ Feature, Value Word }

// Record makes a record of the given shape from its fields in arity order.
func (s *Store) Record(shape *Shape, fields []Word) Word {
	switch {
	case shape.Width == 0:
		return shape.Label
	case shape.IsCons():
		return s.Cons(fields[0], fields[1])
	}
	r := s.NewBoxed(shape.Header)
	for i, f := range fields {
		r.Init(i, f)
	}
	return r
}

// Tuple makes label(fields...).
func (s *Store) Tuple(label Word, fields ...Word) Word {
	if len(fields) == 0 {
		return label
	}
	return s.Record(s.TupleShape(label, len(fields)), fields)
}

// Term makes a tuple whose label is an atom.
func (s *Store) Term(label string, fields ...Word) Word { return s.Tuple(s.Atom(label), fields...) }

// RecordOf makes a record from entries in any order, which it sorts. Features
// are in the form that Feature gives. Of two with one feature the later wins,
// and distinct is then false.
func (s *Store) RecordOf(label Word, entries []Entry) (record Word, distinct bool) {
	if len(entries) == 0 {
		return label, true
	}
	s.SortEntries(entries)
	features, fields := make([]Word, 0, len(entries)), make([]Word, 0, len(entries))
	for i, e := range entries {
		if i+1 == len(entries) || entries[i+1].Feature != e.Feature {
			features, fields = append(features, e.Feature), append(fields, e.Value)
		}
	}
	return s.Record(s.RecordShape(label, features), fields), len(fields) == len(entries)
}

// SortEntries puts entries in arity order, keeping the order of equal features.
func (y *Symbols) SortEntries(entries []Entry) {
	slices.SortStableFunc(entries, func(a, b Entry) int { return y.CompareFeatures(a.Feature, b.Feature) })
}

// Entries returns a record's features and fields in arity order.
func (y *Symbols) Entries(record Word) []Entry {
	shape := y.ShapeOf(record)
	entries := make([]Entry, shape.Width)
	for i := range entries {
		entries[i] = Entry{shape.FeatureAt(i), FieldAt(record, i)}
	}
	return entries
}

// Label returns the label of any record.
func (y *Symbols) Label(record Word) Word {
	switch {
	case record.IsRecord():
		return y.HeaderShape(record.Header()).Label
	case record.IsCons():
		return heap.Bar
	}
	return record
}

// Width returns the number of fields of any record.
func Width(record Word) int {
	switch {
	case record.IsRecord():
		return record.Size()
	case record.IsCons():
		return 2
	}
	return 0
}

// FieldAt returns field i, from 0, of a list pair or a boxed record.
func FieldAt(record Word, i int) Word {
	if record.IsCons() {
		return record.Addr().Plus(i).Load()
	}
	return record.Field(i)
}

// Select returns the field of any record at a feature in the form that Feature gives.
func (y *Symbols) Select(record, feature Word) (Word, bool) {
	switch {
	case record.IsRecord():
		if i := y.HeaderShape(record.Header()).Index(feature); i >= 0 {
			return record.Field(i), true
		}
	case record.IsCons():
		if feature == heap.Int(1) || feature == heap.Int(2) {
			return FieldAt(record, feature.Int()-1), true
		}
	}
	return heap.None, false
}

// IsPair reports whether w is a tuple labelled '#' that has fields.
func (y *Symbols) IsPair(w Word) bool { return TypeOf(w) == Compound && y.Label(w) == heap.Hash }

// List makes a list.
func (s *Store) List(items ...Word) Word { return s.ListOnto(items, heap.Nil) }

// ListOnto makes the list of items that ends in tail.
func (s *Store) ListOnto(items []Word, tail Word) Word {
	for _, item := range slices.Backward(items) {
		tail = s.Cons(item, tail)
	}
	return tail
}

// AppendItems appends the elements of a list to items, and returns what ended it:
// nil, an unbound variable, or something else, as a cyclic list does.
func AppendItems(items []Word, list Word) (all []Word, end Word) {
	var cycle cycleGuard
	for list = Deref(list); list.IsCons() && !cycle.revisits(list); list = Deref(list.Tail()) {
		items = append(items, list.Head())
	}
	return items, list
}

// ListLength counts the elements of a list, up to a limit or one round of a cycle, and returns what follows them.
func ListLength(list Word, limit int) (length int, end Word) {
	var cycle cycleGuard
	for list = Deref(list); list.IsCons() && length < limit && !cycle.revisits(list); list = Deref(list.Tail()) {
		length++
	}
	return length, list
}

// cycleGuard is Brent's cycle detection, for a walk along one chain.
type cycleGuard struct {
	mark  Word
	steps uint
}

func (g *cycleGuard) revisits(w Word) bool {
	if w == g.mark {
		return true
	}
	if g.steps++; g.steps&(g.steps-1) == 0 {
		g.mark = w
	}
	return false
}
