package feature

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// maxCandidates keeps an answer small. The editor asks again as the word grows.
const maxCandidates = 300

// Candidate is a word to offer.
type Candidate struct {
	Label   string
	Kind    Kind
	Snippet string // what to insert in place of Label, in the protocol's snippet syntax
	Description
	Missing bool  // the library knows it, and does not offer it
	Import  *Edit // what else must change for it to be in scope
}

// Completions holds the candidates, best first, to replace a span with.
type Completions struct {
	syntax.Span
	Candidates []Candidate
	Incomplete bool
}

// completer gathers the candidates for one place.
type completer struct {
	*Document
	prefix string
	start  int32 // of the prefix
	anchor int32 // the end of the token before
	around path
	offers [matchCount][]offer
	seen   map[string]bool
}

// offer makes a candidate, once it is known to be among those that are sent.
type offer func() Candidate

// Complete returns what may be typed at an offset.
func (d *Document) Complete(offset int32) Completions {
	offset = d.clamp(offset)
	c := &completer{Document: d, prefix: d.wordBefore(offset), seen: map[string]bool{}}
	c.start = offset - int32(len(c.prefix))
	result := Completions{Span: d.span(c.start, offset)}
	exact := d.pathAt(offset)
	if d.inComment(offset) || inLiteral(exact.up(0), offset) || d.inDirective(offset) {
		return result
	}
	c.anchor, c.around = d.previousTokenEnd(c.start), d.pathAround(c.start)
	c.gather(exact, offset)
	offers := slices.Concat(c.offers[:]...)
	result.Incomplete = len(offers) > maxCandidates
	for _, build := range offers[:min(len(offers), maxCandidates)] {
		result.Candidates = append(result.Candidates, build())
	}
	return result
}

func inLiteral(n syntax.Node, offset int32) bool {
	if n == nil || n.Where().Start >= offset {
		return false
	}
	switch n.(type) {
	case *syntax.String, *syntax.Int, *syntax.Float:
		return true
	case *syntax.Atom, *syntax.Bad:
		return strings.ContainsAny(n.Where().Text()[:1], `'"`)
	default:
		return false
	}
}

func (d *Document) inDirective(offset int32) bool {
	return slices.ContainsFunc(d.unit.Tree.Directives, func(n *syntax.Directive) bool {
		return d.covers(n.Span, offset) && n.Start < offset
	})
}

func (c *completer) gather(exact path, offset int32) {
	if c.anchor == offset && c.follows("..") { // a dot opens the list, and these two do not ask for one
		return
	}
	if c.afterOperator() || c.inFunctorHead() {
		return
	}
	if class, ok := c.around.up(0).(*syntax.Class); ok && !c.follows("from") {
		c.classBody(class)
		return
	}
	if c.isNaming(exact) {
		return
	}
	c.messageParts()
	at := c.around
	if c.prefix != "" && isName(exact.up(0)) {
		at = exact
	}
	if c.prefix != "" && !startsUpper(c.prefix) {
		c.keywords()
	}
	c.variables(c.scopeAt(at, offset), exact.up(0))
	c.keywords()
	c.unimported()
}

// follows reports whether the token before the word is one of the given words or symbols.
func (c *completer) follows(tokens ...string) bool {
	word := c.wordBefore(c.anchor)
	return slices.ContainsFunc(tokens, func(t string) bool {
		return word == t || word == "" && strings.HasSuffix(c.file.Text[:c.anchor], t)
	})
}

// isNaming reports whether the word is the new name of a parameter or a method.
func (c *completer) isNaming(exact path) bool {
	if v, ok := exact.up(0).(*syntax.Var); ok && c.unit.Info.Binds(v) {
		return c.unit.Info.Symbol(v).Kind == resolve.Parameter
	}
	return c.follows("meth")
}

// How well a label matches what was typed, best first.
const (
	exactPrefix = iota
	foldedPrefix
	scattered
	matchCount
)

// match reports whether the letters of a query occur in order in a name.
func match(query, name string) (quality int, ok bool) {
	if strings.HasPrefix(name, query) {
		return exactPrefix, true
	}
	quality = foldedPrefix
	for _, r := range name {
		wanted, width := utf8.DecodeRuneInString(query)
		if unicode.ToLower(r) != unicode.ToLower(wanted) {
			quality = scattered
		} else if query = query[width:]; query == "" {
			return quality, true
		}
	}
	return 0, false
}

// add offers a candidate, unless an earlier one has its label.
func (c *completer) add(label string, build offer) {
	if quality, ok := match(c.prefix, label); ok && label != "" && !c.seen[label] {
		c.seen[label] = true
		c.offers[quality] = append(c.offers[quality], build)
	}
}

func (c *completer) addOrigins(origins []origin) {
	for i := range origins {
		o := &origins[i]
		c.add(o.name, func() Candidate {
			v := c.valueOfOrigin(*o)
			return Candidate{Label: o.name, Kind: o.kindWith(v), Description: c.describe(*o, v)}
		})
	}
}

func libraryCandidate(name string, k resolve.Known) Candidate {
	return Candidate{Label: name, Kind: kindOf(value{library: k}, Variable), Description: describeLibrary(name, k), Missing: isMissing(k)}
}

// variables offers the names in scope, but not one that only the word being typed declares.
func (c *completer) variables(scope *resolve.Scope, typed syntax.Node) {
	for s := range c.unit.Info.Symbols(scope) {
		switch {
		case s.Decl == nil && isMissing(s.Known):
		case s.Decl == nil:
			c.add(s.Name, func() Candidate { return libraryCandidate(s.Name, s.Known) })
		case syntax.Node(s.Decl) != typed:
			c.add(s.Name, func() Candidate {
				o, v := variableOrigin(c.unit, s), c.valueOf(c.unit, s)
				return Candidate{Label: s.Name, Kind: o.kindWith(v), Description: c.describe(o, v)}
			})
		}
	}
}

// unimported offers the system modules that a functor has yet to import.
func (c *completer) unimported() {
	if innermost[*syntax.Functor](c.around) == nil || c.unit.Info.Interactive {
		return
	}
	for _, m := range catalog.Modules() {
		if m.System && m.Missing == "" {
			c.add(m.Name, func() Candidate {
				candidate := libraryCandidate(m.Name, resolve.Known{Module: m})
				candidate.Code, candidate.Import = "import "+m.Name, c.importEdit(m.Name)
				return candidate
			})
		}
	}
}

// importEdit returns the edit that makes the functor around the place import a module, or nil if its head is in another file.
func (c *completer) importEdit(module string) *Edit {
	if section, ok := check.ImportSectionAt(c.around); ok {
		if edit := section.Add(module); c.holds(edit.Span) {
			return &edit
		}
	}
	return nil
}
