package check

import (
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// unused hints at local variables and imports that nothing mentions. A `declare`d name may be for
// text that is fed later, and the names in heads and patterns document what they stand for.
func (c *checker) unused() {
	if len(c.unit.Errors) > 0 || len(c.info.Undefined) > 0 {
		return // the use may be the very thing that is mistyped
	}
	for scope := range c.info.Scopes() {
		for _, s := range scope.Symbols {
			if len(s.Uses) == 0 {
				c.unusedSymbol(s, scope.Node)
			}
		}
	}
}

func (c *checker) unusedSymbol(s *resolve.Symbol, owner syntax.Node) {
	hint := func(what, advice string) {
		c.report(finding.Unused, s.Decl, s.Name+" is "+what+" but never used", advice).Severity = finding.Hint
	}
	switch n := s.Definition.(type) {
	case *syntax.Import:
		if len(n.Features) == 0 {
			hint("imported", "remove the import")
		}
	case *syntax.ImportFeature:
		hint("imported", "remove it from the import")
	default:
		// Other programs may use what an inserted file defines.
		if block, ok := owner.(*syntax.Block); ok && block.File == c.unit.File && s.Decl.File == block.File {
			hint("declared", "remove it, or write `_` for a value that is not needed")
		}
	}
}
