package kernel

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// Loader returns the file at a path, parsed and resolved, or nil if there is none.
type Loader func(path string) (*syntax.Unit, *resolve.Info)

// mostLinked bounds, in bytes of source, the imported code that one edit brings into the
// analysis. What is first met past it is unknown.
const mostLinked = 64 << 10

// linker finds the parts of the user's modules that a unit can come to run. Most of a
// large project is not among them, and would only make each edit slow.
type linker struct {
	load    Loader
	modules map[string]*module // by path; nil for one that is unknown
	sources map[syntax.Node]importedPart
	size    int32
	partial bool // some module is unknown
}

// module is a functor in another file.
type module struct {
	*syntax.Functor
	info    *resolve.Info
	exports map[string]*syntax.Export // by feature
	used    map[*syntax.Export]bool
	idle    map[syntax.Node]bool // the procedures and classes that nothing mentions
	value   *Var
	reduced bool
}

// importedPart is what an imported variable stands for: a feature of a module or, without one, all of it.
type importedPart struct {
	path    string
	feature syntax.Node
}

// link returns the modules that a unit uses, by path, and whether other code may use them too.
func link(u *syntax.Unit, info *resolve.Info, load Loader) (modules map[string]*module, open bool) {
	k := &linker{load: load, modules: map[string]*module{u.File.Path: nil}, sources: map[syntax.Node]importedPart{}}
	if f := u.Functor(); load != nil && f != nil {
		if k.noteImports(f); len(k.sources) > 0 {
			k.follow(&module{info: info}, u.Pieces[0])
			open = k.partial || k.size >= mostLinked || len(f.Exports) > 0
		}
	}
	return k.modules, open
}

func (k *linker) noteImports(f *syntax.Functor) {
	for _, section := range [][]*syntax.Import{f.Requires, f.Imports} {
		for _, n := range section {
			if path := resolve.ImportedFile(n); path != "" {
				k.sources[n] = importedPart{path: path}
				for _, feature := range n.Features {
					k.sources[feature] = importedPart{path, feature.Feature}
				}
			}
		}
	}
}

// follow brings in all that a phrase of a module mentions.
func (k *linker) follow(m *module, phrase syntax.Node) {
	syntax.Walk(phrase, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Import:
			return false
		case *syntax.Binary:
			base, _ := n.X.(*syntax.Var)
			if _, named := n.Y.(*syntax.Atom); named && base != nil && n.Op == "." {
				if part := k.sources[definitionOf(m.info, base)]; part.path != "" && part.feature == nil {
					k.use(importedPart{part.path, n.Y})
					return false
				}
			}
		case *syntax.Var:
			switch definition := definitionOf(m.info, n); definition.(type) {
			case *syntax.Import, *syntax.ImportFeature:
				k.use(k.sources[definition])
			case *syntax.Proc, *syntax.Class:
				if m.idle[definition] {
					delete(m.idle, definition)
					k.include(m, definition)
				}
			}
		}
		return true
	})
}

func definitionOf(info *resolve.Info, v *syntax.Var) syntax.Node {
	if s := info.Symbol(v); s != nil {
		return s.Definition
	}
	return nil
}

func (k *linker) include(m *module, phrase syntax.Node) {
	k.size += phrase.Where().End - phrase.Where().Start
	k.follow(m, phrase)
}

func (k *linker) use(part importedPart) {
	m := k.open(part.path)
	if m == nil {
		k.partial = true
		return
	}
	exports := m.Exports
	if feature, ok := part.feature.(*syntax.Atom); ok {
		exports = []*syntax.Export{m.exports[feature.Name]}
	}
	for _, e := range exports {
		if e != nil && !m.used[e] && k.size < mostLinked {
			m.used[e] = true
			k.follow(m, e.Var)
		}
	}
}

// open returns a module, with all that applying it runs. It returns nil for one that cannot be read or is broken.
func (k *linker) open(path string) *module {
	if m, seen := k.modules[path]; seen || path == "" || k.size >= mostLinked {
		return m
	}
	k.modules[path] = nil
	u, info := k.load(path)
	if u == nil || len(u.Errors) > 0 || len(info.Undefined) > 0 || u.Functor() == nil {
		return nil
	}
	m := &module{
		Functor: u.Functor(), info: info,
		exports: map[string]*syntax.Export{}, used: map[*syntax.Export]bool{}, idle: map[syntax.Node]bool{},
	}
	k.modules[path] = m
	k.noteImports(m.Functor)
	for _, e := range m.Exports {
		if name, ok := e.Name(); ok {
			m.exports[name] = e
		}
	}
	k.size += int32(len(u.File.Text)) / 32 // for looking through it
	for _, phrase := range m.setAsideDefinitions() {
		k.include(m, phrase)
	}
	return m
}

// setAsideDefinitions marks the module's own procedures and classes as idle, and returns its other phrases.
func (m *module) setAsideDefinitions() (others []syntax.Node) {
	for _, b := range []*syntax.Block{m.Prepare, m.Define} {
		if b == nil {
			continue
		}
		for _, phrases := range [][]syntax.Node{b.Decls, b.Body} {
			for _, n := range phrases {
				if name, _ := resolve.Defines(n); name != nil && definitionOf(m.info, name) == n && isInert(n) {
					m.idle[n] = true
				} else {
					others = append(others, n)
				}
			}
		}
	}
	return others
}

// isInert reports whether a definition runs nothing until its value is used.
func isInert(definition syntax.Node) bool {
	class, ok := definition.(*syntax.Class)
	if !ok {
		_, isProc := definition.(*syntax.Proc)
		return isProc
	}
	for _, members := range [][]*syntax.Member{class.Attrs, class.Feats} {
		for _, m := range members {
			if m.Init != nil && !isData(m.Init) {
				return false
			}
		}
	}
	for _, parent := range class.Parents {
		if _, isCall := parent.(*syntax.Call); isCall {
			return false
		}
	}
	return true
}
