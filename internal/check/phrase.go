package check

import "github.com/oztools/oztools/internal/syntax"

// phrase checks a statement or an expression; n may be nil.
func (c *checker) phrase(n syntax.Node, at position) {
	switch n := n.(type) {
	case nil, *syntax.Bad, *syntax.Fail:
	case *syntax.Skip:
		c.yieldsNothing(n, at, "`skip`", "use `unit` for a value that does not matter")
	case *syntax.Dollar:
		c.malformed(n, "this `$` marks no result",
			"`$` stands for the value of a call that is used as an expression, as in `X = {P $ Y}`")
	case *syntax.Self:
		c.needsMethod(n, "`self`", "")
		c.yieldsValue(n, at)
	case *syntax.Record, *syntax.List, *syntax.Cons, *syntax.Pair:
		c.yieldsValue(n, at)
		c.term(n, false)
	case *syntax.Unary:
		c.yieldsValue(n, at)
		c.phrase(n.X, expression)
	case *syntax.Binary:
		c.binary(n, at)
	case *syntax.Call:
		c.call(n, at)
	case *syntax.Block:
		c.block(n, at)
	case *syntax.Proc:
		c.procedure(n, at)
	case *syntax.For:
		c.loop(n, at)
	case *syntax.Class:
		c.class(n, at)
	case *syntax.Functor:
		c.functor(n, at)
	default:
		c.control(n, at)
	}
}

// control checks the phrases that pass their position on to their bodies.
func (c *checker) control(n syntax.Node, at position) {
	switch n := n.(type) {
	case *syntax.Local:
		c.block(n.Block, at)
	case *syntax.If:
		c.phrase(n.Cond, expression)
		c.block(n.Then, at.inBranch())
		c.phrase(n.Else, at.inBranch())
	case *syntax.Case:
		c.phrase(n.Subject, expression)
		c.clauses(n.Clauses, at)
		c.phrase(n.Else, at.inBranch())
	case *syntax.Thread:
		c.block(n.Body, at)
	case *syntax.Lock:
		if n.Lock == nil {
			c.needsMethod(n, "`lock` without `then`", "name the lock: `lock L then ... end`, where `L = {NewLock}`")
		}
		c.phrase(n.Lock, expression)
		c.block(n.Body, at)
	case *syntax.Try:
		c.block(n.Body, at)
		c.clauses(n.Catches, at)
		c.block(n.Finally, statement)
	case *syntax.Raise:
		c.block(n.Body, expression)
	case *syntax.Combinator:
		c.combinator(n, at)
	default:
		c.yieldsValue(n, at)
	}
}

func (c *checker) block(b *syntax.Block, at position) {
	if b != nil {
		c.declarations(b.Decls)
		c.sequence(b.Body, at)
	}
}

// declarations checks a declaration part, where a variable or `_` may stand alone.
func (c *checker) declarations(phrases []syntax.Node) {
	for _, n := range phrases {
		switch n.(type) {
		case *syntax.Var, *syntax.Wildcard:
		default:
			c.phrase(n, statement)
		}
	}
}

func (c *checker) sequence(phrases []syntax.Node, last position) {
	for i, n := range phrases {
		if i < len(phrases)-1 {
			c.phrase(n, statement)
		} else {
			c.phrase(n, last)
		}
	}
}

func (c *checker) clauses(clauses []*syntax.Clause, at position) {
	for _, clause := range clauses {
		c.pattern(clause.Pattern, false)
		c.declarations(clause.GuardDecls)
		c.phrase(clause.Guard, expression)
		c.block(clause.Body, at.inBranch())
	}
}

func (c *checker) combinator(n *syntax.Combinator, at position) {
	if n.Keyword == "not" {
		c.yieldsNothing(n, at, "`not ... end`", "to negate a condition, write `{Not Condition}`")
		at = statement
	}
	for _, branch := range n.Branches {
		if branch.Body == nil && at.value {
			c.malformed(branch, "this `"+n.Keyword+"` is used as a value, so each alternative needs a `then`", "")
		}
		c.block(branch.Guard, statement)
		c.block(branch.Body, at)
	}
	c.block(n.Else, at)
}

func (c *checker) binary(n *syntax.Binary, at position) {
	if !mayBeStatement(n.Op) {
		c.yieldsValue(n, at)
	}
	switch n.Op {
	case ",":
		c.staticCall(n, at)
		return
	case "<-":
		c.needsMethod(n.OpSpan, "`<-`", "to assign to a cell, write `:=`; to compare with a negative number, `X < ~1`")
	case "=":
		switch syntax.Unparen(n.Y).(type) {
		case *syntax.Proc, *syntax.Class, *syntax.Int, *syntax.Float, *syntax.Atom, *syntax.String, *syntax.List:
			c.redefinition(n.X)
		}
	case ".":
		c.feature(c.info.Known(n.X), n.Y)
	}
	c.phrase(n.X, expression)
	c.phrase(n.Y, expression)
}

// term checks an expression. With dollars, it accepts `$` in pattern position.
func (c *checker) term(n syntax.Node, dollars bool) {
	if r, ok := n.(*syntax.Record); ok {
		c.record(r)
	}
	if dollars && isDollar(n) {
		return
	}
	if !syntax.Subterms(n, func(part syntax.Node) { c.term(part, dollars) }) {
		c.phrase(n, expression)
	}
}

// pattern checks a pattern. With dollars, it accepts `$`.
func (c *checker) pattern(n syntax.Node, dollars bool) {
	switch n := n.(type) {
	case *syntax.Var, *syntax.Escape, *syntax.Wildcard, *syntax.Bad,
		*syntax.Atom, *syntax.Name, *syntax.Int, *syntax.Float, *syntax.String:
		return
	case *syntax.Dollar:
		if dollars {
			return
		}
	case *syntax.Record:
		c.record(n)
	}
	if syntax.Subterms(n, func(part syntax.Node) { c.pattern(part, dollars) }) {
		return
	}
	hint := "a pattern is made of variables, constants, records and lists; a test goes after it, as in `X andthen X > 0`"
	if b, ok := n.(*syntax.Binary); ok && b.Op == "," {
		hint = commaHint
	}
	what := "this"
	if text := quote(n, ""); text != "" {
		what = "`" + text + "`"
	}
	c.malformed(n, what+" is not a pattern", hint)
}

func (c *checker) record(n *syntax.Record) {
	if _, callable := c.info.Known(n.Label).Arity(); callable {
		name := quote(n.Label, "P")
		c.malformed(n, name+" is a procedure, so it cannot be the label of a record",
			"a call is written in braces: `{"+name+" ...}`")
	}
	features := make([]syntax.Node, 0, 8)
	for _, f := range n.Fields {
		features = append(features, f.Feature)
	}
	c.distinct(features, "this record has the feature")
}

const commaHint = "arguments and elements are separated by spaces, not commas"

func (c *checker) needsMethod(n syntax.Node, what, hint string) {
	if !c.inMethod {
		c.malformed(n, what+" can be used only inside a method", hint)
	}
}
