package compile

import (
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// A loop runs in its procedure's own registers. Its features are procedures of
// the library (oz/BootLoop.oz) over an accumulator, or over a name to raise.

// accumulators gives the kind of accumulator for each feature that has one.
var accumulators = map[string]string{
	"collect": "list", "append": "list", "prepend": "list", "yield": "stream", "yieldAppend": "stream",
	"sum": "sum", "count": "sum", "multiply": "product", "minimize": "extreme", "maximize": "extreme",
}

type loopFeatures map[string]syntax.Node

func (l *lowering) forLoop(n *syntax.For, value bool) term {
	features, kind := loopFeatures{}, ""
	lazy := slices.ContainsFunc(n.Features, func(f *syntax.LoopFeature) bool { return f.Name.Name == "lazy" })
	for _, f := range n.Features {
		name := f.Name.Name
		if lazy && name == "collect" {
			name = "yield"
		} else if lazy && name == "append" {
			name = "yieldAppend"
		}
		if features[name] = f.Value; accumulators[name] != "" {
			kind = accumulators[name]
		}
	}
	if kind != "stream" {
		return l.loopWithFeatures(n, features, kind, value)
	}
	stream := l.temporary()
	return &withResult{from{n}, stream, l.spawn(n, l.enclosingName(), func() term {
		accumulator, start := l.define(l.callLibrary(n, "Boot.streamStart", l.use(n, stream)))
		definitions, run, _ := l.runLoop(n, features, accumulator)
		end := l.callLibrary(n, "Boot.streamEnd", l.use(n, accumulator))
		return &block{from: from{n}, body: slices.Concat([]term{start}, definitions, []term{run, end})}
	})}
}

func (l *lowering) loopWithFeatures(n *syntax.For, features loopFeatures, kind string, value bool) term {
	var steps []term
	var accumulator *variable
	if kind != "" {
		var start term
		accumulator, start = l.define(l.callLibrary(n, "Boot."+kind+"Start"))
		steps = append(steps, start)
	}
	definitions, run, exit := l.runLoop(n, features, accumulator)
	if value {
		run = &block{from: from{n}, body: []term{run, l.loopResult(n, features, kind, accumulator)}}
	}
	if exit != nil {
		returned, outcome := l.temporary(), skip(n)
		if value {
			outcome = l.use(n, returned)
		}
		run = l.catch(n, run, &clause{pattern: l.pairPattern(equalTo{l.use(n, exit)}, binder{returned}), body: outcome})
	}
	return &block{from: from{n}, body: slices.Concat(steps, definitions, []term{run})}
}

func (l *lowering) loopResult(n *syntax.For, features loopFeatures, kind string, accumulator *variable) term {
	if kind != "" && kind != "extreme" {
		return l.callLibrary(n, "Boot."+kind+"End", l.use(n, accumulator))
	}
	var fallback term
	if features["default"] != nil {
		fallback = l.expression(features["default"])
	} else {
		fallback = l.raise(n, "Boot.noDefault")
	}
	if kind == "" {
		return fallback
	}
	best := l.temporary()
	return &match{
		from: from{n}, subject: &operation{from: from{n}, op: code.Access, x: l.use(n, accumulator)},
		clauses:   []*clause{{pattern: l.listPattern([]pattern{binder{best}}, anything{}), body: l.use(n, best)}},
		otherwise: fallback,
	}
}

// runLoop returns the steps that define a loop's features, and the loop. If
// the loop has `return`, exit is the name that this raises.
func (l *lowering) runLoop(n *syntax.For, features loopFeatures, accumulator *variable) (steps []term, run term, exit *variable) {
	tags := map[string]*variable{}
	for _, name := range slices.Sorted(maps.Keys(features)) {
		subject := accumulator
		if name == "break" || name == "continue" || name == "return" {
			var tag term
			tags[name], tag = l.define(l.callLibrary(n, "Name.new"))
			subject, steps = tags[name], append(steps, tag)
		} else if accumulators[name] == "" {
			continue
		}
		if v, ok := features[name].(*syntax.Var); ok {
			procedure := l.callLibrary(v, "Boot.loop."+name, l.use(v, subject))
			steps = append(steps, &define{from{v}, l.declare(l.info.Symbol(v)), procedure})
		}
	}
	stoppedBy := func(name string, body term) term {
		if tags[name] == nil {
			return body
		}
		return l.catch(n, body, &clause{pattern: equalTo{l.use(n, tags[name])}, body: skip(n)})
	}
	iteration := l.iterate(n, features, func() term { return stoppedBy("continue", l.body(n.Body, false)) })
	return steps, stoppedBy("break", iteration), tags["return"]
}

// iterator is one generator of a loop. Enter wraps the rest of a round in the
// test that there is another value; next gives the state for the round after.
type iterator struct {
	state *variable
	enter func(rest func() term) term
	next  func() term
}

func (l *lowering) iterate(n *syntax.For, features loopFeatures, body func() term) term {
	b, round := &block{from: from{n}}, &loop{from: from{n}}
	var iterators []iterator
	var conditions []syntax.Node
	for _, g := range n.Generators {
		iterators = append(iterators, l.iterator(g, b))
		if g.Kind == syntax.OverSteps && g.Limit != nil {
			conditions = append(conditions, g.Limit)
		}
	}
	if features["while"] != nil {
		conditions = append(conditions, features["while"])
	}
	var enter func(i int) term
	enter = func(i int) term {
		if i < len(iterators) {
			return iterators[i].enter(func() term { return enter(i + 1) })
		}
		if i -= len(iterators); i < len(conditions) {
			return &branch{from{conditions[i]}, l.expression(conditions[i]), enter(len(iterators) + i + 1), skip(n)}
		}
		work := body()
		advance := &assign{from: from{n}, loop: round}
		for _, it := range iterators {
			if it.next != nil {
				advance.vars, advance.values = append(advance.vars, it.state), append(advance.values, it.next())
			}
		}
		var again term = advance
		if len(n.Generators) > 0 {
			again = &statement{from{n.Generators[0]}, advance}
		}
		if until := features["until"]; until != nil {
			again = &branch{from{until}, l.expression(until), skip(n), again}
		}
		return &block{from: from{n}, body: []term{work, again}}
	}
	round.body = enter(0)
	b.body = append(b.body, round)
	return b
}

// iterator adds what a generator evaluates once to the block before the loop.
func (l *lowering) iterator(g *syntax.Generator, before *block) iterator {
	evaluate := func(n syntax.Node) *variable {
		v, definition := l.define(l.expression(n))
		before.body = append(before.body, definition)
		return v
	}
	bind := func(value *variable, rest func() term) term {
		p := l.pattern(g.Pattern)
		return l.matchOne(g.Pattern, l.use(g, value), p, rest())
	}
	at, state := from{g}, evaluate(g.Source)
	it := iterator{state: state, enter: func(rest func() term) term { return bind(state, rest) }}
	head, tail := l.temporary(), l.temporary()
	elements := func(source term, rest func() term) term {
		m := &match{from: at, subject: source, unmatched: l.temporary(), clauses: []*clause{
			{pattern: l.listPattern([]pattern{binder{head}}, binder{tail}), body: bind(head, rest)},
			{pattern: equalTo{&constant{word: heap.Nil}}, body: skip(g)},
		}}
		m.otherwise = l.raise(g, "Boot.notIterable", l.use(g, m.unmatched))
		return m
	}
	switch g.Kind {
	case syntax.OverList:
		it.enter = func(rest func() term) term { return elements(l.use(g, state), rest) }
		it.next = func() term { return l.use(g, tail) }
	case syntax.OverCalls:
		it.enter = func(rest func() term) term {
			produce := l.list(g, []term{l.apply(g, l.use(g, state), nil)})
			return elements(l.catch(g, produce, &clause{pattern: anything{}, body: &constant{word: heap.Nil}}), rest)
		}
	case syntax.OverSteps:
		it.next = func() term { return l.expression(g.Step) }
	case syntax.OverRange:
		limit, step := l.use(g, evaluate(g.Limit)), term(&constant{word: heap.Int(1)})
		if _, literal := g.Step.(*syntax.Int); literal {
			step = l.expression(g.Step)
		} else if g.Step != nil {
			step = l.use(g, evaluate(g.Step))
		}
		it.enter = func(rest func() term) term {
			return &branch{at, inRange(g, l.use(g, state), limit, step), bind(state, rest), skip(g)}
		}
		it.next = func() term { return arithmetic(g, code.Add, l.use(g, state), step) }
	}
	return it
}

func inRange(g syntax.Node, i, limit, step term) term {
	rising, falling := &comparison{from{g}, "=<", i, limit}, &comparison{from{g}, ">=", i, limit}
	if c, ok := step.(*constant); ok && c.word.IsInt() {
		if c.word.Int() < 0 {
			return falling
		}
		return rising
	}
	return &branch{from{g}, &comparison{from{g}, "<", step, &constant{word: heap.Int(0)}}, falling, rising}
}
