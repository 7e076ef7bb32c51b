package compile

import (
	"errors"
	"maps"
	"slices"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// Definition is a top-level phrase of a library file.
type Definition struct {
	Name string
	Node syntax.Node // a procedure, or the expression of a value
	Info *resolve.Info
	// Private gives the full names of the file's own top-level variables.
	Private map[*resolve.Symbol]string
}

// Define compiles a definition of the library. It calls declared with the result
// before it compiles the body, so that definitions can refer to each other.
func (c *Compiler) Define(d Definition, declared func(Static)) {
	l := c.newLowering(d.Info)
	l.private, l.library, l.defining = d.Private, true, d.Name
	if _, isInt := d.Node.(*syntax.Int); isInt {
		declared(Static{Word: l.data(d.Node).(*constant).word})
		return
	}
	l.declared = func(proto *code.Proto) {
		_, isProc := d.Node.(*syntax.Proc)
		declared(Static{Word: proto.Template, Proto: proto, Computed: !isProc})
	}
	if proc, ok := d.Node.(*syntax.Proc); ok {
		c.generate(l.procedure(proc, d.Name, l.temporary()).fn)
		return
	}
	c.generate(l.function(d.Node, &code.Proto{Name: d.Name, Returns: true, Arity: 1}, func(fn *function) term {
		fn.params = []*variable{l.temporary()}
		return l.once(d)
	}))
}

// Wrap makes a procedure that calls a builtin.
func (c *Compiler) Wrap(builtin *code.Primitive) *code.Proto {
	l := c.newLowering(nil)
	l.library = true
	proto := &code.Proto{Name: builtin.Name, Returns: builtin.Returns, Arity: len(builtin.Params)}
	if builtin.Returns {
		proto.Arity++
	}
	c.generate(l.function(nil, proto, func(fn *function) term {
		var args []term
		for range proto.Arity {
			fn.params = append(fn.params, l.temporary())
			args = append(args, l.use(nil, fn.params[len(args)]))
		}
		return &primitive{builtin: builtin, args: args[:len(builtin.Params)]}
	}))
	return proto
}

// Builder makes a function without parameters that returns a record of the
// library's values, for a module that has some which must be computed.
func (c *Compiler) Builder(name string, features map[string]string) Static {
	l := c.newLowering(nil)
	l.library = true
	proto := &code.Proto{Name: name, Returns: true, Arity: 1}
	c.generate(l.function(nil, proto, func(fn *function) term {
		fn.params = []*variable{l.temporary()}
		var keys, fields []term
		for _, feature := range slices.Sorted(maps.Keys(features)) {
			keys, fields = append(keys, l.atom(nil, feature)), append(fields, l.static(nil, features[feature]))
		}
		return l.record(nil, l.atom(nil, "export"), keys, fields)
	}))
	return Static{Word: proto.Template, Proto: proto, Computed: true}
}

const maxApplied = 4096

// Applier returns the procedure {$ P Args} that calls P with a list of count arguments.
func (c *Compiler) Applier(count int) (*code.Proto, error) {
	if count > maxApplied {
		return nil, errors.New("a procedure is applied to more than 4,096 arguments")
	}
	if c.appliers[count] != nil {
		return c.appliers[count], nil
	}
	l := c.newLowering(nil)
	l.library = true
	proto := &code.Proto{Name: "Procedure.apply", Arity: 2}
	c.generate(l.function(nil, proto, func(fn *function) term {
		fn.params = []*variable{l.temporary(), l.temporary()}
		args, items := make([]term, count), make([]pattern, count)
		for i := range count {
			v := l.temporary()
			args[i], items[i] = l.use(nil, v), binder{v}
		}
		apply := &clause{pattern: l.listPattern(items, anything{}), body: l.apply(nil, l.use(nil, fn.params[0]), args)}
		return &match{subject: l.use(nil, fn.params[1]), clauses: []*clause{apply}, otherwise: skip(nil)}
	}))
	if c.appliers == nil {
		c.appliers = map[int]*code.Proto{}
	}
	c.appliers[count] = proto
	return proto, nil
}
