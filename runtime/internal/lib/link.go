package lib

import (
	"embed"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Each file under oz/ is `declare` followed by definitions. `fun {List.map ...}`
// and `Object.base = ...` define features, and any other name is private to its
// file. Module M is in the files named M*.oz.
//
//go:embed oz/*.oz
var sources embed.FS

// boot is the module of what only the compiler and the library may use.
const boot = "Boot"

// Library links the library into one program. It compiles each definition when
// code first names it, so a short program starts quickly. Its user holds the program's mutex.
type Library struct {
	compiler    *compile.Compiler
	builtins    registry
	numbered    map[*code.Primitive]bool
	statics     map[string]compile.Static
	definitions map[string]compile.Definition
	parsed      map[string]bool
	textOf      TextOf
}

// TextOf returns the text to use for a file of the library. A recording keeps the text that it ran with.
type TextOf func(path string, builtIn []byte) []byte

// NewCompiler returns a compiler for a new program, with the library behind it.
func NewCompiler(textOf TextOf) *compile.Compiler {
	l := &Library{
		builtins: newRegistry(), numbered: map[*code.Primitive]bool{}, statics: map[string]compile.Static{},
		definitions: map[string]compile.Definition{}, parsed: map[string]bool{}, textOf: textOf,
	}
	l.compiler = &compile.Compiler{Program: code.NewProgram(), Library: l}
	return l.compiler
}

// Builtin returns the builtin with a full name, or nil.
func (l *Library) Builtin(name string) *code.Primitive {
	builtin := l.builtins[name]
	if builtin != nil && !l.numbered[builtin] {
		l.numbered[builtin] = true
		l.compiler.Program.AddPrimitive(builtin)
	}
	return builtin
}

// Has reports whether a full name is that of a feature or a nested module.
func (l *Library) Has(name string) bool {
	moduleName, feature, _ := strings.Cut(name, ".")
	if moduleName == boot {
		return true
	}
	m := catalog.FindModule(moduleName)
	return m != nil && (m.Missing != "" || m.Feature(feature) != nil || m.HasPrefix(feature))
}

// Static returns the value of a feature or a module.
func (l *Library) Static(name string) compile.Static {
	if s, ok := l.statics[name]; ok {
		return s
	}
	moduleName, feature, _ := strings.Cut(name, ".")
	m := catalog.FindModule(moduleName)
	if builtin := l.Builtin(name); builtin != nil {
		proto := l.compiler.Wrap(builtin)
		l.statics[name] = compile.Static{Word: proto.Template, Proto: proto}
	} else if m != nil && m.Missing == "" && (feature == "" || m.HasPrefix(feature)) {
		l.statics[name] = l.module(m, name)
	} else if d, ok := l.definition(moduleName, name); ok {
		l.compiler.Define(d, func(s compile.Static) { l.statics[name] = s })
	} else if m != nil {
		l.statics[name] = compile.Static{Word: notOffered(l.compiler.Program.Constants, name, m.Missing)}
	} else {
		panic("lib: nothing defines " + name)
	}
	return l.statics[name]
}

// notOffered is a value that raises when it is used, so that a program which only names it still runs.
func notOffered(s *store.Store, name, description string) Word {
	shape := s.RecordShape(s.Atom("error"), []Word{heap.Int(1), s.Atom("debug")})
	payload := s.Term("kernel", s.Atom("notOffered"), s.Atom(name), s.Atom(description))
	return s.NewFailed(s.Record(shape, []Word{payload, heap.Unit}), heap.None)
}

// module makes the record of a module, or of one nested in it.
func (l *Library) module(m *catalog.Module, name string) compile.Static {
	features := map[string]string{}
	depth := strings.Count(name, ".")
	for _, f := range m.Features {
		if strings.HasPrefix(f.FullName(), name+".") {
			features[f.Path()[depth]] = name + "." + f.Path()[depth]
		}
	}
	s := l.compiler.Program.Constants
	var entries []store.Entry
	for _, feature := range slices.Sorted(maps.Keys(features)) {
		value := l.Static(features[feature])
		if value.Computed {
			return l.compiler.Builder(name, features)
		}
		entries = append(entries, store.Entry{Feature: s.Atom(feature), Value: value.Word})
	}
	record, _ := s.RecordOf(s.Atom("export"), entries)
	return compile.Static{Word: record}
}

func (l *Library) definition(moduleName, name string) (compile.Definition, bool) {
	if _, known := l.definitions[name]; !known {
		paths, _ := fs.Glob(sources, "oz/"+moduleName+"*.oz") // the pattern is well formed
		for _, path := range paths {
			if _, known := l.definitions[name]; !known && !l.parsed[path] {
				l.parse(path)
			}
		}
	}
	d, ok := l.definitions[name]
	return d, ok
}

func parseSource(path string, textOf TextOf) (*syntax.Unit, *resolve.Info) {
	text, err := sources.ReadFile(path)
	if err != nil {
		panic(err)
	}
	unit := syntax.Parse(syntax.NewFile(path, textOf(path, text)), syntax.Options{})
	// As a module that is not offered, Boot has whatever feature it is asked for.
	private := &catalog.Module{Name: boot, Missing: "private"}
	outer := map[string]*resolve.Symbol{boot: {Name: boot, Kind: resolve.Predeclared, Module: private}}
	return unit, resolve.Resolve(unit, resolve.Options{Outer: outer})
}

func (l *Library) parse(path string) {
	l.parsed[path] = true
	unit, info := parseSource(path, l.textOf)
	private := map[*resolve.Symbol]string{}
	for _, piece := range unit.Pieces {
		for _, symbol := range info.Declared(piece) {
			private[symbol] = strings.TrimSuffix(strings.TrimPrefix(path, "oz/"), ".oz") + ":" + symbol.Name
		}
		for _, phrase := range piece.Decls {
			target, node := definedBy(phrase)
			name := dottedName(target)
			if v, ok := target.(*syntax.Var); ok {
				name = private[info.Symbol(v)]
			}
			l.definitions[name] = compile.Definition{Name: name, Node: node, Info: info, Private: private}
		}
	}
}

func definedBy(phrase syntax.Node) (target, value syntax.Node) {
	switch n := phrase.(type) {
	case *syntax.Proc:
		return n.Name, n
	case *syntax.Class:
		return n.Name, n
	case *syntax.Binary:
		return n.X, n.Y
	}
	panic("lib: not a definition: " + phrase.Where().Text())
}

func dottedName(n syntax.Node) string {
	switch n := n.(type) {
	case *syntax.Binary:
		return dottedName(n.X) + "." + dottedName(n.Y)
	case *syntax.Atom:
		return n.Name
	}
	return n.Where().Text()
}
