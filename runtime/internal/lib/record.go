package lib

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineRecord() {
	r.typeTest("Record.is", store.Record)
	r.fun("Record.label", func(c *vm.Call) Word { return c.Label(c.Args[0]) }, store.Record)
	r.fun("Record.width", func(c *vm.Call) Word { return heap.Int(store.Width(c.Args[0])) }, store.Record)
	r.fun("Record.arity", func(c *vm.Call) Word {
		shape := c.ShapeOf(c.Args[0])
		return listOf(c, shape.Width, shape.FeatureAt)
	}, store.Record)
	r.fun("Record.toList", func(c *vm.Call) Word {
		return listOf(c, store.Width(c.Args[0]), func(i int) Word { return store.FieldAt(c.Args[0], i) })
	}, store.Record)
	r.fun("Record.toListInd", func(c *vm.Call) Word { return pairList(c, c.Entries(c.Args[0])) }, store.Record)
	r.fun("Record.toDictionary", func(c *vm.Call) Word { return dictionaryOf(c, c.Entries(c.Args[0])) }, store.Record)
	r.fun("Record.waitOr", recordWaitOr, store.Record)

	r.fun("Record.make", recordMake, store.Literal, store.List)
	r.fun("Record.clone", func(c *vm.Call) Word { return unboundRecord(c, c.ShapeOf(c.Args[0])) }, store.Record)

	r.fun("Record.adjoin", func(c *vm.Call) Word {
		return adjoin(c, c.Label(c.Args[1]), c.Args[0], c.Entries(c.Args[1]))
	}, store.Record, store.Record)
	r.fun("Record.adjoinAt", func(c *vm.Call) Word {
		return adjoin(c, c.Label(c.Args[0]), c.Args[0], []store.Entry{{Feature: c.Args[1], Value: c.Args[2]}})
	}, store.Record, store.Feature, store.Any)
	r.fun("Record.adjoinList", func(c *vm.Call) Word {
		entries, ok := pairsIn(c, 1)
		if !ok {
			return heap.Stopped
		}
		return adjoin(c, c.Label(c.Args[0]), c.Args[0], entries)
	}, store.Record, store.List)

	r.fun("Record.subtract", func(c *vm.Call) Word { return subtract(c, c.Args[0], c.Args[1:2]) }, store.Record, store.Feature)
	r.fun("Record.subtractList", func(c *vm.Call) Word {
		features, ok := itemsIn(c, 1, store.Feature)
		if !ok {
			return heap.Stopped
		}
		return subtract(c, c.Args[0], features)
	}, store.Record, store.List)
}

func (r registry) defineTuple() {
	r.typeTest("Tuple.is", store.Tuple)
	r.fun("Tuple.make", tupleMake, store.Literal, store.Int)
	r.fun("Tuple.append", tupleAppend, store.Tuple, store.Tuple)
	r.fun("Tuple.toArray", func(c *vm.Call) Word { return arrayOf(c, 1, fieldsOf(c.Args[0])) }, store.Tuple)
}

// itemsIn returns the elements of list argument i once each has type t. If ok is
// false, the call has blocked or raised.
func itemsIn(c *vm.Call, i int, t store.Type) (items []Word, ok bool) {
	items = c.Items(i)
	for k, item := range items {
		if item = store.Deref(item); !t.Has(item) {
			c.Refuse(i, item, "list of "+t.String())
			return nil, false
		}
		items[k], _ = c.Expect(i, item, t)
	}
	return items, true
}

// pairsIn is itemsIn for a list of Feature#Value.
func pairsIn(c *vm.Call, i int) (entries []store.Entry, ok bool) {
	const expected = "list of Feature#Value"
	entries = make([]store.Entry, len(c.Items(i)))
	for k, pair := range c.Items(i) {
		if pair = store.Deref(pair); !c.IsPair(pair) || pair.Size() != 2 {
			c.Refuse(i, pair, expected)
			return nil, false
		}
		feature, ok := c.Feature(store.Deref(pair.Field(0)))
		if !ok {
			c.Refuse(i, feature, expected)
			return nil, false
		}
		entries[k] = store.Entry{Feature: feature, Value: pair.Field(1)}
	}
	return entries, true
}

