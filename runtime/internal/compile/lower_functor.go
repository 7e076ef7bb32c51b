package compile

import (
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

func (l *lowering) functor(n *syntax.Functor) term {
	file := l.atom(n, n.File.Path)
	var steps []term
	for _, m := range n.Requires {
		steps = append(steps, l.importSteps(m, l.callLibrary(m, "Boot.require", l.atom(m, m.Module.Name), l.importInfo(m), file))...)
	}
	return &block{from: from{n}, body: append(steps, l.functorBlock(n.Prepare, func() term {
		var names, infos, features, types []term
		for _, m := range n.Imports {
			names, infos = append(names, l.atom(m, m.Module.Name)), append(infos, l.importInfo(m))
		}
		for _, e := range n.Exports {
			features, types = append(features, l.exportFeature(e)), append(types, l.atom(e, "value"))
		}
		imports, exports := l.record(n, l.atom(n, "import"), names, infos), l.record(n, l.atom(n, "export"), features, types)
		return l.callLibrary(n, "Boot.makeFunctor", imports, exports, l.functorBody(n, features), file)
	}))}
}

// functorBlock lowers a `prepare` or a `define`, whose variables reach into last.
func (l *lowering) functorBlock(b *syntax.Block, last func() term) term {
	if b == nil {
		return last()
	}
	return l.sequence(b, l.declareAll(l.info.Declared(b)), b.Decls, b.Body, last)
}

// functorBody makes the function from the record of imports to the module.
func (l *lowering) functorBody(n *syntax.Functor, features []term) term {
	return &closure{from{n}, l.function(n, &code.Proto{Returns: true, Arity: 2}, func(fn *function) term {
		fn.params = []*variable{l.temporary(), l.temporary()}
		var steps []term
		for _, m := range n.Imports {
			steps = append(steps, l.importSteps(m, dot(m, l.use(m, fn.params[0]), l.atom(m, m.Module.Name)))...)
		}
		return &block{from: from{n}, body: append(steps, l.functorBlock(n.Define, func() term {
			fields := make([]term, len(n.Exports))
			for i, e := range n.Exports {
				fields[i] = l.expression(e.Var)
			}
			return l.record(n, l.atom(n, "export"), features, fields)
		}))}
	})}
}

// importSteps defines a module's variable and its aliases, without linking it.
func (l *lowering) importSteps(m *syntax.Import, module term) []term {
	v := l.declare(l.info.Symbol(m.Module))
	steps := []term{&define{from{m}, v, module}}
	for _, f := range m.Features {
		if f.Alias != nil {
			value := l.callLibrary(f, "Value.byNeedDot", l.use(f, v), l.expression(f.Feature))
			steps = append(steps, &define{from{f}, l.declare(l.info.Symbol(f.Alias)), value})
		}
	}
	return steps
}

// importInfo is info(type:Features) or info(type:Features 'from':URL).
func (l *lowering) importInfo(m *syntax.Import) term {
	var features []term
	for _, f := range m.Features {
		features = append(features, l.expression(f.Feature))
	}
	keys, fields := []term{l.atom(m, "type")}, []term{l.listOnto(m, features, &constant{word: heap.Nil})}
	if m.At != nil {
		keys, fields = append(keys, l.atom(m, "from")), append(fields, l.expression(m.At))
	}
	return l.record(m, l.atom(m, "info"), keys, fields)
}

func (l *lowering) exportFeature(e *syntax.Export) term {
	if e.Feature != nil {
		return l.expression(e.Feature)
	}
	return l.atom(e, e.DefaultFeature())
}
