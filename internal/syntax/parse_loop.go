package syntax

import (
	"slices"
	"strings"
)

// LoopFeatureNames returns the features that a loop may have with a value.
func LoopFeatureNames() []string {
	return []string{
		"break", "continue", "while", "until", "return", "default", "collect", "append", "prepend",
		"sum", "multiply", "count", "minimize", "maximize", "yield", "yieldAppend",
	}
}

// Binds reports whether the feature's Value is a variable that the loop
// introduces, as in `collect:C`, and not an expression, as in `while:E`.
func (f *LoopFeature) Binds() bool {
	name := f.Name.Name
	return f.Value != nil && name != "while" && name != "until" && name != "default"
}

// fullFeatureName expands the synonym `add`, and any prefix that only one feature has.
func fullFeatureName(name string) string {
	matches := slices.DeleteFunc(append(LoopFeatureNames(), "add"), func(full string) bool {
		return !strings.HasPrefix(full, name)
	})
	switch {
	case len(matches) != 1:
		return name
	case matches[0] == "add":
		return "sum"
	default:
		return matches[0]
	}
}

func (p *parser) loop(start int) Node {
	n := &For{}
	for p.tok.kind.startsPhrase() {
		if p.atLoopFeature() {
			n.Features = append(n.Features, p.loopFeature())
		} else if g := p.generator(len(n.Generators)+len(n.Features) > 0); g != nil {
			n.Generators = append(n.Generators, g)
		} else {
			break
		}
	}
	if !p.accept(tDo) {
		p.expected("`do`")
		p.skipTo(tDo, tThen)
		_ = p.accept(tDo) || p.accept(tThen)
	}
	n.Body = p.block()
	n.Span = p.close(start)
	return n
}

func (p *parser) atLoopFeature() bool {
	after := p.peek().kind
	return p.tok.kind == tAtom && !p.tok.has(isLabel) &&
		after != tIn && after != tFrom && infixLevels[after] == notInfix
}

func (p *parser) loopFeature() *LoopFeature {
	start := p.pos
	f := &LoopFeature{Name: p.simple().(*Atom)}
	if p.accept(tColon) {
		f.Name.Name = fullFeatureName(f.Name.Name)
		f.Value = p.phrase()
	}
	f.Span = p.spanFrom(start)
	return f
}

// generator parses an iterator, or returns nil after an error. If the head
// could have ended here, a phrase that begins no iterator shows that `do` is missing.
func (p *parser) generator(couldEnd bool) *Generator {
	start, before := p.pos, p.previous()
	g := &Generator{Pattern: p.phrase()}
	switch {
	case p.accept(tFrom):
		g.Kind, g.Source = OverCalls, p.phrase()
	case p.accept(tIn):
		p.iterated(g)
	case couldEnd && p.tok.kind != tDo:
		p.errorAt(p.span(before), "expected `do` after "+p.describe(before), "")
		return nil
	default:
		p.expected("`in`").Hint = "write `for X in List do` or `for I in 1..N do`"
		return nil
	}
	g.Span = p.spanFrom(start)
	return g
}

// iterated parses what follows the `in` of an iterator.
func (p *parser) iterated(g *Generator) {
	if start := p.pos; p.atParenthesisedSteps() {
		p.next()
		p.descend()
		p.iterated(g)
		p.depth--
		p.close(start)
		return
	}
	g.Source = p.phrase()
	switch {
	case p.accept(tRange):
		g.Kind, g.Limit = OverRange, p.phrase()
		if p.accept(tSemicolon) {
			g.Step = p.phrase()
		}
	case p.accept(tSemicolon):
		g.Kind, g.Step = OverSteps, p.phrase()
		if p.accept(tSemicolon) {
			g.Limit, g.Step = g.Step, p.phrase()
		}
	}
}

// atParenthesisedSteps looks ahead to tell `(Init;Next)` from an expression in parentheses.
func (p *parser) atParenthesisedSteps() bool {
	if p.tok.kind != tLParen {
		return false
	}
	open := 0
	for _, t := range p.tokens[p.pos:] {
		switch {
		case t.kind.closer() != tEOF:
			open++
		case t.kind.isCloser():
			open--
		}
		if open == 0 || t.kind == tSemicolon && open == 1 {
			return open == 1
		}
	}
	return false
}
