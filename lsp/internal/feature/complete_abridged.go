package feature

import (
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// Complete gives what [Document.Complete] would. After an edit to a file that
// [PrepareCompletion] has seen, it reads only the bodies that can bear on the answer.
func Complete(snapshot *workspace.Snapshot, f *workspace.File, offset int32) Completions {
	if u, gaps := snapshot.Abridged(f, offset); u != nil {
		d := open(snapshot, u, f)
		d.gaps = gaps
		if found := d.Complete(offset); !d.missedGap {
			return found
		}
	}
	return Open(snapshot, f).Complete(offset)
}

// PrepareCompletion notes which bodies of an open file say nothing to a completion outside them.
func PrepareCompletion(snapshot *workspace.Snapshot, f *workspace.File) {
	snapshot.Survey(f, func(u *workspace.Unit) []syntax.Gap {
		telling := tellingBodies(u)
		return syntax.Gaps(u.Tree, func(owner syntax.Node) bool {
			proc, ok := owner.(*syntax.Proc)
			return !telling[owner] && (!ok || !proc.Fun || !mayEvaluate(proc.Body))
		})
	})
}

// tellingBodies marks the procedures and methods that hold a class, or that define a variable from outside them.
func tellingBodies(u *workspace.Unit) map[syntax.Node]bool {
	telling := map[syntax.Node]bool{}
	mark := func(around path, s *resolve.Symbol) {
		for _, n := range around {
			switch n.(type) {
			case *syntax.Proc, *syntax.Method:
				telling[n] = telling[n] || !declaresWithin(n, s)
			}
		}
	}
	walk(u, func(at path) bool {
		n, around := at.up(0), at[:len(at)-1]
		defines := func(name syntax.Node) {
			if v, ok := name.(*syntax.Var); ok && v != nil {
				mark(around, u.Info.Symbol(v))
			}
		}
		v, _ := resolve.Defines(n)
		defines(v)
		switch n := n.(type) {
		case *syntax.Class:
			mark(around, nil)
		case *syntax.Binary:
			if modules, ok := n.X.(*syntax.List); ok && n.Op == "=" { // as for Module.link
				syntax.Children(modules, defines)
			}
		}
		return true
	})
	return telling
}

// declaresWithin reports whether a symbol, which may be nil, has all its scope in a procedure or a method.
func declaresWithin(owner syntax.Node, s *resolve.Symbol) bool {
	name, _ := resolve.Defines(owner)
	return s != nil && s.Decl != nil && s.Decl != name && s.Kind != resolve.PrivateName && encloses(owner.Where(), s.Decl.Span)
}

// needMentions notes whether a gap may mention a variable that is in scope at the place.
func (c *completer) needMentions(s *resolve.Symbol) {
	scope := c.span(0, c.end())
	for _, n := range c.around {
		switch n.(type) {
		case *syntax.Proc, *syntax.Method:
			if declaresWithin(n, s) {
				scope = n.Where()
			}
		}
	}
	c.missedGap = c.missedGap || slices.ContainsFunc(c.gaps, func(g syntax.Gap) bool {
		body := c.span(g.Start, g.End)
		return encloses(scope, body) && strings.Contains(body.Text(), s.Name)
	})
}
