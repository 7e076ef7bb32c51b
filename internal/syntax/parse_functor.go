package syntax

import "slices"

var functorKeywords = []kind{tRequire, tPrepare, tImport, tExport, tDefine}

func isFunctorSection(k kind) bool { return slices.Contains(functorKeywords, k) }

func (p *parser) functor(start int) Node {
	n := &Functor{Name: p.definedName()}
	p.functorSections(n)
	n.Span = p.close(start)
	return n
}

func (p *parser) functorSections(n *Functor) {
	var seen []kind
	for p.more() {
		if !isFunctorSection(p.tok.kind) {
			if e := p.expectedInstead("`import`, `export` or `define`"); p.tok.kind == tComma {
				e.Hint = "names are separated by spaces"
			}
			p.skipTo(functorKeywords...)
			continue
		}
		switch p.section(&seen, tFunctor) {
		case tRequire:
			n.Requires = append(n.Requires, p.imports()...)
		case tImport:
			n.Imports = append(n.Imports, p.imports()...)
		case tExport:
			n.Exports = append(n.Exports, p.exports()...)
		case tPrepare:
			n.Prepare = p.definitions(n.Prepare)
		default:
			n.Define = p.definitions(n.Define)
		}
	}
}

// definitions parses a `define` or `prepare` section, and adds to it what an
// earlier one, written by mistake, declared.
func (p *parser) definitions(earlier *Block) *Block {
	b := p.block(functorKeywords...)
	if b.Decls == nil {
		b.Decls, b.Body = declarations(b.Body), nil
	}
	if earlier != nil {
		b.Decls = slices.Concat(earlier.Decls, earlier.Body, b.Decls)
	}
	return b
}

func (p *parser) imports() []*Import {
	var imports []*Import
	for p.tok.kind == tVariable || p.tok.kind == tAtom {
		start, hasFeatures := p.pos, p.tok.has(isLabel)
		n := &Import{Module: p.variable()}
		if hasFeatures {
			n.Features = p.importFeatures()
		}
		if p.accept(tAt) {
			n.At = p.location()
		}
		if n.Span = p.spanFrom(start); n.Module != nil {
			imports = append(imports, n)
		}
	}
	return imports
}

func (p *parser) location() *Atom {
	if p.tok.kind == tAtom {
		return p.simple().(*Atom)
	}
	p.expected("a file name in single quotes").Hint = "write `at 'Module.ozf'`"
	p.accept(tString)
	return nil
}

func (p *parser) importFeatures() []*ImportFeature {
	var features []*ImportFeature
	open := p.pos
	p.next()
	for p.tok.kind == tAtom || p.tok.kind == tInt {
		start := p.pos
		f := &ImportFeature{Feature: p.simple()}
		if p.accept(tColon) {
			f.Alias = p.variable()
		}
		f.Span = p.spanFrom(start)
		features = append(features, f)
	}
	if len(features) == 0 {
		p.expected("a feature of the module").Hint = "write `System(show)` or `System(show:Show)`"
	}
	p.close(open)
	return features
}

func (p *parser) exports() []*Export {
	var exports []*Export
	for p.tok.kind == tVariable || p.tok.kind == tAtom || p.tok.kind == tInt {
		start, n := p.pos, &Export{}
		if p.tok.kind != tVariable {
			n.Feature = p.simple()
			if !p.accept(tColon) {
				p.errorAt(n.Feature.Where(), "an export names a variable", "write `Name` or `name:Name`")
				continue
			}
		}
		n.Var = p.variable()
		if n.Span = p.spanFrom(start); n.Var != nil {
			exports = append(exports, n)
		}
	}
	return exports
}
