package compile_test

import "slices"

// definition declares a function that captures its scope, in one of the notations for that.
func (s scope) definition(of sort) phrase {
	f, n, x := signature{s.fresh(), s.anySort()}, s.fresh(), s.fresh()
	body := s.pure().declare(n, integer).declare(x, anyTerm).expression(f.result)
	s.functions = append(slices.Clip(s.functions), f)
	rest := pick(s.generator, s.expression, s.call)(of)
	head := pick(s.generator, "fun {%s %s %s} %s end", "proc {%s %s %s ?R} R = %s end", "proc {%s %s %s $} %s end", "%s = fun {$ %s %s} %s end")
	return phrasef(func(e env) value {
		return rest.eval(e.with(f.name, function(func(args ...value) value { return body.eval(e.with(n, args[0]).with(x, args[1])) })))
	}, "local "+head+" in %s end", f.name, n, x, body, rest)
}

func (s scope) call(of sort) phrase {
	fitting := slices.DeleteFunc(slices.Clone(s.functions), func(f signature) bool { return f.result > of })
	if len(fitting) == 0 {
		return s.expression(of)
	}
	f, n, x := pick(s.generator, fitting...), s.pure().expression(integer), s.pure().expression(anyTerm)
	return phrasef(func(e env) value { return e[f.name].(function)(n.eval(e), x.eval(e)) },
		pick(s.generator, "{%s %s %s}", "{%s %s %s $}", "{Procedure.apply %s [%s %s $]}"), f.name, n, x)
}

// recursion is a self tail call whose arguments are mostly its parameters, permuted.
func (s scope) recursion(of sort) phrase {
	params, inner := []phrase{named(s.fresh()), named(s.fresh()), named(s.fresh())}, s
	paramSort := s.anySort()
	for _, p := range params {
		inner = inner.declare(p.text, paramSort)
	}
	first, next, result := s.expressions(3, paramSort), inner.expressions(3, paramSort), inner.expression(of)
	for i, j := range s.Perm(3) {
		if paramSort == integer && s.IntN(2) == 0 {
			next[i] = phrasef(func(e env) value { return params[j].number(e) + 1 }, "%s+1", params[j])
		} else {
			next[i] = pick(s.generator, params[j], params[j], params[i], next[i])
		}
	}
	if parts := append(slices.Clip(params), inner.pure().expression(anyTerm)); s.IntN(3) > 0 {
		result = phrasef(func(e env) value { return weigh(tree{"f", evalAll(parts, e)}) }, "{Weigh f(%s)}", join(parts, " "))
	}
	rounds := s.IntN(4)
	format := pick(s.generator,
		"local fun {F N %[1]s} if N == 0 then %[2]s else {F N-1 %[3]s} end end in {F %[4]d %[5]s} end",
		"local proc {F ?R %[1]s N} if N > 0 then {F R %[3]s N-1} else R = %[2]s end end in {F $ %[5]s %[4]d} end",
		"local fun {F N %[1]s} case N of 0 then %[2]s else {G N-1 %[3]s} end end fun {G N A B C} {F N A B C} end in {F %[4]d %[5]s} end")
	return phrasef(func(e env) value {
		bound := e
		for round, args := 0, first; round <= rounds; round, args = round+1, next {
			for i, v := range evalAll(args, bound) {
				bound = bound.with(params[i].text, v)
			}
		}
		return result.eval(bound)
	}, format, join(params, " "), result, join(next, " "), rounds, join(first, " "))
}

// stream is a recursion through a constructor, which is a last call too.
func (s scope) stream() phrase {
	n, rounds, label := s.fresh(), s.IntN(4), pick(s.generator, "|", "f")
	item, end := s.declare(n, integer).expression(anyTerm), s.expression(anyTerm)
	callFirst, step := s.IntN(3) == 0, "'%[1]s'(%[3]s {F %[2]s-1})"
	if callFirst {
		step = "'%[1]s'({F %[2]s-1} %[3]s)"
	}
	return phrasef(func(e env) value {
		rest := end.eval(e)
		for i := 1; i <= rounds; i++ {
			fields := []value{item.eval(e.with(n, i)), rest}
			if callFirst {
				slices.Reverse(fields)
			}
			rest = tree{label, fields}
		}
		return rest
	}, "local fun {F %[2]s} if %[2]s == 0 then %[4]s else "+step+" end end in {F %[5]d} end", label, n, item, end, rounds)
}

func (s scope) method(of sort) phrase {
	name := s.fresh()
	argument, body := s.pure().expression(anyTerm), s.declare(name, anyTerm).expression(of)
	format := pick(s.generator,
		"{{New class $ meth init skip end meth m(%[1]s $) %[2]s end end init} m(%[3]s $)}",
		"{{New class $ meth init skip end meth m(r:$ x:%[1]s<=%[3]s ...) %[2]s end end init} m(r:$)}",
		"{{New class $ attr v meth init(X) v := X end meth m($) {self n(@v $)} end meth n(%[1]s ?R) R = %[2]s end end init(%[3]s)} m($)}")
	return phrasef(func(e env) value { return body.eval(e.with(name, argument.eval(e))) }, format, name, body, argument)
}

// loop is a `for` with two generators that gives some values to an accumulating feature.
func (s scope) loop(feature string, of sort, fold func([]value) value) phrase {
	i, x := s.fresh(), s.fresh()
	inner := s.declare(i, integer).declare(x, anyTerm)
	items, start, step := s.expressions(3, anyTerm), s.leaf(integer), pick(s.generator, 1, 2, -1)
	skips, item := inner.condition(), inner.expression(of)
	counter := pick(s.generator, "%[1]s in %[2]s..%[2]s+9*%[3]s;%[3]s", "%[1]s in %[2]s;%[1]s+%[3]s")
	stops := s.IntN(2) == 0
	body := pick(s.generator, " do if {Not %[7]s} then {Give %[8]s} end", " continue:Next do if %[7]s then {Next} end {Give %[8]s}")
	if stops {
		body = pick(s.generator, " while:{Not %[7]s} do {Give %[8]s}", " break:Stop do if %[7]s then {Stop} end {Give %[8]s}")
	}
	return phrasef(func(e env) value {
		var given []value
		for round, v := range evalAll(items, e) {
			if bound := e.with(i, start.number(e)+round*step).with(x, v); !skips.holds(bound) {
				given = append(given, item.eval(bound))
			} else if stops {
				break
			}
		}
		return fold(given)
	}, "for "+counter+" %[4]s in [%[5]s] %[6]s:Give"+body+" end", i, start, oz(step), x, join(items, " "), feature, skips, item)
}

func (s scope) collection() phrase { return s.loop("collect", anyTerm, listOf) }

func (s scope) sum() phrase {
	return s.loop("sum", integer, func(given []value) value {
		total := 0
		for _, n := range given {
			total += n.(int)
		}
		return total
	})
}
