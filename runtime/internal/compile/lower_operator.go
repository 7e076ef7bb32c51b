package compile

import (
	"strings"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

var arithmeticOps = map[string]code.Op{
	"+": code.Add, "-": code.Sub, "*": code.Mul, "div": code.Div, "mod": code.Mod, "/": code.Divide,
}

func (l *lowering) unary(n *syntax.Unary) term {
	x := l.expression(n.X)
	switch feature, isFeature := constantFeature(x); {
	case n.Op == "~":
		return &operation{from: from{n}, op: code.Negate, x: x}
	case n.Op == "!!":
		return l.callLibrary(n, "Value.!!", x)
	case l.self == nil:
		return &operation{from: from{n}, op: code.Access, x: x}
	case isFeature:
		return &operation{from: from{n}, op: code.GetAttr, x: l.use(n, l.self), k: feature}
	}
	return l.callLibrary(n, "Boot.access", l.use(n, l.self), x)
}

func constantFeature(t term) (Word, bool) {
	if c, ok := t.(*constant); ok && store.Feature.Has(c.word) {
		return c.word, true
	}
	return heap.None, false
}

func (l *lowering) binary(n *syntax.Binary, value bool) term {
	at := from{n}
	yes, no := &constant{from: at, word: heap.True}, &constant{from: at, word: heap.False}
	switch n.Op {
	case ":=", "<-":
		return l.assignment(n, value)
	case ",":
		return l.nesting(n, []syntax.Node{n.Y}, value, func(bool) term {
			return &call{from: at, callee: l.expression(n.X), args: []term{l.use(n, l.self), l.expression(n.Y)}, viaClass: true}
		})
	case ".":
		if name := l.libraryName(n); name != "" {
			return l.static(n, name)
		}
	}
	if strings.HasSuffix(n.Op, ":") {
		return l.constraint(n, value)
	}
	x, y := l.expression(n.X), l.expression(n.Y)
	switch n.Op {
	case "=":
		return &equation{at, x, y}
	case ".":
		return dot(n, x, y)
	case "andthen":
		return &branch{at, x, y, no}
	case "orelse":
		return &branch{at, x, yes, y}
	case "==", "<", "=<", ">", ">=":
		return &comparison{at, n.Op, x, y}
	case `\=`:
		return &branch{at, &comparison{at, "==", x, y}, no, yes}
	}
	if op, ok := arithmeticOps[n.Op]; ok {
		return arithmetic(n, op, x, y)
	}
	return l.notOffered(n, n.Op)
}

func arithmetic(at syntax.Node, op code.Op, x, y term) term {
	if c, ok := y.(*constant); ok && c.word.IsInt() {
		switch op {
		case code.Add:
			return &operation{from: from{at}, op: code.AddK, x: x, k: c.word}
		case code.Sub:
			return &operation{from: from{at}, op: code.SubK, x: x, k: c.word}
		}
	}
	return &operation{from: from{at}, op: op, x: x, y: y}
}

func dot(at syntax.Node, container, feature term) term {
	if k, ok := constantFeature(feature); ok {
		return &operation{from: from{at}, op: code.DotK, x: container, k: k}
	}
	return &operation{from: from{at}, op: code.Dot, x: container, y: feature}
}

// assignment lowers `:=` and `<-`, which as expressions are exchanges.
func (l *lowering) assignment(n *syntax.Binary, value bool) term {
	verb := "Boot.assign"
	if value {
		verb = "Boot.exchange"
	}
	if place, ok := n.X.(*syntax.Binary); ok && place.Op == "." && n.Op == ":=" {
		return l.callLibrary(n, verb+"At", l.expression(place.X), l.expression(place.Y), l.expression(n.Y))
	}
	target, content := l.expression(n.X), l.expression(n.Y)
	switch feature, isFeature := constantFeature(target); {
	case l.self == nil && !value:
		return &operation{from: from{n}, op: code.Assign, x: target, y: content}
	case l.self == nil:
		return l.callLibrary(n, verb, &constant{word: heap.Unit}, target, content)
	case isFeature && !value:
		return &operation{from: from{n}, op: code.SetAttr, x: l.use(n, l.self), y: content, k: feature}
	}
	return l.callLibrary(n, verb, l.use(n, l.self), target, content)
}
