package syntax

// The levels of precedence, loosest first.
const (
	notInfix = iota
	levelUnify
	levelAssign
	levelOrElse
	levelAndThen
	levelCompare
	levelDomain
	levelCons
	levelPair
	levelAdd
	levelMultiply
	levelComma
	levelNegate
	levelSelect
	levelAccess
)

var infixLevels = [kindCount]int{
	tUnify: levelUnify, tAssign: levelAssign, tArrow: levelAssign,
	tOrElse: levelOrElse, tAndThen: levelAndThen, tCompare: levelCompare, tDomain: levelDomain,
	tBar: levelCons, tHash: levelPair, tPlus: levelAdd, tMinus: levelAdd,
	tStar: levelMultiply, tSlash: levelMultiply, tDiv: levelMultiply, tMod: levelMultiply,
	tComma: levelComma, tDot: levelSelect, tCaret: levelSelect,
}

func (p *parser) phrase() Node { return p.operation(levelUnify) }

// operation parses a phrase whose infix operators are of the given level or tighter.
func (p *parser) operation(loosest int) Node {
	if p.atLoneName() && p.depth < MaxDepth {
		p.deepest = max(p.deepest, p.depth+1)
		return p.simple()
	}
	start, outer := p.pos, p.deepest
	p.deepest = 0
	p.descend()
	x := p.operand()
	for infixLevels[p.tok.kind] >= loosest {
		p.reach(p.deepest + 1) // all that came before sinks below the operator
		x = p.infix(start, x)
	}
	p.depth--
	p.deepest = max(p.deepest, outer)
	return x
}

// atLoneName reports whether the next phrase is just a variable or an atom, as most are.
func (p *parser) atLoneName() bool {
	return (p.tok.kind == tVariable || p.tok.kind == tAtom) && !p.tok.has(isLabel) && infixLevels[p.tokens[p.pos+1].kind] == notInfix
}

// infix parses the operator at hand and its right side; x is the left.
func (p *parser) infix(start int, x Node) Node {
	level := infixLevels[p.tok.kind]
	switch level {
	case notInfix: // the parse was abandoned
		return x
	case levelCons:
		items := p.chain(x)
		last := len(items) - 1
		return p.nodes.conses.Of(Cons{Span: p.spanFrom(start), Heads: items[:last:last], Tail: items[last]})
	case levelPair:
		items := p.chain(x)
		return &Pair{Span: p.spanFrom(start), Items: items}
	}
	op, right := p.next(), level+1
	if level <= levelAndThen || level == levelComma {
		right = level
	}
	y := p.operation(right)
	if (level == levelCompare || level == levelDomain) && infixLevels[p.tok.kind] == level {
		p.errorAt(p.span(p.tok), "comparisons cannot be chained", "write `A < B andthen B < C`")
	}
	return p.binary(start, op, x, y)
}

func (p *parser) binary(start int, op token, x, y Node) Node {
	return p.nodes.binaries.Of(Binary{Span: p.spanFrom(start), Op: p.text(op), OpSpan: p.span(op), X: x, Y: y})
}

// chain parses the operands that follow first, joined by the operator at hand.
func (p *parser) chain(first Node) []Node {
	base, op := len(p.stack), p.tok.kind
	p.push(first)
	for p.accept(op) {
		p.push(p.operation(infixLevels[op] + 1))
	}
	return p.pop(base)
}

func (p *parser) operand() Node {
	start, t := p.pos, p.tok
	switch t.kind {
	case tVariable, tAtom, tTrue, tFalse, tUnit:
		label := p.simple()
		if t.has(isLabel) {
			return p.record(start, label)
		}
		return label
	case tInt, tChar, tFloat, tString, tDollar, tWildcard, tSelf, tSkip, tFail, tBad:
		return p.simple()
	case tBang:
		return p.escape()
	case tTilde:
		return p.prefix("~", levelNegate)
	case tAccess, tReadOnly:
		return p.prefix(spellings[t.kind], levelAccess)
	case tMinus:
		p.misusedMinus()
		return p.prefix("~", levelNegate)
	case tLBrace:
		return p.call()
	case tLBracket:
		return p.list()
	default:
		return p.construct()
	}
}

func (p *parser) prefix(op string, level int) Node {
	start := p.pos
	p.next()
	x := p.operation(level)
	return p.nodes.unaries.Of(Unary{Span: p.spanFrom(start), Op: op, X: x})
}

