package check

import (
	"slices"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// position says whether a phrase must yield a value.
type position struct {
	value  bool
	ends   syntax.Node // the Proc or Method whose body the phrase ends, if any
	branch bool        // the phrase ends one branch of a conditional, and so may never run
}

func (p position) inBranch() position {
	p.branch = true
	return p
}

var (
	statement  = position{}
	expression = position{value: true}
)

// IsExpression reports whether a phrase that may be either, such as the last of
// a REPL's input, is meant to yield a value. A call is if it has a `$`, or if
// its procedure is known to take one more argument.
func IsExpression(n syntax.Node, info *resolve.Info) bool {
	switch n := n.(type) {
	case *syntax.Skip, *syntax.Fail, *syntax.Raise, *syntax.Bad:
		return false
	case *syntax.Call:
		arity, known := info.Known(n.Proc).Arity()
		return len(syntax.Dollars(n.Args...)) > 0 || known && arity == len(n.Args)+1
	case *syntax.Binary:
		if n.Op == "," {
			return len(syntax.Dollars(n.Y)) > 0
		}
		return !mayBeStatement(n.Op)
	case *syntax.Proc:
		return isDollar(n.Name)
	case *syntax.Class:
		return isDollar(n.Name)
	case *syntax.Functor:
		return isDollar(n.Name)
	case *syntax.For:
		return len(resultFeatures(n)) > 0
	}
	ends, compound := outcomes(n)
	return !compound || slices.ContainsFunc(ends, func(end syntax.Node) bool { return IsExpression(end, info) })
}

// outcomes returns the parts of a compound phrase of which one gives it its value.
func outcomes(n syntax.Node) (ends []syntax.Node, compound bool) {
	add := func(blocks ...*syntax.Block) {
		for _, b := range blocks {
			if b != nil {
				ends = append(ends, b)
			}
		}
	}
	addClauses := func(clauses []*syntax.Clause, otherwise syntax.Node) {
		for _, clause := range clauses {
			add(clause.Body)
		}
		if otherwise != nil {
			ends = append(ends, otherwise)
		}
	}
	switch n := n.(type) {
	case *syntax.Block:
		return n.Body[max(len(n.Body)-1, 0):], true
	case *syntax.Local:
		add(n.Block)
	case *syntax.Thread:
		add(n.Body)
	case *syntax.Lock:
		add(n.Body)
	case *syntax.If:
		add(n.Then)
		addClauses(nil, n.Else)
	case *syntax.Case:
		addClauses(n.Clauses, n.Else)
	case *syntax.Try:
		add(n.Body)
		addClauses(n.Catches, nil)
	case *syntax.Combinator:
		for _, branch := range n.Branches {
			add(branch.Body)
		}
		add(n.Else)
	default:
		return nil, false
	}
	return ends, true
}

func isDollar(n syntax.Node) bool {
	_, ok := n.(*syntax.Dollar)
	return ok
}

// mayBeStatement reports whether an infix operator makes a statement as well as an expression.
func mayBeStatement(op string) bool {
	isConstraint := op[len(op)-1] == ':'
	return op == "=" || op == ":=" || op == "<-" || op == "," || isConstraint
}

// yieldsValue checks the position of a phrase that can only be an expression.
func (c *checker) yieldsValue(n syntax.Node, at position) {
	if at.value || !c.wanted(n) {
		return
	}
	hint := "bind it, as in `X = ...`, or print it with `{Show ...}`"
	switch end := at.ends.(type) {
	case *syntax.Proc:
		hint = "a `proc` returns nothing; to return this value, define " + ownerName(end) + " with `fun`"
	case *syntax.Method:
		hint = "to return this value, put a `$` among the method's parameters"
	}
	switch n := n.(type) {
	case *syntax.Var:
		if _, callable := c.info.Known(n).Arity(); callable {
			hint = "a call is written in braces: `{" + n.Name + " ...}`"
		} else if at.ends == nil {
			hint = "to declare " + n.Name + ", name it after `declare` or before an `in`"
		}
	case *syntax.Atom:
		if n.Name == "return" {
			hint = "Oz has no `return`: a function's value is its last expression"
		}
	case *syntax.Binary:
		if n.Op == "==" && at.ends == nil {
			hint = "`==` compares; to bind a variable, write `=`"
		}
	}
	what := "this expression"
	if text := quote(n, ""); text != "" {
		what = "the expression `" + text + "`"
	}
	c.malformed(n, what+" stands where a statement belongs, so its value would be lost", hint)
}

// yieldsNothing checks the position of a phrase that can only be a statement.
func (c *checker) yieldsNothing(n syntax.Node, at position, what, hint string) {
	if at.value {
		c.lacksValue(finding.Syntax, n, at, what, hint)
	}
}

// lacksValue reports a statement, described by what, in the place of an expression.
func (c *checker) lacksValue(kind finding.Kind, n syntax.Node, at position, what, hint string) *Problem {
	if at.ends == nil {
		return c.report(kind, n, "a value is needed here, but "+what+" gives none", hint)
	}
	name := ownerName(at.ends)
	advice := "end it with an expression, or remove the `$` from its head"
	if p, ok := at.ends.(*syntax.Proc); ok && p.Fun {
		advice = "end it with an expression, or define " + name + " with `proc` if it has no result"
	}
	return c.report(kind, n, name+" must return a value, but it ends in "+what+", which gives none", advice)
}

// ownerName names a procedure or a method in a message.
func ownerName(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Method:
		return "the method " + quote(n.Label, "here")
	case *syntax.Proc:
		anonymous := "this procedure"
		if n.Fun {
			anonymous = "this function"
		}
		if isDollar(n.Name) {
			return anonymous
		}
		return quote(n.Name, anonymous)
	default:
		return "this"
	}
}
