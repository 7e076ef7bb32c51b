package lib

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// expressionPath stands for the file of a text that is evaluated.
const expressionPath = "<expression>"

func (r registry) defineCompiler() {
	// {Boot.compile VS Env} is a list of Procedure#Arguments, to be applied in
	// turn. The last takes the expression's value as one more argument.
	r.backing("Boot.compile", "Compiler.evalExpression", func(c *vm.Call) Word {
		var names []string
		for _, e := range c.Entries(c.Args[1]) {
			if !e.Feature.IsAtom() {
				return c.TypeError(1, "record whose features are the names of variables")
			}
			names = append(names, c.AtomName(e.Feature))
		}
		pieces, faults := envOf(c).compileExpression(c.Text(0), names)
		if len(faults) > 0 {
			return compilerError(c, faults)
		}
		return applications(c, pieces, c.Args[1])
	}, store.VirtualString, store.Record)
}

func (env *Env) compileExpression(text string, names []string) ([]compile.Piece, []finding.Finding) {
	env.Compiler.Program.Lock()
	defer env.Compiler.Program.Unlock()
	// Code is never freed, so a text that is evaluated in a loop must be compiled once.
	key := fmt.Sprintf("%q %s", names, text)
	if pieces, known := env.expressions[key]; known {
		return pieces, nil
	}
	outer := map[string]*resolve.Symbol{}
	for _, name := range names {
		outer[name] = &resolve.Symbol{Name: name, Kind: resolve.TopLevel}
	}
	unit := syntax.Parse(syntax.NewFile(expressionPath, []byte(text)), syntax.Options{ReadFile: env.readSource})
	info := resolve.Resolve(unit, resolve.Options{Outer: outer, Interactive: true})
	if faults := check.Errors(unit, info, check.Options{Value: true}); len(faults) > 0 {
		return nil, faults
	}
	pieces, err := env.Compiler.Unit(unit, info, compile.Options{Result: true})
	if limit, ok := errors.AsType[*compile.TooLarge](err); ok {
		return nil, []finding.Finding{limit.Finding}
	}
	if env.expressions == nil {
		env.expressions = map[string][]compile.Piece{}
	}
	if len(unit.Inserted) == 0 {
		env.expressions[key] = pieces
	}
	return pieces, nil
}

// readSource reads a file that an evaluated text inserts, which is input like any other.
func (env *Env) readSource(path string) (*syntax.File, error) {
	found := env.ask(outside.Request{Op: outside.Stat, Name: path})
	if found.Kind != outside.Regular || found.Number > store.MaxTextBytes {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	answer := env.ask(outside.Request{Op: outside.Open, Name: path})
	var text []byte
	if file := answer.Handle; !answer.Failed() {
		defer env.ask(outside.Request{Op: outside.Close, Handle: file})
		for more := true; more; more = len(answer.Data) > 0 {
			answer = env.ask(outside.Request{Op: outside.Read, Handle: file, Number: readAhead})
			text = append(text, answer.Data...)
		}
	}
	if answer.Failed() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New(answer.Error.Text)}
	}
	return syntax.NewFile(path, text), nil
}

// applications gives each piece its arguments: fields of the environment, and
// new variables for what the text itself declares.
func applications(c *vm.Call, pieces []compile.Piece, environment Word) Word {
	declared := map[*resolve.Symbol]Word{}
	argument := func(symbol *resolve.Symbol) Word {
		if symbol.Decl == nil {
			value, _ := c.Select(environment, c.Atom(symbol.Name))
			return value
		}
		if _, known := declared[symbol]; !known {
			declared[symbol] = c.NewVar()
		}
		return declared[symbol]
	}
	steps := make([]Word, len(pieces))
	for i, piece := range pieces {
		args := make([]Word, len(piece.Shared))
		for j, symbol := range piece.Shared {
			args[j] = argument(symbol)
		}
		steps[i] = c.Tuple(heap.Hash, piece.Proto.Template, c.List(args...))
	}
	return c.List(steps...)
}

// compilerError raises error(compiler(evalExpression VS Messages)), where each
// message is error(kind:A msg:S line:I column:I).
func compilerError(c *vm.Call, faults []finding.Finding) Word {
	messages := make([]Word, len(faults))
	for i, f := range faults {
		messages[i] = namedRecord(c, "error", map[string]Word{
			"kind": c.Atom(string(f.Kind)), "msg": c.String(f.Message),
			"line": heap.Int(f.Places[0].Line), "column": heap.Int(f.Places[0].Column),
		})
	}
	return c.Raise(c.Exception("error", c.Term("compiler", c.Atom("evalExpression"), c.Args[0], c.List(messages...))))
}
