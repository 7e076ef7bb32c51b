// Package check finds the faults of a program without running it.
package check

import (
	"cmp"
	"slices"

	"github.com/oztools/oztools/internal/check/both"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// maxFindings is the most errors reported for one unit.
const maxFindings = 100

// Options configures [Errors].
type Options struct {
	// Expression lets the last phrase be an expression, as in a REPL. It is
	// taken for one if [IsExpression] says so.
	Expression bool
	// Value requires the last phrase to be an expression, as in a text to evaluate.
	Value bool
	// InMethod checks the text as if it stood in a method, as a debugger may ask.
	InMethod bool
}

// Errors returns, in source order, what keeps a unit from compiling. A unit
// without errors is well formed: it has no Bad node, every variable has a
// symbol, and every phrase is of a sort that its position allows.
func Errors(u *syntax.Unit, info *resolve.Info, opts Options) []finding.Finding {
	var findings []finding.Finding
	for _, p := range errorsOf(u, info, opts) {
		findings = append(findings, p.Finding)
	}
	return findings
}

// Problems returns, in source order, the errors and the warnings of a unit. It may call
// load from two goroutines at once. With a nil load, the user's modules are unknown.
func Problems(u *syntax.Unit, info *resolve.Info, load Loader) []Problem {
	var errors []Problem
	c, flow := newChecker(u, info, finding.Warning), newChecker(u, info, finding.Warning)
	both.Run(func() { flow.dataflow(load) }, func() {
		errors = errorsOf(u, info, Options{})
		c.lowercaseParameters()
		c.imports(load)
		c.unused() // last, so that hints cannot crowd out warnings
	})
	return merge(u, errors, withoutSilenced(u, merge(u, flow.sorted(), c.sorted())))
}

func errorsOf(u *syntax.Unit, info *resolve.Info, opts Options) []Problem {
	c := newChecker(u, info, finding.Error)
	c.inMethod = opts.InMethod
	for _, e := range u.Errors {
		c.findings = append(c.findings, &Problem{*SyntaxFinding(e), func(Loader) []Fix { return addCloser(e) }})
	}
	c.undefined()
	for i, piece := range u.Pieces {
		end := statement
		if i == len(u.Pieces)-1 && len(piece.Body) > 0 {
			end = lastPosition(u, piece.Body[len(piece.Body)-1], info, opts)
		}
		c.declarations(piece.Decls)
		c.sequence(piece.Body, end)
	}
	if opts.Value && (len(u.Pieces) == 0 || len(u.Pieces[len(u.Pieces)-1].Body) == 0) && len(u.Errors) == 0 {
		c.malformed(syntax.Span{File: u.File}, "this text has no expression to evaluate", "")
	}
	return c.sorted()
}

func lastPosition(u *syntax.Unit, last syntax.Node, info *resolve.Info, opts Options) position {
	if opts.Value || (opts.Expression || u.Functor() != nil) && IsExpression(last, info) {
		return expression
	}
	return statement
}

type checker struct {
	unit     *syntax.Unit
	info     *resolve.Info
	damage   damage
	severity finding.Severity
	findings []*Problem
	reported map[lineKind]bool
	inMethod bool
	compared int // names, in search of a misspelling
}

func newChecker(u *syntax.Unit, info *resolve.Info, severity finding.Severity) *checker {
	return &checker{unit: u, info: info, damage: assessDamage(u), severity: severity, reported: map[lineKind]bool{}}
}

// lineKind limits findings to one of each kind on a line.
type lineKind struct {
	file *syntax.File
	line int
	kind finding.Kind
}

// SyntaxFinding returns a fault in the source text as a finding.
func SyntaxFinding(e *syntax.Error) *finding.Finding {
	f := &finding.Finding{
		Kind: finding.Syntax, Severity: finding.Error, Message: e.Message,
		Places: []finding.Place{finding.At(e.Span, e.Note)}, Hint: e.Hint,
	}
	if e.Cause == syntax.TooLarge {
		f.Kind = finding.Limit
	}
	return f
}

// wanted reports whether an error at n would be reported, so that a costly hint can be spared.
func (c *checker) wanted(n syntax.Node) bool {
	return len(c.findings) < maxFindings && !c.damage.covers(n.Where())
}

// report adds a finding at n, unless it is likely to follow from another. It
// returns the finding in any case, for the caller to add to.
func (c *checker) report(kind finding.Kind, n syntax.Node, message, hint string) *Problem {
	f := &Problem{Finding: finding.Finding{Kind: kind, Severity: c.severity, Message: message, Hint: hint}}
	if !c.wanted(n) {
		return f
	}
	span := n.Where()
	key := lineKind{span.File, span.File.LineOf(span.Start), kind}
	if kind == finding.Undefined || kind == finding.LowercaseParameter || kind == finding.Unused || !c.reported[key] { // each name is a fault of its own
		c.reported[key] = true
		f.Places = []finding.Place{finding.At(span, "")}
		c.findings = append(c.findings, f)
	}
	return f
}

// malformed reports a phrase that parses but that the language does not allow.
func (c *checker) malformed(n syntax.Node, message, hint string) *Problem {
	return c.report(finding.Syntax, n, message, hint)
}

// relate adds a related place to a finding that was reported.
func relate(f *Problem, n syntax.Node, note string) {
	if f.Places != nil {
		f.Related = append(f.Related, finding.At(n.Where(), note))
	}
}

func (c *checker) sorted() []Problem {
	problems := make([]Problem, len(c.findings))
	for i, f := range c.findings {
		problems[i] = *f
	}
	return merge(c.unit, problems)
}

// merge returns a unit's problems as one new list, in source order.
func merge(u *syntax.Unit, lists ...[]Problem) []Problem {
	order := map[string]int{}
	for i, f := range u.Inserted {
		order[f.Path] = i + 1
	}
	problems := slices.Concat(lists...)
	slices.SortStableFunc(problems, func(f, g Problem) int {
		a, b := f.Places[0], g.Places[0]
		return cmp.Or(order[a.File]-order[b.File], a.Line-b.Line, a.Column-b.Column)
	})
	return problems
}

// quote returns a short phrase's text for use in a message, and otherwise the fallback.
func quote(n syntax.Node, fallback string) string {
	const longest = 40
	text := n.Where().Text()
	if text == "" || len(text) > longest || slices.ContainsFunc([]byte(text), func(c byte) bool { return c < ' ' }) {
		return fallback
	}
	return text
}
