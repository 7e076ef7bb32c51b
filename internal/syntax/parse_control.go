package syntax

import "slices"

// construct parses a phrase that begins with a keyword or a parenthesis.
func (p *parser) construct() Node {
	start, k := p.pos, p.tok.kind
	if !k.startsPhrase() {
		p.expected("an expression")
		if k == tBox && p.hintForToken() != "" {
			p.next()
		}
		return &Bad{p.gap()}
	}
	p.next()
	switch k {
	case tLParen, tLocal:
		return p.local(start)
	case tProc, tFun:
		return p.procedure(start)
	case tIf, tCase:
		n, span := p.conditional(k == tIf)
		*span = p.close(start)
		return n
	case tThread:
		body := p.block()
		return &Thread{Span: p.close(start), Body: body}
	case tRaise:
		body := p.block()
		return &Raise{Span: p.close(start), Body: body}
	case tLock:
		return p.lock(start)
	case tTry:
		return p.try(start)
	case tFor:
		return p.loop(start)
	case tClass:
		return p.class(start)
	case tFunctor:
		return p.functor(start)
	default:
		return p.combinator(start)
	}
}

func (p *parser) local(start int) Node {
	n := &Local{Parens: p.tokens[start].kind == tLParen, Block: p.block()}
	if !n.Parens && n.Block.Decls == nil {
		p.errorAt(p.span(p.tokens[start]), "this `local` has no `in`", "write `local Declarations in Body end`")
		n.Block.Decls, n.Block.Body = n.Block.Body, []Node{&Bad{p.gap()}}
	}
	n.Span = p.close(start)
	return n
}

func (p *parser) procedure(start int) Node {
	keyword := p.tokens[start].kind
	n := p.nodes.procs.Of(Proc{Fun: keyword == tFun})
	for p.tok.kind == tAtom && !p.tok.has(isLabel) {
		n.Flags = append(n.Flags, p.simple().(*Atom))
	}
	if p.tok.kind == tLBrace {
		head, _ := p.items("a name or `$`", "")
		n.Name, n.Params = head[0], head[1:]
	} else {
		p.expected("`{`").Hint = "the name goes inside the braces, as in `" + spellings[keyword] + " {Name X Y} ... end`"
		n.Name = &Bad{p.gap()}
	}
	n.Body = p.block()
	n.Span = p.close(start)
	return n
}

// conditional parses an `if` or a `case` from after its keyword to before its
// `end`, which a whole `elseif` chain shares. The caller fills in the span.
func (p *parser) conditional(isIf bool) (Node, *Span) {
	if isIf {
		n := &If{}
		n.Cond, n.Then = p.condition()
		n.Else = p.otherwise()
		return n, &n.Span
	}
	n := &Case{Subject: p.value(tOf, tThen, tBox, tElse)}
	if !p.accept(tOf) {
		p.expected("`of`").Hint = "write `case Value of Pattern then ... end`"
		p.accept(tBox)
	}
	n.Clauses = p.clauses(tBox, tElseOf, tElse, tElseIf, tElseCase)
	n.Else = p.otherwise()
	return n, &n.Span
}

// condition parses `Cond then Body`.
func (p *parser) condition() (Node, *Block) {
	start := p.pos
	phrases := p.sequence(tThen, tElse, tElseIf, tElseCase)
	if len(phrases) > 1 && p.tok.kind != tThen {
		p.errorAt(phrases[0].Where(), "expected `then` after this condition", "")
		return phrases[0], &Block{Span: p.spanFrom(start), Body: phrases[1:]}
	}
	cond := p.group(start, phrases)
	p.expect(tThen)
	return cond, p.block(tElse, tElseIf, tElseCase)
}

func (p *parser) otherwise() Node {
	start, k := p.pos, p.tok.kind
	switch {
	case p.accept(tElse):
		return p.block()
	case p.accept(tElseIf), p.accept(tElseCase):
		p.descend()
		n, span := p.conditional(k == tElseIf)
		p.depth--
		*span = p.spanFrom(start)
		return n
	default:
		return nil
	}
}

// clauses parses the clauses of a `case` or a `catch`; stops are what may follow a body.
func (p *parser) clauses(stops ...kind) []*Clause {
	clauses := append(make([]*Clause, 0, 2), p.clause(stops))
	for p.accept(tBox) || p.accept(tElseOf) {
		clauses = append(clauses, p.clause(stops))
	}
	return clauses
}

func (p *parser) clause(stops []kind) *Clause {
	start := p.pos
	c := p.nodes.clauses.Of(Clause{Pattern: p.pattern()})
	if p.accept(tAndThen) {
		first := p.pos
		guard := p.sequence(tThen, tIn, tBox, tElse)
		if len(guard) > 0 && p.accept(tIn) {
			c.GuardDecls, first = declarations(guard), p.pos
			guard = p.sequence(tThen, tBox, tElse)
		}
		c.Guard = p.group(first, guard)
	}
	if !p.expect(tThen) {
		p.skipTo(slices.Concat(stops, []kind{tThen})...)
		p.accept(tThen)
	}
	c.Body = p.block(stops...)
	c.Span = p.spanFrom(start)
	return c
}

// pattern parses a phrase that stops before `andthen`, although `=` binds more loosely.
func (p *parser) pattern() Node {
	start := p.pos
	x := p.operation(levelCompare)
	if p.tok.kind != tUnify {
		return x
	}
	op := p.next()
	p.descend()
	y := p.pattern()
	p.depth--
	return p.binary(start, op, x, y)
}

func (p *parser) lock(start int) Node {
	n := &Lock{Body: p.block(tThen)}
	if p.tok.kind == tThen {
		if n.Body.Decls != nil {
			p.errorAt(p.span(p.tok), "only the lock may stand between `lock` and `then`", "")
		}
		n.Lock = p.group(start+1, n.Body.Body)
		p.next()
		n.Body = p.block()
	}
	n.Span = p.close(start)
	return n
}

func (p *parser) try(start int) Node {
	n := &Try{Body: p.block(tCatch, tFinally)}
	if p.accept(tCatch) {
		n.Catches = p.clauses(tBox, tElseOf, tCatch, tFinally)
	}
	for p.tok.kind == tCatch {
		p.errorAt(p.span(p.tok), "a `try` has only one `catch`", "begin each further clause with `[]`")
		p.next()
		n.Catches = append(n.Catches, p.clauses(tBox, tElseOf, tCatch, tFinally)...)
	}
	if p.accept(tFinally) {
		n.Finally = p.block()
	}
	n.Span = p.close(start)
	return n
}

func (p *parser) combinator(start int) Node {
	k := p.tokens[start].kind
	n := &Combinator{Keyword: spellings[k]}
	for more := true; more; more = k != tNot && p.accept(tBox) {
		n.Branches = append(n.Branches, p.branch(k))
	}
	if k == tCond && p.accept(tElse) {
		n.Else = p.block()
	}
	n.Span = p.close(start)
	return n
}

func (p *parser) branch(combinator kind) *Branch {
	start, b := p.pos, &Branch{}
	if combinator == tChoice || combinator == tNot {
		b.Body = p.block(tBox)
	} else {
		b.Guard = p.block(tThen, tBox, tElse)
		if p.tok.kind == tThen || combinator == tCond {
			p.expect(tThen)
			b.Body = p.block(tBox, tElse)
		}
	}
	b.Span = p.spanFrom(start)
	return b
}