func pairList(c *vm.Call, entries []store.Entry) Word {
	pair := c.TupleShape(heap.Hash, 2)
	return listOf(c, len(entries), func(i int) Word {
		return c.Record(pair, []Word{entries[i].Feature, entries[i].Value})
	})
}

func fieldsOf(record Word) []Word {
	fields := make([]Word, store.Width(record))
	for i := range fields {
		fields[i] = store.FieldAt(record, i)
	}
	return fields
}

func unboundRecord(c *vm.Call, shape *store.Shape) Word {
	switch {
	case shape.Width == 0:
		return shape.Label
	case shape.IsCons():
		return c.Cons(c.NewVar(), c.NewVar())
	}
	record := c.NewBoxed(shape.Header)
	for i := range shape.Width {
		record.Init(i, c.NewVar())
	}
	return record
}

// distinctRecord makes a record labelled with the first argument, from entries that came from the second.
func distinctRecord(c *vm.Call, entries []store.Entry) Word {
	record, distinct := c.RecordOf(c.Args[0], entries)
	if !distinct {
		return c.KernelError("recordConstruction", c.Args[0], pairList(c, entries))
	}
	return record
}

func recordMake(c *vm.Call) Word {
	features, ok := itemsIn(c, 1, store.Feature)
	if !ok {
		return heap.Stopped
	}
	entries := make([]store.Entry, len(features))
	for i, feature := range features {
		entries[i] = store.Entry{Feature: feature, Value: c.NewVar()}
	}
	return distinctRecord(c, entries)
}

// adjoin returns base with the given label, and with entries added or replaced.
func adjoin(c *vm.Call, label, base Word, entries []store.Entry) Word {
	shape := c.ShapeOf(base)
	if shape.Width == 0 || slices.ContainsFunc(entries, func(e store.Entry) bool { return shape.Index(e.Feature) < 0 }) {
		record, _ := c.RecordOf(label, append(c.Entries(base), entries...))
		return record
	}
	// An update of existing fields is the usual case, and needs no new arity.
	fields := fieldsOf(base)
	for _, e := range entries {
		fields[shape.Index(e.Feature)] = e.Value
	}
	if label != shape.Label {
		shape = c.Relabelled(shape, label)
	}
	return c.Record(shape, fields)
}

func subtract(c *vm.Call, record Word, features []Word) Word {
	shape, entries := c.ShapeOf(record), c.Entries(record)
	for _, feature := range features {
		if i := shape.Index(feature); i >= 0 {
			entries[i].Value = heap.None
		}
	}
	rest, _ := c.RecordOf(shape.Label, slices.DeleteFunc(entries, func(e store.Entry) bool { return e.Value == heap.None }))
	return rest
}

func recordWaitOr(c *vm.Call) Word {
	fields := fieldsOf(c.Args[0])
	if len(fields) == 0 {
		return c.TypeError(0, "record with fields")
	}
	for i := range fields {
		fields[i] = c.Read(fields[i])
		// A failed value will never be anything else, so there is no point in waiting for it.
		if _, failed := store.Failure(fields[i]); failed || !fields[i].IsRef() {
			return c.ShapeOf(c.Args[0]).FeatureAt(i)
		}
	}
	return c.Wait(fields...)
}

func tupleMake(c *vm.Call) Word {
	label, width := c.Args[0], clamped(c.Args[1])
	switch {
	case width < 0:
		return c.TypeError(1, "non-negative int")
	case width == 0:
		return label
	case !c.Fits(2 * width): // a word for each field, and one for its variable
		return heap.Stopped
	}
	return unboundRecord(c, c.TupleShape(label, width))
}

func tupleAppend(c *vm.Call) Word {
	first, second := c.Args[0], c.Args[1]
	if !c.Fits(store.Width(first) + store.Width(second)) {
		return heap.Stopped
	}
	return c.Tuple(c.Label(second), append(fieldsOf(first), fieldsOf(second)...)...)
}
