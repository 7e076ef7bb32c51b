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
	hint := func(s *resolve.Symbol, what, advice string) {
		if s != nil && len(s.Uses) == 0 {
			c.report(finding.Unused, s.Decl, s.Name+" is "+what+" but never used", advice).Severity = finding.Hint
		}
	}
	for _, piece := range c.unit.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Block:
				if len(n.Decls) > 0 && n.File == c.unit.File {
					for _, s := range c.info.Declared(n) {
						if s.Decl.File == n.File { // other programs may use what an inserted file defines
							hint(s, "declared", "remove it, or write `_` for a value that is not needed")
						}
					}
				}
			case *syntax.Import:
				if len(n.Features) == 0 {
					hint(c.info.Symbol(n.Module), "imported", "remove the import")
				}
			case *syntax.ImportFeature:
				if n.Alias != nil {
					hint(c.info.Symbol(n.Alias), "imported", "remove it from the import")
				}
			}
			return true
		})
	}
}
