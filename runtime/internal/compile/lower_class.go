package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

func (l *lowering) class(n *syntax.Class) term {
	b := &block{from: from{n}}
	for _, v := range l.declareAll(l.info.Declared(n)) {
		b.body = append(b.body, &define{from{n}, v, l.callLibrary(n, "Name.new")})
	}
	name := l.defining // for the library's `Module.feature = class ... end`
	if v, ok := n.Name.(*syntax.Var); ok {
		name = v.Name
	}
	parents, props := l.list(n, l.expressions(n.Parents)), l.list(n, l.expressions(n.Props))
	attrs, feats := l.members(n, n.Attrs), l.members(n, n.Feats)
	var methods []term
	for _, m := range n.Methods {
		methods = append(methods, l.pair(m, l.expression(m.Label), l.method(name, m)))
	}
	b.body = append(b.body, l.callLibrary(n, "Boot.class", l.atom(n, name), parents, l.list(n, methods), attrs, feats, props))
	return b
}

// members lists attributes or features as Name#Value, or as Name alone.
func (l *lowering) members(at syntax.Node, members []*syntax.Member) term {
	items := make([]term, len(members))
	for i, m := range members {
		if items[i] = l.expression(m.Name); m.Init != nil {
			items[i] = l.pair(m, items[i], l.expression(m.Init))
		}
	}
	return l.list(at, items)
}

// method makes a procedure of self and the message.
func (l *lowering) method(class string, m *syntax.Method) term {
	name := m.Label.Where().Text()
	if class != "" {
		name = class + "," + name
	}
	outerSelf := l.self
	defer func() { l.self = outerSelf }()
	return &closure{from{m}, l.function(m, &code.Proto{Name: name, Role: code.Method, Arity: 2}, func(fn *function) term {
		l.self = l.temporary()
		l.self.Text = "self"
		message := l.temporary()
		if m.Message != nil {
			message = l.declare(l.info.Symbol(m.Message))
		}
		fn.params = []*variable{l.self, message}
		return l.methodBody(m, l.use(m, message))
	})}
}

func (l *lowering) methodBody(m *syntax.Method, message term) term {
	var names, targets []syntax.Node
	plain := !m.Open
	for _, p := range m.Params {
		names, targets = append(names, p.Feature), append(targets, p.Target)
		plain = plain && p.Default == nil
	}
	features, fields := l.numbered(names), l.patterns(targets)
	body := l.procedureBody(m.Body, syntax.Dollars(targets...), false)
	var required, optional []term
	for i, p := range m.Params {
		if p.Default == nil {
			required = append(required, features[i])
		} else {
			optional = append(optional, features[i])
		}
	}
	mismatch := l.raise(m, "Boot.messageMismatch", l.use(m, l.self), message)
	if _, isConstant := constants(features); plain && isConstant {
		if label, ok := m.Label.(*syntax.Atom); ok {
			head := l.recordPattern(m, l.expression(label), features, fields, false)
			return &match{from: from{m}, subject: message, clauses: []*clause{{pattern: head, body: body}}, otherwise: mismatch}
		}
	}
	// A default may use the other parameters, so those come first.
	for _, defaults := range []bool{true, false} {
		for i, p := range slices.Backward(m.Params) {
			if (p.Default != nil) == defaults {
				argument := dot(p, message, features[i])
				if defaults {
					argument = &branch{from{p}, l.callLibrary(p, "Value.hasFeature", message, features[i]), argument, l.expression(p.Default)}
				}
				body = l.matchOne(p, argument, fields[i], body)
			}
		}
	}
	fits := l.callLibrary(m, "Boot.messageFits", message, l.list(m, required), l.list(m, optional), &constant{word: heap.Bool(m.Open)})
	return &branch{from{m}, fits, body, mismatch}
}
