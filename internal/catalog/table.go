package catalog

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

// Each line of a table is "HEAD | DOC". A head either opens a module,
//
//	[base] NAME      in scope everywhere
//	[system] NAME    imported by a functor; in scope in interactive code
//
// or adds a feature to the module last opened:
//
//	NAME PARAM... =ALIAS...                    a procedure
//	NAME :class|:value|:missing =ALIAS...      anything else
//
// A parameter's first character gives its mode: + is In, ? is Out, ~ is Peek,
// and a bare name is Pass. A module's name may be followed by :missing; its
// doc is then a noun phrase, for use in a message.
//
//go:embed tables/*.txt
var tables embed.FS

// index is the whole catalog. It never changes once it is built.
type index struct {
	modules []*Module
	byName  map[string]*Module
	globals map[string]*Feature
}

var load = sync.OnceValue(func() *index {
	x, err := parse(tables)
	if err != nil {
		panic(err) // the tables are part of the program, and a test parses them
	}
	return x
})

func parse(dir fs.FS) (*index, error) {
	x := &index{byName: make(map[string]*Module, 128), globals: make(map[string]*Feature, 160)}
	paths, err := fs.Glob(dir, "tables/*.txt")
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		text, err := fs.ReadFile(dir, path)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(string(text)) {
			if line = strings.TrimSpace(line); line != "" && !x.addRow(line) {
				return nil, fmt.Errorf("catalog: %s: malformed row %q", path, line)
			}
		}
	}
	return x, nil
}

func (x *index) addRow(line string) bool {
	head, doc, ok := strings.Cut(line, " | ")
	if !ok {
		return false
	}
	first, rest, _ := strings.Cut(head, " ")
	if first == "[base]" || first == "[system]" {
		x.addModule(first == "[system]", rest, doc)
		return true
	}
	return len(x.modules) > 0 && x.addFeature(first, rest, doc)
}

func (x *index) addModule(system bool, head, doc string) {
	name, missing := strings.CutSuffix(head, " :missing")
	m := &Module{Name: name, Doc: doc, System: system}
	if missing {
		m.Doc, m.Missing = "Not offered: "+doc+".", doc
	}
	x.modules = append(x.modules, m)
	x.byName[name] = m
}

func (x *index) addFeature(name, words, doc string) bool {
	m := x.modules[len(x.modules)-1]
	f := &Feature{Module: m.Name, Name: name, Doc: doc}
	m.Features = append(m.Features, f)
	if words != "" && words[0] != ':' {
		f.Params = make([]Param, 0, strings.Count(words, " ")+1)
	}
	for word := range strings.FieldsSeq(words) {
		switch rest := word[1:]; word[0] {
		case '=':
			f.Aliases = append(f.Aliases, rest)
			x.globals[rest] = f
		case '+':
			f.Params = append(f.Params, Param{rest, In})
		case '?':
			f.Params = append(f.Params, Param{rest, Out})
		case '~':
			f.Params = append(f.Params, Param{rest, Peek})
		case ':':
			switch rest {
			case "class":
				f.Kind = Class
			case "value":
				f.Kind = Value
			case "missing":
				f.Kind, f.Missing = Value, true
			default:
				return false
			}
		default:
			f.Params = append(f.Params, Param{word, Pass})
		}
	}
	return true
}
