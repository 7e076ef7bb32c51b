package compile_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// sort is the type of a generated expression.
type sort int

const (
	integer sort = iota
	anyTerm
)

// signature describes a function in scope, which takes an integer and any term.
type signature struct {
	name   string
	result sort
}

// scope is what an expression may use. It is passed by value, so additions end with their phrase.
type scope struct {
	*generator
	integers, terms []string
	functions       []signature
	depth           int
	// mayRaise is set where an exception is caught in the same thread, and the order of evaluation is fixed.
	mayRaise bool
}

// generator makes random declarative programs that always end.
type generator struct {
	*rand.Rand
	names int
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) fresh() string {
	g.names++
	return fmt.Sprint("V", g.names)
}

func (s scope) declare(name string, of sort) scope {
	if s.terms = append(slices.Clip(s.terms), name); of == integer {
		s.integers = append(slices.Clip(s.integers), name)
	}
	return s
}

// pure is for operands, whose order of evaluation the language leaves open, and for code that runs elsewhere.
func (s scope) pure() scope {
	s.mayRaise = false
	return s
}

func (s scope) anySort() sort { return pick(s.generator, integer, anyTerm) }

func (s scope) expression(of sort) phrase {
	if s.depth--; s.depth < 0 || s.IntN(10) == 0 {
		return s.leaf(of)
	}
	if s.mayRaise && s.IntN(5) == 0 {
		n := s.pure().expression(integer)
		return phrasef(func(e env) value { panic(thrown(n.number(e))) }, "raise oops(%s) end", n)
	}
	switch {
	case s.IntN(3) > 0:
		return pick(s.generator, s.local, s.conditional, s.match, s.match, s.try, s.finally, s.wrapped, s.wrapped,
			s.definition, s.call, s.recursion, s.method, s.dataflow)(of)
	case of == anyTerm:
		return pick(s.generator, s.pure().constructor, s.pure().constructor, s.pure().collection, s.pure().stream)()
	}
	return pick(s.generator, s.pure().arithmetic, s.pure().arithmetic, s.pure().weight, s.pure().sum)()
}

func (s scope) expressions(count int, of sort) []phrase {
	phrases := make([]phrase, count)
	for i := range phrases {
		phrases[i] = s.pure().expression(of)
	}
	return phrases
}

func (s scope) leaf(of sort) phrase {
	names := s.terms
	if of == integer {
		names = s.integers
	}
	switch {
	case len(names) > 0 && s.IntN(4) > 0:
		return named(pick(s.generator, names...))
	case of == anyTerm && s.IntN(2) == 0:
		return literal(tree{label: pick(s.generator, "nil", "a")})
	}
	return literal(s.IntN(5) - 1)
}

func (s scope) arithmetic() phrase {
	x, y := s.expression(integer), s.expression(integer)
	switch s.IntN(4) {
	case 0:
		return phrasef(func(e env) value { return x.number(e) + y.number(e) }, "(%s + %s)", x, y)
	case 1:
		return phrasef(func(e env) value { return x.number(e) - y.number(e) }, "(%s - %s)", x, y)
	case 2:
		return phrasef(func(e env) value { return -x.number(e) / 2 }, "(~(%s) div 2)", x)
	}
	return phrasef(func(e env) value { return x.number(e) * y.number(e) % 101 }, "(%s * %s mod 101)", x, y)
}

func (s scope) weight() phrase {
	x := s.expression(anyTerm)
	return phrasef(func(e env) value { return weigh(x.eval(e)) }, "{Weigh %s}", x)
}

