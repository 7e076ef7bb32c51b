package kernel

import (
	_ "embed"
	"sync"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

//go:embed models.oz
var modelText string

type modelTable struct {
	file  *syntax.File
	info  *resolve.Info
	procs map[*catalog.Feature]*syntax.Proc
}

// loadModels parses the models once. The result is never changed.
var loadModels = sync.OnceValue(func() modelTable {
	u := syntax.Parse(syntax.NewFile("models.oz", []byte(modelText)), syntax.Options{})
	table := modelTable{u.File, resolve.Resolve(u, resolve.Options{}), map[*catalog.Feature]*syntax.Proc{}}
	for _, n := range u.Pieces[0].Body {
		equation := n.(*syntax.Binary)
		table.procs[table.info.Known(equation.X).Feature] = equation.Y.(*syntax.Proc)
	}
	return table
})

// library reduces a name that is the library's, or else is unknown.
func (l *lowerer) library(n syntax.Node, dst *Var) {
	known := l.info.Known(n)
	if known.Module != nil && isSpeculative(known.Module.Name) || known.Feature != nil && isSpeculative(known.Feature.Module) {
		l.Speculates = true
	}
	if known.Feature == nil || known.Feature.Kind != catalog.Procedure && known.Feature.FullName() != "Object.base" {
		l.emit(Stmt{Op: Opaque, At: n.Where(), Dst: dst})
		return
	}
	l.emit(Stmt{Op: Library, At: n.Where(), Dst: dst, Known: &known, Proc: l.model(known.Feature)})
}

func isSpeculative(module string) bool {
	return module == "Space" || module == "Search" || module == "Explorer"
}

func (l *lowerer) model(f *catalog.Feature) *Proc {
	table := loadModels()
	if n := table.procs[f]; n != nil && l.models[f] == nil {
		outer := l.context
		l.context, l.models[f] = context{info: table.info}, &Proc{Name: f.FullName()}
		l.closure(n, l.models[f])
		l.context = outer
	}
	return l.models[f]
}

// IsModel reports whether a file is that of the library's models, which no message should mention.
func IsModel(f *syntax.File) bool { return f == loadModels().file }
