package check

import (
	"fmt"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

func (c *checker) call(n *syntax.Call, at position) {
	if minus := negativeArgument(n.Proc); minus != nil {
		c.malformed(minus.OpSpan, "a negative number is written with `~`, not `-`", negativeHint(minus))
	}
	if _, ok := n.Proc.(*syntax.Self); ok && len(n.Args) != 1 {
		c.report(finding.Arity, n, "an object takes one message", "write `{self name(Arguments)}`")
	}
	c.phrase(n.Proc, expression)
	dollars := c.arguments(n.Args, at)
	callee := c.info.Known(n.Proc)
	given := len(n.Args)
	if at.value && dollars == 0 {
		given++
	}
	arity, known := callee.Arity()
	switch {
	case !known || arity == given:
	case at.branch && arity == len(n.Args) && selectsSystemFeature(n.Proc, callee):
		// Mozart links system modules too late to see this, so working programs end the
		// branch for bad input in {System.showInfo ...}. It raises an error if it is reached.
	case c.wanted(n) && !hasStrayComma(n):
		c.wrongArity(n, at, signatureOf(callee, quote(n.Proc, "this procedure")), dollars > 0)
	}
}

func selectsSystemFeature(n syntax.Node, value resolve.Known) bool {
	_, selects := n.(*syntax.Binary)
	return selects && value.Feature != nil && catalog.FindModule(value.Feature.Module).System
}

// arguments checks the arguments of a call, and returns how many `$` they hold.
func (c *checker) arguments(args []syntax.Node, at position) int {
	for _, arg := range args {
		c.term(arg, at.value)
	}
	dollars := syntax.Dollars(args...)
	c.oneResult(dollars)
	return len(dollars)
}

// hasStrayComma reports whether commas between the arguments explain their number.
func hasStrayComma(n *syntax.Call) bool {
	for _, arg := range n.Args {
		if b, ok := arg.(*syntax.Binary); ok && b.Op == "," && len(syntax.Dollars(b.Y)) == 0 {
			return true
		}
	}
	return false
}

// staticCall checks `Class, Message`.
func (c *checker) staticCall(n *syntax.Binary, at position) {
	c.needsMethod(n.OpSpan, "`,` calls a method of a class, and", commaHint)
	if _, ok := n.X.(*syntax.Self); ok {
		c.malformed(n, "`,` needs a class on its left, not `self`", "write `{self Message}`")
	}
	c.phrase(n.X, expression)
	if c.arguments([]syntax.Node{n.Y}, at) == 0 && at.value {
		c.malformed(n, "this method call is used as a value, so its message needs a `$`",
			"write `Class, get($)`; "+commaHint)
	}
}

// signature is a procedure as its caller thinks of it: a function's result is not among its parameters.
type signature struct {
	name       string
	params     []string
	isFunction bool
	definition *syntax.Proc // nil for the library's
}

func signatureOf(callee resolve.Known, name string) signature {
	s := signature{name: name, definition: callee.Proc}
	if callee.Proc == nil {
		params := callee.Feature.Params
		if last := len(params) - 1; last >= 0 && params[last].Mode == catalog.Out {
			s.isFunction, params = true, params[:last]
		}
		for _, p := range params {
			s.params = append(s.params, p.Name)
		}
		return s
	}
	params := callee.Proc.Params
	s.isFunction = callee.Proc.Fun
	if last := len(params) - 1; !s.isFunction && last >= 0 && marksResult(params[last]) {
		s.isFunction, params = true, params[:last]
	}
	for _, p := range params {
		s.params = append(s.params, quote(p, "_"))
	}
	return s
}

func marksResult(param syntax.Node) bool {
	v, ok := param.(*syntax.Var)
	return ok && v.Output || isDollar(param)
}

func (s signature) usage() string {
	return "`{" + strings.Join(append([]string{s.name}, s.params...), " ") + "}`"
}

func (c *checker) wrongArity(n *syntax.Call, at position, s signature, hasDollar bool) {
	wanted, given := len(s.params), len(n.Args)
	if hasDollar && s.isFunction {
		given--
	}
	var f *Problem
	switch {
	case given == wanted && at.value:
		f = c.lacksValue(finding.Arity, n, at, "a call of the procedure "+s.name,
			"call "+s.name+" as a statement of its own")
	case given == wanted:
		f = c.report(finding.Arity, n, s.name+" returns a value, but this call does nothing with it",
			"bind it, as in `X = {"+s.name+" ...}`, or discard it with `_ = {"+s.name+" ...}`")
	default:
		f = c.report(finding.Arity, n,
			fmt.Sprintf("%s takes %s, but this call gives it %d", s.name, countOf(wanted, "argument"), given),
			c.arityHint(n, s, given-wanted))
	}
	if s.definition != nil {
		relate(f, s.definition, s.name+" is defined here")
	}
}

func (c *checker) arityHint(n *syntax.Call, s signature, excess int) string {
	for i, arg := range n.Args {
		if minus := negativeArgument(arg); minus != nil && excess < 0 {
			return negativeHint(minus)
		}
		callee := c.info.Known(arg)
		if _, callable := callee.Arity(); !callable || excess <= 0 || i+excess >= len(n.Args) {
			continue
		}
		if inner := signatureOf(callee, quote(arg, "")); inner.name != "" && inner.isFunction && len(inner.params) == excess {
			for j := range inner.params {
				inner.params[j] = quote(n.Args[i+1+j], "...")
			}
			return "to call " + inner.name + ", give it braces of its own: " + inner.usage()
		}
	}
	return "call it as " + s.usage()
}

// negativeArgument returns n if it is a subtraction spaced like `A -B`, which was meant as two arguments.
func negativeArgument(n syntax.Node) *syntax.Binary {
	b, ok := n.(*syntax.Binary)
	if ok && b.Op == "-" && b.X.Where().End < b.OpSpan.Start && b.OpSpan.End == b.Y.Where().Start {
		return b
	}
	return nil
}

func negativeHint(minus *syntax.Binary) string {
	return "write `~" + quote(minus.Y, "X") + "`; `-` always subtracts from what comes before it"
}

func countOf(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}
