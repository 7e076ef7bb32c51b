package run

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/lib"
	"github.com/oztools/oztools/runtime/internal/recording"
)

// CompileError says why source text cannot be run.
type CompileError struct {
	Findings []finding.Finding
	// Incomplete says that more text could mend it, as when a REPL's input lacks its `end`.
	Incomplete bool
}

func (e *CompileError) Error() string {
	f := e.Findings[0]
	if len(f.Places) == 0 {
		return f.Message
	}
	return f.Places[0].String() + ": " + f.Message
}

// Loader compiles the sources of one program.
type Loader struct {
	compiler *compile.Compiler
	readFile func(path string) (*syntax.File, error)
	sources  *sources
	// The rest is under the program's mutex.
	functors map[string]*code.Proto
	declared map[string]*resolve.Symbol
	defines  map[string]bool
}

// NewLoader returns a loader with an empty program, that reads the disk.
func NewLoader() *Loader { return newLoader(nil) }

// newLoader takes all text from a recording, if it is given one.
func newLoader(recorded *recording.Recording) *Loader {
	read := &sources{files: map[string]*syntax.File{}, library: map[string]string{}, recorded: recorded}
	return &Loader{
		compiler: lib.NewCompiler(read.libraryText), readFile: read.read, sources: read,
		functors: map[string]*code.Proto{}, declared: map[string]*resolve.Symbol{}, defines: map[string]bool{},
	}
}

// Script is compiled text, ready to run.
type Script struct {
	Path   string
	Pieces []compile.Piece
}

// Mode says how text is compiled.
type Mode struct {
	// Open keeps what it declares for later text.
	Open bool
	// Prompt prints the value of a last phrase that is an expression, and lets a lone definition declare its name.
	Prompt bool
}

// ReadFile reads a source file, with an error that a user can act on.
func (l *Loader) ReadFile(path string) (*syntax.File, error) {
	file, err := l.readFile(path)
	return file, readError(path, err)
}

func readError(path string, err error) error {
	if problem, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", path, problem.Err)
	}
	return err
}

// CompileFile compiles a whole program.
func (l *Loader) CompileFile(path string) (*Script, error) {
	file, err := l.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return l.Compile(file, Mode{})
}

// Compile compiles a functor, which the script then applies, or interactive code.
func (l *Loader) Compile(file *syntax.File, mode Mode) (*Script, error) {
	l.compiler.Program.Lock()
	defer l.compiler.Program.Unlock()
	unit := syntax.Parse(file, syntax.Options{ReadFile: l.readFile, Defines: l.defines})
	if mode.Prompt {
		l.declareImplicitly(unit)
	}
	info := resolve.Resolve(unit, resolve.Options{Outer: l.declared, Interactive: mode.Open})
	options := compile.Options{Open: mode.Open}
	if unit.Functor() != nil {
		options.Result, options.Finish = true, "Boot.runFunctor"
	} else if last := lastPhrase(unit); mode.Prompt && last != nil && check.IsExpression(last, info) {
		options.Result, options.Finish = true, "Boot.echo"
	}
	pieces, err := l.compile(unit, info, check.Options{Expression: options.Result}, options)
	if err != nil {
		return nil, err
	}
	for _, piece := range unit.Pieces {
		for _, symbol := range info.Declared(piece) {
			if mode.Open {
				l.declared[symbol.Name] = symbol
			}
		}
	}
	return &Script{file.Path, pieces}, nil
}

// declareImplicitly reads `fun {F} ... end` or `X = 1` at a prompt as if `declare`
// came first, unless it could be meant to bind a variable declared earlier.
func (l *Loader) declareImplicitly(unit *syntax.Unit) {
	if len(unit.Pieces) != 1 || len(unit.Pieces[0].Decls) > 0 || len(unit.Pieces[0].Body) != 1 {
		return
	}
	piece := unit.Pieces[0]
	name, value := resolve.Defines(piece.Body[0])
	if name == nil {
		return
	}
	if earlier := l.declared[name.Name]; earlier == nil || value == piece.Body[0] && earlier.Definition != nil {
		piece.Decls, piece.Body = piece.Body, nil
	}
}

// canName reports whether later text could name a symbol.
func (l *Loader) canName(symbol *resolve.Symbol) bool {
	l.compiler.Program.Lock()
	defer l.compiler.Program.Unlock()
	return l.declared[symbol.Name] == symbol
}

func lastPhrase(unit *syntax.Unit) syntax.Node {
	if len(unit.Pieces) == 0 {
		return nil
	}
	if body := unit.Pieces[len(unit.Pieces)-1].Body; len(body) > 0 {
		return body[len(body)-1]
	}
	return nil
}

func (l *Loader) compile(unit *syntax.Unit, info *resolve.Info, checks check.Options, options compile.Options) ([]compile.Piece, error) {
	if findings := check.Errors(unit, info, checks); len(findings) > 0 {
		return nil, &CompileError{findings, unit.Incomplete()}
	}
	pieces, err := l.compiler.Unit(unit, info, options)
	if limit, ok := errors.AsType[*compile.TooLarge](err); ok {
		return nil, &CompileError{Findings: []finding.Finding{limit.Finding}}
	}
	return pieces, l.compileImports(unit)
}

// compileImports finds the errors in imported files before anything runs. A file
// that is missing is an error only if its module is used, since linking is lazy.
func (l *Loader) compileImports(unit *syntax.Unit) (err error) {
	for _, piece := range unit.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			m, ok := n.(*syntax.Import)
			if !ok || err != nil || resolve.SystemModule(m) != nil {
				return err == nil
			}
			url := m.Module.Name
			if m.At != nil {
				url = m.At.Name
			}
			if path, isSystem := lib.ModuleSource(url, m.File.Path); !isSystem {
				var invalid *CompileError
				if _, problem := l.functor(path); errors.As(problem, &invalid) {
					err = problem
				}
			}
			return false
		})
	}
	return err
}

func (l *Loader) loadFunctor(path string) (*code.Proto, error) {
	l.compiler.Program.Lock()
	defer l.compiler.Program.Unlock()
	return l.functor(path)
}

// functor returns nil for a file that is being compiled further out.
func (l *Loader) functor(path string) (*code.Proto, error) {
	path = filepath.Clean(path)
	if proto, known := l.functors[path]; known {
		return proto, nil
	}
	file, err := l.readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat(path + "f"); err == nil {
			return nil, errors.New("there is only a compiled .ozf file, and its source is needed")
		}
		return nil, errors.New("there is no such file")
	} else if err != nil {
		return nil, err
	}
	unit := syntax.Parse(file, syntax.Options{ReadFile: l.readFile})
	if unit.Functor() == nil && len(unit.Errors) == 0 {
		return nil, errors.New("it does not hold a functor")
	}
	l.functors[path] = nil
	pieces, err := l.compile(unit, resolve.Resolve(unit, resolve.Options{}), check.Options{}, compile.Options{Result: true})
	if err != nil {
		delete(l.functors, path)
		return nil, err
	}
	l.functors[path] = pieces[0].Proto
	return pieces[0].Proto, nil
}
