package feature

import (
	"sort"

	"github.com/oztools/oztools/internal/syntax"
)

// Token is a token of the text, with what is known of its meaning.
type Token struct {
	syntax.Token
	Meaning *Meaning // nil for all but a name that refers to something
}

// Meaning says what a name refers to.
type Meaning struct {
	Kind     Kind
	Declares bool
	Writes   bool
	Output   bool // a parameter that its procedure binds, or an argument that its call does
	Library  bool
	Missing  bool // the library knows it, and does not offer it
}

// Tokens returns the tokens that overlap a range.
func (d *Document) Tokens(start, end int32) (tokens []Token) {
	meanings, flow := map[int32]*Meaning{}, d.flowOf(d.unit)
	d.walkRange(start, end, func(at path) {
		if !isName(at.up(0)) {
			return
		}
		if s, ok := d.subject(d.unit, at); ok {
			meanings[s.node.Where().Start] = &Meaning{
				Kind: s.kind(), Declares: s.declares(), Writes: isWritten(at), Output: flow.isOutput(at),
				Library: len(s.origins) == 0 || isSystemImport(s.origins[0].symbol), Missing: isMissing(s.value.library),
			}
		}
	})
	all := d.tokens()
	first := sort.Search(len(all), func(i int) bool { return all[i].End > start })
	last := sort.Search(len(all), func(i int) bool { return all[i].Start >= end })
	tokens = make([]Token, 0, max(last-first, 0))
	for _, t := range all[first:max(first, last)] {
		tokens = append(tokens, Token{t, meanings[t.Start]})
	}
	return tokens
}
