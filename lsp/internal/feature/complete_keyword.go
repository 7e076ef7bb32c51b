package feature

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

func (c *completer) addKeywords(words ...string) {
	for _, word := range words {
		c.add(word, func() Candidate { return Candidate{Label: word, Kind: Keyword} })
	}
}

// addSnippet offers a construct under its first word.
func (c *completer) addSnippet(outline, snippet string) {
	word, _, _ := strings.Cut(outline, " ")
	c.add(word, func() Candidate {
		return Candidate{Label: word, Kind: Snippet, Snippet: snippet, Description: Description{Code: outline}}
	})
}

func (c *completer) sections(f *syntax.Functor) {
	if len(f.Imports) == 0 && !c.follows("import") {
		c.addKeywords("import")
	}
	if len(f.Exports) == 0 {
		c.addKeywords("export")
	}
	if f.Define == nil {
		c.addKeywords("define")
	}
	if f.Prepare == nil {
		c.addKeywords("require", "prepare")
	}
}

func (c *completer) classBody(class *syntax.Class) {
	if c.follows("class", "attr", "feat") {
		return
	}
	if c.follows("prop") {
		c.addKeywords("locking", "final")
		return
	}
	if c.follows(":") || startsUpper(c.prefix) {
		c.variables(c.scopeAt(c.around, c.start), nil)
		return
	}
	c.addSnippet("meth name(X) … end", "meth ${1:name}($2)\n\t$0\nend")
	if len(class.Methods) == 0 || c.start < class.Methods[0].Start {
		c.addKeywords("attr", "feat", "from", "prop")
	}
	c.addKeywords("end")
}

// keywords offers the words that go on with the construct around the place, and those that begin one.
func (c *completer) keywords() {
	if c.follows("{", "@", ".", ",") {
		if innermost[*syntax.Method](c.around) != nil && c.follows("{") {
			c.addKeywords("self")
		}
		return
	}
	statement := c.continuations()
	if innermost[*syntax.Method](c.around) != nil {
		c.addKeywords("self")
	}
	if statement {
		c.addSnippet("proc {Name X} … end", "proc {${1:Name} $2}\n\t$0\nend")
		c.addSnippet("fun {Name X} … end", "fun {${1:Name} $2}\n\t$0\nend")
		c.addSnippet("class Name … end", "class ${1:Name}\n\tmeth init\n\t\t${0:skip}\n\tend\nend")
		c.addSnippet("lock L then … end", "lock ${1:L} then\n\t$0\nend")
		c.addKeywords("skip")
	} else {
		c.addSnippet("proc {$ X} … end", "proc {\\$ ${1:X}} $0 end")
		c.addSnippet("fun {$ X} … end", "fun {\\$ ${1:X}} $0 end")
	}
	c.addSnippet("if … then … end", "if ${1:Condition} then\n\t$0\nend")
	c.addSnippet("case … of … then … end", "case ${1:Xs}\nof ${2:nil} then $3\n[] ${4:X|Xr} then $0\nend")
	c.addSnippet("local … in … end", "local ${1:X} in\n\t$0\nend")
	c.addSnippet("for X in Xs do … end", "for ${1:X} in ${2:Xs} do\n\t$0\nend")
	c.addSnippet("thread … end", "thread $0 end")
	c.addSnippet("try … catch … then … end", "try\n\t$1\ncatch ${2:E} then\n\t$0\nend")
	c.addSnippet("raise … end", "raise $0 end")
	c.addKeywords("true", "false", "unit", "nil")
	if c.prefix != "" {
		c.addKeywords("andthen", "orelse", "div", "mod")
	}
}

// continuations offers the words that divide or end the innermost construct,
// and reports whether a statement may stand at the place.
func (c *completer) continuations() (statement bool) {
	var block *syntax.Block
	for _, n := range slices.Backward(c.around) {
		switch n := n.(type) {
		case *syntax.Block:
			block = n
			continue
		case *syntax.Clause:
			if !c.reached(n.Body) {
				c.addKeywords("then", "andthen")
				return false
			}
			continue
		case *syntax.Piece:
			c.addKeywords("declare", "in")
			return true
		case *syntax.If:
			if !c.reached(n.Then) {
				c.addKeywords("then")
				return false
			}
			c.alternatives(n.Else)
		case *syntax.Case:
			if c.anchor <= n.Subject.Where().End || c.follows("of") {
				c.addKeywords("of")
				return false
			}
			c.alternatives(n.Else)
		case *syntax.For:
			if !c.reached(n.Body) {
				c.addKeywords("in", "do")
				return false
			}
		case *syntax.Try:
			c.addKeywords("catch", "finally")
		case *syntax.Lock:
			c.addKeywords("then")
		case *syntax.Proc:
			if c.follows("fun") {
				c.addKeywords("lazy")
			}
		case *syntax.Local, *syntax.Method, *syntax.Thread, *syntax.Raise, *syntax.Functor, *syntax.Branch, *syntax.Combinator:
		default:
			return false
		}
		if block == nil || block.Decls == nil || c.anchor <= block.Decls[len(block.Decls)-1].Where().End {
			c.addKeywords("in")
		}
		c.addKeywords("end")
		return true
	}
	c.addKeywords("declare")
	c.addSnippet("functor import … define … end", "functor\nimport\n\t${1:System}\ndefine\n\t$0\nend")
	return true
}

// reached reports whether the keyword before a block, such as `then`, has been passed.
func (c *completer) reached(b *syntax.Block) bool {
	if !c.holds(b.Span) {
		return true
	}
	end := c.previousTokenEnd(b.Start)
	word := c.wordBefore(end)
	return end <= c.anchor && (word == "then" || word == "do")
}

func (c *completer) alternatives(otherwise syntax.Node) {
	if otherwise == nil {
		c.addKeywords("else")
	}
	if otherwise == nil || c.start < otherwise.Where().Start && !c.follows("else") {
		c.addKeywords("elseif")
	}
}
