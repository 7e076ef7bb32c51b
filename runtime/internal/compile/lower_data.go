package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

func (l *lowering) atom(at syntax.Node, name string) *constant {
	return &constant{from: from{at}, word: l.Program.Symbols.Atom(name)}
}

func isConstant(t term, w Word) bool {
	c, ok := t.(*constant)
	return ok && c.word == w
}

func constants(terms []term) (words []Word, ok bool) {
	for _, t := range terms {
		c, ok := t.(*constant)
		if !ok {
			return nil, false
		}
		words = append(words, c.word)
	}
	return words, true
}

// data lowers a literal or a constructor.
func (l *lowering) data(n syntax.Node) term {
	s := l.Program.Constants
	var word Word
	switch n := n.(type) {
	case *syntax.Atom:
		word = s.Atom(n.Name)
	case *syntax.Name:
		if word = heap.Bool(n.Keyword == "true"); n.Keyword == "unit" {
			word = heap.Unit
		}
	case *syntax.Int:
		word, _ = s.Feature(s.FromBig(n.Value))
	case *syntax.Float:
		word = s.FromFloat(n.Value)
	case *syntax.String:
		word = s.String(n.Value)
	case *syntax.List:
		return l.list(n, l.expressions(n.Items))
	case *syntax.Cons:
		return l.listOnto(n, l.expressions(n.Heads), l.expression(n.Tail))
	case *syntax.Pair:
		return l.pair(n, l.expressions(n.Items)...)
	case *syntax.Record:
		if n.Open {
			return l.notOffered(n, "...")
		}
		label, features := l.expression(n.Label), l.features(n)
		fields := make([]term, len(n.Fields))
		for i, f := range n.Fields {
			fields[i] = l.expression(f.Value)
		}
		return l.record(n, label, features, fields)
	}
	return &constant{from: from{n}, word: word}
}

func (l *lowering) features(n *syntax.Record) []term {
	nodes := make([]syntax.Node, len(n.Fields))
	for i, f := range n.Fields {
		nodes[i] = f.Feature
	}
	return l.numbered(nodes)
}

// numbered lowers features, giving the absent ones their positions.
func (l *lowering) numbered(nodes []syntax.Node) []term {
	features, position := make([]term, len(nodes)), 0
	for i, n := range nodes {
		if n != nil {
			features[i] = l.expression(n)
		} else {
			position++
			features[i] = &constant{word: heap.Int(position)}
		}
	}
	return features
}

func (l *lowering) list(at syntax.Node, items []term) term {
	return l.listOnto(at, items, &constant{word: heap.Nil})
}

func (l *lowering) listOnto(at syntax.Node, heads []term, tail term) term {
	for len(heads) > 0 {
		words, ok := constants([]term{heads[len(heads)-1], tail})
		if !ok {
			return &list{from{at}, heads, tail}
		}
		heads, tail = heads[:len(heads)-1], &constant{from: from{at}, word: l.Program.Constants.Cons(words[0], words[1])}
	}
	return tail
}

func (l *lowering) pair(at syntax.Node, items ...term) term {
	return l.record(at, &constant{word: heap.Hash}, l.numbered(make([]syntax.Node, len(items))), items)
}

// shapeOf returns the shape for a constant label and distinct constant features,
// with the place of each feature in it, or else nil.
func (l *lowering) shapeOf(label term, features []term) (shape *store.Shape, places []int) {
	words, ok := constants(append([]term{label}, features...))
	if !ok || !words[0].IsLiteral() || slices.ContainsFunc(words, func(w Word) bool { return !store.Feature.Has(w) }) {
		return nil, nil
	}
	symbols := l.Program.Symbols
	sorted := slices.Compact(slices.SortedFunc(slices.Values(words[1:]), symbols.CompareFeatures))
	if len(sorted) < len(features) {
		return nil, nil
	}
	shape = symbols.RecordShape(words[0], sorted)
	for _, feature := range words[1:] {
		places = append(places, shape.Index(feature))
	}
	return shape, places
}

func inPlaces[T any](items []T, places []int) []T {
	placed := make([]T, len(items))
	for i, item := range items {
		placed[places[i]] = item
	}
	return placed
}

func (l *lowering) record(at syntax.Node, label term, features, fields []term) term {
	shape, places := l.shapeOf(label, features)
	if shape == nil {
		var entries []term
		for i, field := range fields {
			entries = append(entries, features[i], field)
		}
		return l.callLibrary(at, "Boot.record", label, l.list(at, entries))
	}
	placed := inPlaces(fields, places)
	if words, ok := constants(placed); ok {
		return &constant{from: from{at}, word: l.Program.Constants.Record(shape, words)}
	}
	if shape.IsCons() {
		return &list{from{at}, placed[:1], placed[1]}
	}
	return &record{from{at}, shape, fields, places}
}
