package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/heap"
)

func (l *lowering) pattern(n syntax.Node) pattern {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Wildcard:
		return anything{}
	case *syntax.Dollar:
		l.dollars[n] = l.temporary()
		return binder{l.dollars[n]}
	case *syntax.Var:
		if l.info.Binds(n) {
			return binder{l.declare(l.info.Symbol(n))}
		}
	case *syntax.Binary:
		return bothOf{l.pattern(n.X), l.pattern(n.Y)}
	case *syntax.List:
		return l.listPattern(l.patterns(n.Items), equalTo{&constant{word: heap.Nil}})
	case *syntax.Cons:
		return l.listPattern(l.patterns(n.Heads), l.pattern(n.Tail))
	case *syntax.Pair:
		return l.pairPattern(l.patterns(n.Items)...)
	case *syntax.Record:
		label, features := l.expression(n.Label), l.features(n)
		fields := make([]pattern, len(n.Fields))
		for i, f := range n.Fields {
			fields[i] = l.pattern(f.Value)
		}
		return l.recordPattern(n, label, features, fields, n.Open)
	}
	return equalTo{l.expression(n)}
}

func (l *lowering) patterns(nodes []syntax.Node) []pattern {
	patterns := make([]pattern, len(nodes))
	for i, n := range nodes {
		patterns[i] = l.pattern(n)
	}
	return patterns
}

func (l *lowering) tuplePattern(label Word, fields []pattern) pattern {
	places := make([]int, len(fields))
	for i := range places {
		places[i] = i
	}
	return &structure{l.Program.Symbols.TupleShape(label, len(fields)), fields, places}
}

func (l *lowering) pairPattern(fields ...pattern) pattern { return l.tuplePattern(heap.Hash, fields) }

func (l *lowering) listPattern(heads []pattern, tail pattern) pattern {
	for _, head := range slices.Backward(heads) {
		tail = l.tuplePattern(heap.Bar, []pattern{head, tail})
	}
	return tail
}

func (l *lowering) recordPattern(at syntax.Node, label term, features []term, fields []pattern, open bool) pattern {
	if shape, places := l.shapeOf(label, features); shape != nil && !open {
		if shape.Width == 0 {
			return equalTo{label}
		}
		return &structure{shape, fields, places}
	}
	t := &tested{v: l.temporary(), fields: fields}
	subject := l.use(at, t.v)
	t.cond = l.callLibrary(at, "Boot.hasShape", subject, label, l.list(at, features), &constant{word: heap.Bool(open)})
	for _, feature := range features {
		t.parts = append(t.parts, dot(at, subject, feature))
	}
	return t
}
