package compile

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
)

// lowering rewrites one unit into the core language.
type lowering struct {
	*Compiler
	info      *resolve.Info
	source    *code.Source
	variables map[*resolve.Symbol]*variable
	fn        *function
	self      *variable
	dollars   map[*syntax.Dollar]*variable

	// For a definition of the library:
	library  bool
	defining string
	private  map[*resolve.Symbol]string
	declared func(*code.Proto) // called for its outermost procedure
}

func (c *Compiler) newLowering(info *resolve.Info) *lowering {
	return &lowering{Compiler: c, info: info, variables: map[*resolve.Symbol]*variable{}, dollars: map[*syntax.Dollar]*variable{}}
}

func (l *lowering) temporary() *variable { return &variable{Name: &code.Name{}, owner: l.fn} }

func (l *lowering) declare(symbol *resolve.Symbol) *variable {
	v := &variable{Name: &code.Name{Text: symbol.Name, Decl: symbol.Decl}, symbol: symbol, owner: l.fn}
	l.variables[symbol] = v
	return v
}

func (l *lowering) declareAll(symbols []*resolve.Symbol) []*variable {
	vars := make([]*variable, len(symbols))
	for i, symbol := range symbols {
		vars[i] = l.declare(symbol)
	}
	return vars
}

// variable returns what a name stands for. One not yet seen is declared by an earlier piece.
func (l *lowering) variable(name *syntax.Var) *variable {
	symbol := l.info.Symbol(name)
	v := l.variables[symbol]
	if v == nil {
		v = l.declare(symbol)
		v.owner = nil
	}
	return v
}

// use mentions a variable, which each procedure between here and its owner then captures.
func (l *lowering) use(at syntax.Node, v *variable) *use {
	fn := l.fn
	for ; fn != v.owner && fn != nil && fn.self != v; fn = fn.parent {
		if !fn.isFree[v] {
			fn.isFree[v], fn.free = true, append(fn.free, v)
		}
	}
	if fn == v.owner {
		v.used = true
	}
	return &use{from{at}, v}
}

// function lowers a procedure. The proto has its Arity, unless it is lifted.
func (l *lowering) function(at syntax.Node, proto *code.Proto, body func(*function) term) *function {
	proto.Node, proto.Source, proto.Library = at, l.source, l.library
	fn := &function{proto: proto, parent: l.fn, isFree: map[*variable]bool{}}
	if !fn.lifted() {
		l.Program.Declare(proto)
	}
	if fn.parent == nil && l.declared != nil {
		l.declared(proto)
	}
	l.fn = fn
	fn.body = body(fn)
	l.fn = fn.parent
	if fn.lifted() {
		proto.Arity = len(fn.free) + len(fn.params)
		l.Program.Declare(proto)
	}
	return fn
}

// define is a term that gives a new temporary its value.
func (l *lowering) define(value term) (*variable, term) {
	v := l.temporary()
	return v, &define{from{value.source()}, v, value}
}

func (l *lowering) piece(piece *syntax.Piece, options Options) *function {
	return l.function(piece, &code.Proto{Title: "main", Role: code.TopLevel}, func(fn *function) term {
		var own []*variable
		for _, symbol := range l.info.Declared(piece) {
			if l.variables[symbol] == nil && !options.Open {
				own = append(own, l.declare(symbol))
			}
		}
		decls, body := piece.Decls, piece.Body
		if !options.Result {
			return l.sequence(piece, own, decls, body, nil)
		}
		if len(body) == 0 {
			decls, body = decls[:len(decls)-1], decls[len(decls)-1:]
		}
		return l.sequence(piece, own, decls, body[:len(body)-1], func() term {
			last := body[len(body)-1]
			if options.Finish != "" {
				return l.callLibrary(last, options.Finish, l.expression(last))
			}
			fn.params = []*variable{l.temporary()}
			return &statement{from{last}, &equation{from{last}, l.use(last, fn.params[0]), l.expression(last)}}
		})
	})
}

// sequence lowers `local Decls in Statements Last end`, where last may be nil.
func (l *lowering) sequence(at syntax.Node, vars []*variable, decls, statements []syntax.Node, last func() term) term {
	b := &block{from: from{at}, vars: vars}
	own := make(map[*variable]bool, len(vars))
	for _, v := range vars {
		own[v] = true
	}
	for _, phrases := range [][]syntax.Node{decls, statements} {
		for _, phrase := range phrases {
			switch syntax.Unparen(phrase).(type) {
			case *syntax.Var, *syntax.Escape, *syntax.Wildcard: // it only declares
			default:
				b.body = append(b.body, &statement{from{phrase}, l.member(phrase, own)})
			}
		}
	}
	if last != nil {
		b.body = append(b.body, last())
	}
	return b
}

// member lowers a statement of the block that declares own.
func (l *lowering) member(phrase syntax.Node, own map[*variable]bool) term {
	name, node := resolve.Defines(phrase)
	if name == nil || !own[l.variables[l.info.Symbol(name)]] {
		return l.statement(phrase)
	}
	v, value := l.variable(name), l.expression(node)
	if v.used {
		return &equation{from{phrase}, l.use(name, v), value}
	}
	if c, ok := value.(*closure); ok && c.fn.proto.Role == code.Plain {
		v.closure = c.fn.proto
	}
	v.used, v.defined = true, true
	return &define{from{phrase}, v, value}
}

// body lowers a block as a statement, or if value is set, as an expression.
func (l *lowering) body(b *syntax.Block, value bool) term {
	vars := l.declareAll(l.info.Declared(b))
	if !value {
		return l.sequence(b, vars, b.Decls, b.Body, nil)
	}
	last := b.Body[len(b.Body)-1]
	return l.sequence(b, vars, b.Decls, b.Body[:len(b.Body)-1], func() term {
		return &statement{from{last}, l.expression(last)}
	})
}