func (p *parser) misusedMinus() {
	hint := "write `~X` to negate X; `-` only subtracts"
	if number := p.peek(); (number.kind == tInt || number.kind == tFloat) && number.end-number.start < 20 {
		hint = "write `~" + p.text(number) + "`; `-` only subtracts"
	}
	p.errorAt(p.span(p.tok), "a negative number is written with `~`, not `-`", hint)
}

// simple parses a phrase of one token.
func (p *parser) simple() Node {
	t := p.next()
	span, text := p.span(t), p.text(t)
	switch t.kind {
	case tVariable:
		if text[0] == '`' {
			text = unescape(text)
		}
		v := p.nodes.vars.New()
		v.Span, v.Name, v.Output = span, text, t.has(isOutput)
		return v
	case tAtom:
		if text[0] == '\'' {
			text = unescape(text[1 : len(text)-1])
		}
		return p.nodes.atoms.Of(Atom{Span: span, Name: text})
	case tInt:
		value := p.nodes.number()
		if len(text) > maxDigits {
			p.errorAt(span, "this integer has more than the limit of 100,000 digits", "compute it, or read it from a file")
		} else {
			setInt(value, text)
		}
		return p.nodes.ints.Of(Int{Span: span, Value: value})
	case tChar:
		r, _, _ := nextChar(text[1:])
		return p.nodes.ints.Of(Int{Span: span, Value: p.nodes.number().SetInt64(int64(r))})
	case tFloat:
		return &Float{Span: span, Value: floatValue(text)}
	case tString:
		return &String{Span: span, Value: unescape(text[1 : len(text)-1])}
	case tTrue, tFalse, tUnit:
		return &Name{Span: span, Keyword: text}
	case tDollar:
		return &Dollar{span}
	case tWildcard:
		return &Wildcard{span}
	case tSelf:
		return &Self{span}
	case tSkip:
		return &Skip{span}
	case tFail:
		return &Fail{span}
	default:
		return &Bad{span}
	}
}

// variable parses a variable, or reports that it is missing and returns nil.
func (p *parser) variable() *Var {
	if p.tok.kind == tVariable {
		return p.simple().(*Var)
	}
	if p.tok.kind == tAtom {
		p.expectedInstead("a variable").Hint = "variables start with a capital letter"
		p.next()
	} else {
		p.expected("a variable")
	}
	return nil
}

func (p *parser) escape() Node {
	start := p.pos
	p.next()
	if p.tok.kind != tVariable && p.tok.kind != tUnify {
		p.errorAt(p.span(p.previous()), "`!` must be followed by a variable", "to negate a condition, write `{Not Condition}`")
	}
	if v := p.variable(); v != nil {
		return &Escape{Span: p.spanFrom(start), Var: v}
	}
	return &Bad{p.spanFrom(start)}
}

func (k kind) isFeature() bool {
	return k == tAtom || k == tVariable || k == tInt || k == tChar || k == tTrue || k == tFalse || k == tUnit
}

// feature parses the `Feature:` that may come next.
func (p *parser) feature() Node {
	if !p.tok.kind.isFeature() || p.peek().kind != tColon {
		return nil
	}
	feature := p.simple()
	p.next()
	return feature
}

func (p *parser) record(start int, label Node) Node {
	open, r := p.pos, p.nodes.records.Of(Record{Label: label})
	p.next()
	for p.more(tEllipsis) {
		if !p.tok.kind.startsPhrase() && p.tok.kind != tMinus {
			p.skipUnexpected()
			continue
		}
		first := p.pos
		feature := p.feature()
		value := p.phrase()
		r.Fields = p.nodes.fieldLists.Append(r.Fields, 2, p.nodes.fields.Of(Field{Span: p.spanFrom(first), Feature: feature, Value: value}))
	}
	r.Open = p.accept(tEllipsis)
	p.close(open)
	r.Span = p.spanFrom(start)
	return r
}

// items parses the inside of brackets, which is never empty, and their closer.
func (p *parser) items(what, hint string) ([]Node, Span) {
	start := p.pos
	p.next()
	if p.tok.kind.isCloser() {
		p.expected(what).Hint = hint
	}
	items := p.sequence()
	if len(items) == 0 {
		items = []Node{&Bad{p.gap()}}
	}
	return items, p.close(start)
}

func (p *parser) call() Node {
	items, span := p.items("a procedure to call", "")
	return p.nodes.calls.Of(Call{Span: span, Proc: items[0], Args: items[1:]})
}

func (p *parser) list() Node {
	items, span := p.items("an element", "the empty list is `nil`")
	return &List{Span: span, Items: items}
}
