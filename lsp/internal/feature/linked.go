package feature

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// linkedModules holds each `[M] = {Module.link ['m.ozf']}`, which is how
// interactive code imports, as the import that it amounts to.
type linkedModules map[*resolve.Symbol]*syntax.Import

func linkedIn(u *workspace.Unit) linkedModules {
	return workspace.Derive(u, func(u *workspace.Unit) linkedModules {
		linked := linkedModules{}
		walk(u, func(at path) bool {
			if n, ok := at.up(0).(*syntax.Binary); ok && n.Op == "=" {
				linked.add(u.Info, n)
			}
			return true
		})
		return linked
	})
}

func (linked linkedModules) add(info *resolve.Info, equation *syntax.Binary) {
	modules, isList := equation.X.(*syntax.List)
	call, isCall := equation.Y.(*syntax.Call)
	if !isList || !isCall || len(call.Args) != 1 {
		return
	}
	urls, ok := call.Args[0].(*syntax.List)
	if f := info.Known(call.Proc).Feature; !ok || f == nil || f.FullName() != "Module.link" || len(urls.Items) != len(modules.Items) {
		return
	}
	for i, item := range modules.Items {
		url, _ := urls.Items[i].(*syntax.Atom)
		if text, ok := urls.Items[i].(*syntax.String); ok {
			url = &syntax.Atom{Span: text.Span, Name: text.Value}
		}
		if v, ok := item.(*syntax.Var); ok && url != nil && info.Symbol(v) != nil {
			linked[info.Symbol(v)] = &syntax.Import{Span: url.Span, Module: v, At: url}
		}
	}
}
