package compile

import (
	"slices"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// libraryName returns the full name of the library's value that n stands for, or "".
func (l *lowering) libraryName(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Var:
		switch symbol := l.info.Symbol(n); {
		case l.private[symbol] != "":
			return l.private[symbol]
		case symbol.Kind != resolve.Predeclared:
		case symbol.Feature != nil:
			return symbol.Feature.FullName()
		default:
			return symbol.Module.Name
		}
	case *syntax.Binary:
		feature, isAtom := n.Y.(*syntax.Atom)
		if n.Op != "." || !isAtom {
			break
		}
		if module := l.libraryName(n.X); module != "" && l.Library.Has(module+"."+feature.Name) {
			return module + "." + feature.Name
		}
	}
	return ""
}

func (l *lowering) static(at syntax.Node, name string) term {
	if fn := l.outermost(); name == l.defining && fn.self != nil {
		return l.use(at, fn.self)
	}
	s := l.Library.Static(name)
	value := &constant{from{at}, s.Word, s.Proto}
	if s.Computed {
		return &call{from: from{at}, callee: value}
	}
	return value
}

func (l *lowering) outermost() *function {
	fn := l.fn
	for fn.parent != nil {
		fn = fn.parent
	}
	return fn
}

// callLibrary calls a procedure of the library with all its arguments but a result.
func (l *lowering) callLibrary(at syntax.Node, name string, args ...term) term {
	if builtin := l.Library.Builtin(name); builtin != nil {
		return &primitive{from{at}, builtin, args}
	}
	return l.apply(at, l.static(at, name), args)
}

func (l *lowering) apply(at syntax.Node, callee term, args []term) *call {
	c := &call{from: from{at}, callee: callee, args: args}
	switch callee := callee.(type) {
	case *use:
		c.known = callee.v.Name
	case *constant:
		c.known = &code.Name{Proto: callee.proto}
	}
	return c
}

// nesting lowers a call whose arguments may hold a `$`, which makes it a statement with a result.
func (l *lowering) nesting(at syntax.Node, args []syntax.Node, value bool, lower func(value bool) term) term {
	dollars := syntax.Dollars(args...)
	if len(dollars) == 0 {
		return lower(value)
	}
	result := l.temporary()
	l.dollars[dollars[0]] = result
	return &withResult{from{at}, result, lower(false)}
}

func (l *lowering) call(n *syntax.Call, value bool) term {
	return l.nesting(n, n.Args, value, func(value bool) term {
		if t := l.callBuiltin(n, value); t != nil {
			return t
		}
		c := l.apply(n, l.expression(n.Proc), l.expressions(n.Args))
		// What a functor imports is only known when it is applied, but a diagnosis may assume the usual.
		if feature := l.info.Known(n.Proc).Feature; feature != nil && feature.Kind == catalog.Procedure && (c.known == nil || c.known.Proto == nil) {
			c.known = &code.Name{Proto: l.Library.Static(feature.FullName()).Proto}
		}
		return c
	})
}

// callBuiltin returns nil unless n calls a builtin with the right number of arguments.
func (l *lowering) callBuiltin(n *syntax.Call, value bool) term {
	name := l.libraryName(n.Proc)
	builtin := l.Library.Builtin(name)
	if builtin == nil {
		return nil
	}
	switch inputs := len(builtin.Params); {
	case len(n.Args) == inputs && !value && name == "Value.wait":
		return &operation{from: from{n}, op: code.Wait, x: l.expression(n.Args[0])}
	case len(n.Args) == inputs && value == builtin.Returns:
		return &primitive{from{n}, builtin, l.expressions(n.Args)}
	case len(n.Args) == inputs+1 && !value && builtin.Returns:
		// The output is evaluated before the call, like any other argument.
		var steps []term
		args := l.expressions(n.Args)
		for i, arg := range args {
			v, definition := l.define(arg)
			steps, args[i] = append(steps, definition), l.use(n, v)
		}
		return &block{from: from{n}, body: append(steps, &equation{from{n}, args[inputs], &primitive{from{n}, builtin, args[:inputs]}})}
	}
	return nil
}

func (l *lowering) namedProcedure(n *syntax.Proc) term {
	name, isVar := n.Name.(*syntax.Var)
	if !isVar || l.libraryName(name) != "" {
		return l.procedure(n, "", nil)
	}
	v := l.variable(name)
	c := l.procedure(n, name.Name, v)
	if v.symbol.Definition == syntax.Node(n) {
		v.Proto = c.fn.proto
	}
	return c
}

func (l *lowering) procedure(n *syntax.Proc, name string, self *variable) *closure {
	params, dollars := n.Params, syntax.Dollars(n.Params...)
	returns := n.Fun
	if last := len(params) - 1; !returns && last >= 0 && len(dollars) > 0 && params[last] == syntax.Node(dollars[0]) {
		params, dollars, returns = params[:last], nil, true
	}
	proto := &code.Proto{Name: name, Returns: returns, Arity: len(params)}
	if returns {
		proto.Arity++
	}
	lazy := returns && slices.ContainsFunc(n.Flags, func(flag *syntax.Atom) bool { return flag.Name == "lazy" })
	return &closure{from{n}, l.function(n, proto, func(fn *function) term {
		fn.self = self
		for _, param := range params {
			if v, ok := param.(*syntax.Var); ok && l.info.Binds(v) {
				fn.params = append(fn.params, l.declare(l.info.Symbol(v)))
			} else {
				fn.params = append(fn.params, l.temporary())
			}
		}
		if returns {
			fn.params = append(fn.params, l.temporary())
		}
		body := func() term {
			return l.matchParams(params, fn.params, func() term { return l.procedureBody(n.Body, dollars, returns) })
		}
		if !lazy {
			return body()
		}
		thunk := &code.Proto{Name: name, Title: l.enclosingName(), Role: code.LazyBody}
		return &closure{from{n}, l.function(n, thunk, func(fn *function) term {
			fn.params = []*variable{l.temporary()}
			return &equation{from{n}, l.use(n, fn.params[0]), body()}
		})}
	})}
}

// procedureBody lowers the body of a procedure or a method whose head has the given `$`, if any.
func (l *lowering) procedureBody(b *syntax.Block, dollars []*syntax.Dollar, returns bool) term {
	if returns || len(dollars) == 0 {
		return l.body(b, returns)
	}
	return &equation{from{b.Body[len(b.Body)-1]}, l.expression(dollars[0]), l.body(b, true)}
}

// matchParams matches the parameters that are not plain variables, left to right.
func (l *lowering) matchParams(params []syntax.Node, vars []*variable, body func() term) term {
	if len(params) == 0 {
		return body()
	}
	if _, ignored := params[0].(*syntax.Wildcard); ignored || vars[0].symbol != nil {
		return l.matchParams(params[1:], vars[1:], body)
	}
	subject, p := l.use(params[0], vars[0]), l.pattern(params[0])
	return l.matchOne(params[0], subject, p, l.matchParams(params[1:], vars[1:], body))
}

// once lowers a value of the library, which each machine computes a single time.
func (l *lowering) once(d Definition) term {
	maker := l.function(d.Node, &code.Proto{Returns: true, Arity: 1}, func(fn *function) term {
		fn.params = []*variable{l.temporary()}
		return l.expression(d.Node)
	})
	return l.callLibrary(d.Node, "Boot.once", l.atom(d.Node, d.Name), &closure{from{d.Node}, maker})
}
