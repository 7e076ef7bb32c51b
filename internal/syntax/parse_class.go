package syntax

import "slices"

// definedName parses the name of a class or a functor, which may be left out.
func (p *parser) definedName() Node {
	if p.tok.kind.startsPhrase() {
		return p.phrase()
	}
	return &Dollar{p.gap()}
}

// section consumes the keyword of a section that a class or a functor may have only once.
func (p *parser) section(seen *[]kind, owner kind) kind {
	k := p.tok.kind
	if slices.Contains(*seen, k) {
		p.errorAt(p.span(p.tok), "this "+spellings[owner]+" already has "+k.String(), "join the two sections into one")
	} else {
		*seen = append(*seen, k)
	}
	p.next()
	return k
}

func (p *parser) class(start int) Node {
	n := &Class{Name: p.definedName()}
	sections := []kind{tFrom, tProp, tAttr, tFeat, tMeth}
	var seen []kind
	for p.more() {
		switch {
		case p.tok.kind == tMeth:
			n.Methods = append(n.Methods, p.method())
		case !slices.Contains(sections, p.tok.kind):
			p.expectedInstead("`meth` or the `end` of the class")
			p.skipTo(sections...)
		default:
			if len(n.Methods) > 0 {
				p.errorAt(p.span(p.tok), p.tok.kind.String()+" must come before the methods", "")
			}
			p.classSection(n, p.section(&seen, tClass), sections)
		}
	}
	n.Span = p.close(start)
	return n
}

func (p *parser) classSection(n *Class, section kind, stops []kind) {
	p.requirePhrase("a name")
	switch section {
	case tFrom:
		n.Parents = append(n.Parents, p.sequence(stops...)...)
	case tProp:
		n.Props = append(n.Props, p.sequence(stops...)...)
	case tAttr:
		n.Attrs = append(n.Attrs, p.members()...)
	default:
		n.Feats = append(n.Feats, p.members()...)
	}
}

func (p *parser) members() []*Member {
	var members []*Member
	for p.tok.kind.isFeature() || p.tok.kind == tBang {
		start := p.pos
		m := &Member{Name: p.memberName()}
		if p.tok.kind == tUnify || p.tok.kind == tAssign {
			p.errorAt(p.span(p.tok), "an initial value follows `:`, not "+p.tok.kind.String(), "write `attr count:0`")
		}
		if p.accept(tColon) || p.accept(tUnify) || p.accept(tAssign) {
			m.Init = p.phrase()
		}
		m.Span = p.spanFrom(start)
		members = append(members, m)
	}
	return members
}

func (p *parser) memberName() Node {
	if p.tok.kind == tBang {
		return p.escape()
	}
	return p.simple()
}

func (p *parser) method() *Method {
	start, m := p.pos, &Method{}
	p.next()
	switch p.tok.kind {
	case tAtom, tVariable, tTrue, tFalse, tUnit, tBang:
		m.Label = p.memberName()
		if p.previous().has(isLabel) && p.tok.kind == tLParen {
			p.methodParams(m)
		}
	default:
		if e := p.expected("the name of a method"); e.Hint == "" {
			e.Hint = "a method's head is a record, as in `meth add(X Y) ... end`"
		}
		m.Label = &Bad{p.gap()}
	}
	if p.accept(tUnify) {
		m.Message = p.variable()
	}
	m.Body = p.block()
	m.Span = p.close(start)
	return m
}

func (p *parser) methodParams(m *Method) {
	open := p.pos
	p.next()
	for p.more(tEllipsis) {
		start := p.pos
		param := &MethodParam{Feature: p.feature()}
		if k := p.tok.kind; k != tVariable && k != tWildcard && k != tDollar {
			p.expected("a variable, `_` or `$`").Hint = "a method's parameters are capitalised variables, separated by spaces"
			if p.more() {
				p.skipOne()
			}
			continue
		}
		param.Target = p.simple()
		if p.accept(tDefault) {
			param.Default = p.phrase()
		}
		param.Span = p.spanFrom(start)
		m.Params = append(m.Params, param)
	}
	m.Open = p.accept(tEllipsis)
	p.close(open)
}
