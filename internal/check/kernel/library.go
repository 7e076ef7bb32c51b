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
		l.Speculates, known = true, resolve.Known{} // it may constrain, or run in a space, whatever it is given
	}
	if f := known.Feature; f == nil || f.Kind != catalog.Procedure && f.FullName() != "Object.base" {
		l.emit(Stmt{Op: Opaque, At: n.Where(), Dst: dst})
	} else {
		l.emit(Stmt{Op: Library, At: n.Where(), Dst: dst, Parts: l.feature(f).Def.Parts})
	}
}

// callee is value, for the procedure of a call.
func (l *lowerer) callee(n syntax.Node, known resolve.Known) *Var {
	if f := known.Feature; f != nil && f.Kind == catalog.Procedure && !isSpeculative(f.Module) {
		// The program's own name for it may not be bound yet.
		if name, ok := n.(*syntax.Var); !ok || l.info.Symbol(name).Decl == nil {
			return l.feature(f)
		}
	}
	return l.value(n)
}

// feature returns the shared variable for a feature of the library.
func (l *lowerer) feature(f *catalog.Feature) *Var {
	v := l.features[f]
	if v == nil {
		v = l.share(Stmt{Op: Library, Parts: l.parts(Parts{Known: &resolve.Known{Feature: f}})})
		l.features[f] = v
		l.model(f, v.Def)
	}
	return v
}

func isSpeculative(module string) bool {
	switch module {
	case "Space", "Search", "Explorer", "Combinator", "FD", "FS", "RecordC", "Schedule":
		return true
	default:
		return false
	}
}

// model gives a Library statement its model, if it has one. The model may mention the statement.
func (l *lowerer) model(f *catalog.Feature, s *Stmt) {
	table := loadModels()
	if n := table.procs[f]; n != nil {
		outer := l.context
		l.context, s.Proc = context{info: table.info}, &Proc{Name: f.FullName()}
		l.closure(n, s.Proc)
		l.context = outer
	}
}

// IsModel reports whether a file is that of the library's models, which no message should mention.
func IsModel(f *syntax.File) bool { return f == loadModels().file }