func (s scope) condition() phrase {
	s = s.pure()
	if s.depth--; s.depth > 0 && s.IntN(3) == 0 {
		x, y := s.condition(), s.condition()
		return pick(s.generator,
			phrasef(func(e env) value { return x.holds(e) && y.holds(e) }, "(%s andthen %s)", x, y),
			phrasef(func(e env) value { return x.holds(e) || y.holds(e) }, "(%s orelse %s)", x, y),
			phrasef(func(e env) value { return x.holds(e) != y.holds(e) }, `(%s \= %s)`, x, y),
			phrasef(func(e env) value { return !x.holds(e) }, "{Not %s}", x), literal(true), literal(false))
	}
	x, y, a, b := s.expression(integer), s.leaf(integer), s.expression(anyTerm), s.leaf(anyTerm)
	return pick(s.generator,
		phrasef(func(e env) value { return x.number(e) < y.number(e) }, "(%s < %s)", x, y),
		phrasef(func(e env) value { return x.number(e) <= y.number(e) }, "(%s =< %s)", x, y),
		phrasef(func(e env) value { return x.number(e) > y.number(e) }, "(%s > %s)", x, y),
		phrasef(func(e env) value { return x.number(e) >= y.number(e) }, "(%s >= %s)", x, y),
		phrasef(func(e env) value { return oz(a.eval(e)) == oz(b.eval(e)) }, "(%s == %s)", a, b),
		phrasef(func(e env) value { return oz(a.eval(e)) != oz(b.eval(e)) }, `(%s \= %s)`, a, b))
}

func (s scope) constructor() phrase {
	label, fields := pick(s.generator, "f", "#", "|"), s.expressions(2, anyTerm)
	eval := func(e env) value { return tree{label, evalAll(fields, e)} }
	switch s.IntN(6) {
	case 0:
		return phrasef(eval, "'%s'(2:%s 1:%s)", label, fields[1], fields[0])
	case 1:
		return phrasef(eval, "local L = {Id '%s'} F = {Id 2} in L(%s F:%s) end", label, fields[0], fields[1])
	case 2:
		for range pick(s.generator, 0, 1, 18) {
			fields = slices.Insert(fields, 1, s.leaf(anyTerm))
		}
		return phrasef(func(e env) value { return listOf(evalAll(fields, e)) }, "[%s]", join(fields, " "))
	}
	if label == "f" {
		return phrasef(eval, "f(%s)", join(fields, " "))
	}
	return phrasef(eval, "(%s)", join(fields, " "+label+" "))
}

func listOf(items []value) value {
	list := value(tree{label: "nil"})
	for _, item := range slices.Backward(items) {
		list = cons(item, list)
	}
	return list
}

func (s scope) local(of sort) phrase {
	name, nameSort := s.fresh(), s.anySort()
	x, body := s.expression(nameSort), s.declare(name, nameSort).expression(of)
	format := pick(s.generator, "local %[1]s = %[2]s in %[3]s end", "local %[1]s in %[2]s = %[1]s %[3]s end",
		"(%[1]s in {Same %[2]s %[1]s} %[3]s)", "local %[1]s#_ = (%[2]s)#unit in %[3]s end",
		"{fun {$ box(%[1]s)} %[3]s end box(%[2]s)}")
	return phrasef(func(e env) value { return body.eval(e.with(name, x.eval(e))) }, format, name, x, body)
}

// dataflow makes code meet a variable that is not yet bound.
func (s scope) dataflow(of sort) phrase {
	name, nameSort := s.fresh(), s.anySort()
	x, body := s.pure().expression(nameSort), s.declare(name, nameSort).pure().expression(of)
	format := pick(s.generator, "local %[1]s in thread %[1]s = %[2]s end %[3]s end",
		"local %[1]s R in thread R = %[3]s end %[1]s = %[2]s R end", "local %[1]s = {ByNeed fun {$} %[2]s end} in {Wait %[1]s} %[3]s end")
	return phrasef(func(e env) value { return body.eval(e.with(name, x.eval(e))) }, format, name, x, body)
}

func (s scope) conditional(of sort) phrase {
	test, then, otherwise := s.condition(), s.expression(of), s.expression(of)
	return phrasef(func(e env) value {
		if test.holds(e) {
			return then.eval(e)
		}
		return otherwise.eval(e)
	}, pick(s.generator, "if %s then %s else %s end", "local R in if %s then R = %s else R = %s end R end"), test, then, otherwise)
}

// wrapped puts an expression in a construct that does not change its value.
func (s scope) wrapped(of sort) phrase {
	formats := []string{"{Id %s}", "{Same %s}", "{Same %s $}", "{Unwrap $ box(content:%s)}", "lock {NewLock} then %s end",
		"box(content:%s).content", "(_ = %s)", "{proc {$ $} %s end}", "@{NewCell %s}", "for return:R default:0 _ in [a] do {R %s} end"}
	if s.IntN(3) == 0 {
		s, formats = s.pure(), []string{"thread %s end", "local R = {fun lazy {$} %s end} in {Wait R} R end"}
	}
	x := s.expression(of)
	return phrasef(x.eval, pick(s.generator, formats...), x)
}

// pattern declares its variables in inner. Escaped variables come from s.
func (s scope) pattern(inner *scope, depth int) pattern {
	switch choice := s.IntN(5 + 4*min(depth, 2)); choice {
	case 0:
		return pattern{"_", func(value, env) bool { return true }}
	case 1, 2, 3:
		name := s.fresh()
		*inner = inner.declare(name, anyTerm)
		return pattern{name, func(v value, e env) bool { e[name] = v; return true }}
	case 4:
		x := s.leaf(anyTerm)
		return pattern{strings.Replace(x.text, "V", "!V", 1), func(v value, e env) bool { return oz(v) == oz(x.eval(e)) }}
	}
	x, y, label := s.pattern(inner, depth-1), s.pattern(inner, depth-1), pick(s.generator, "f", "#", "#", "|")
	if s.IntN(8) == 0 {
		return pattern{"(" + x.text + " = " + y.text + ")", func(v value, e env) bool { return x.match(v, e) && y.match(v, e) }}
	}
	format := pick(s.generator, "'%[1]s'(%[2]s %[3]s)", "'%[1]s'(2:%[3]s 1:%[2]s)", "'%[1]s'(%[2]s %[3]s ...)")
	return pattern{fmt.Sprintf(format, label, x.text, y.text), func(v value, e env) bool {
		t, ok := v.(tree)
		return ok && t.label == label && x.match(t.fields[0], e) && y.match(t.fields[1], e)
	}}
}

func (s scope) match(of sort) phrase {
	subject, rest := s.pure().constructor(), s.expression(of)
	if s.IntN(2) == 0 {
		subject = s.pure().expression(anyTerm)
	}
	clauses, choose := " else "+rest.text, func(_ value, e env) value { return rest.eval(e) }
	for i := s.IntN(3); i >= 0; i-- {
		inner, guard, guardText, next := s, literal(true), "", choose
		p := s.pattern(&inner, 2)
		if s.IntN(3) == 0 {
			guard = inner.condition()
			guardText = " andthen " + guard.text
		}
		body := inner.expression(of)
		clauses = fmt.Sprintf(" [] %s%s then %s%s", p.text, guardText, body, clauses)
		choose = func(v value, e env) value {
			if bound := maps.Clone(e); p.match(v, bound) && guard.holds(bound) {
				return body.eval(bound)
			}
			return next(v, e)
		}
	}
	return phrasef(func(e env) value { return choose(subject.eval(e), e) }, "case %s of%s end", subject, strings.TrimPrefix(clauses, " []"))
}

func (s scope) try(of sort) phrase {
	protected, name := s, s.fresh()
	protected.mayRaise = true
	body, handler := protected.expression(of), s.declare(name, integer).expression(of)
	return phrasef(func(e env) value {
		return attempt(func() value { return body.eval(e) }, func(n thrown) value { return handler.eval(e.with(name, int(n))) })
	}, "try %s catch other then 0 [] oops(%s) then %s end", body, name, handler)
}

func (s scope) finally(of sort) phrase {
	body, cleanup := s.expression(of), s.expression(anyTerm)
	return phrasef(func(e env) value {
		result := attempt(func() value { return body.eval(e) }, func(n thrown) value { cleanup.eval(e); panic(n) })
		cleanup.eval(e)
		return result
	}, "try %s finally _ = %s end", body, cleanup)
}
