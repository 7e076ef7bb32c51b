package lib

import (
	"path"
	"strings"

	"github.com/oztools/oztools/internal/catalog"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const systemScheme = "x-oz://"

// ModuleSource says where the module at a URL comes from: one of the library's,
// by its name, or the source file that stands for it. A relative URL starts from
// the folder of importer. A package that we cannot have counts as the library's,
// under a name that the catalog lacks.
func ModuleSource(url, importer string) (name string, isSystem bool) {
	if strings.HasPrefix(url, systemScheme) {
		name = strings.TrimSuffix(path.Base(url), ".ozf")
		// Mozart's packages reuse the names of base modules, as in system/adt/Dictionary.
		if m := catalog.FindModule(name); m != nil && !m.System && !strings.HasPrefix(url, systemScheme+"boot/") {
			return url, true
		}
		return name, true
	}
	if file, isLocal := resolve.SourceFile(url, importer); isLocal {
		return file, false
	}
	return url, true
}

// defineModule defines what oz/BootModule.oz needs to link functors. A module's
// key is an atom: its system URL, or its source file's path.
func (r registry) defineModule() {
	// {Boot.nameUrl Name} is where an import without `at` comes from.
	r.fun("Boot.nameUrl", func(c *vm.Call) Word {
		if m := catalog.FindModule(c.Text(0)); m != nil && m.System {
			return c.Atom(systemScheme + "system/" + m.Name)
		}
		return c.Atom(c.Text(0) + ".ozf")
	}, store.VirtualString)

	// {Boot.moduleKey Url Importer} is system(Name) or file(Path), where Importer is a path or unit.
	r.backing("Boot.moduleKey", "Module.link", func(c *vm.Call) Word {
		importer := envOf(c).Program
		if c.Args[1].IsAtom() {
			importer = c.AtomName(c.Args[1])
		}
		name, isSystem := ModuleSource(c.Text(0), importer)
		if isSystem {
			return c.Term("system", c.Atom(name))
		}
		return c.Term("file", c.Atom(name))
	}, store.VirtualString, store.Literal)

	// {Boot.systemModule Name} is value(Module), or maker(F) where {F} is the module.
	r.fun("Boot.systemModule", func(c *vm.Call) Word {
		name := c.AtomName(c.Args[0])
		if catalog.FindModule(name) == nil {
			return c.Term("value", notOffered(c.Store, name, "a package for Mozart"))
		}
		module := envOf(c).static(name)
		if module.Computed {
			return c.Term("maker", module.Word)
		}
		return c.Term("value", module.Word)
	}, store.Atom)

	// {Boot.deferred Name} is a procedure of the library, which is compiled now and not with its caller.
	r.fun("Boot.deferred", func(c *vm.Call) Word { return envOf(c).static(c.AtomName(c.Args[0])).Word }, store.Atom)

	// {Boot.functorMaker Path} is a function that returns the functor in a file.
	r.fun("Boot.functorMaker", func(c *vm.Call) Word {
		proto, err := envOf(c).LoadFunctor(c.AtomName(c.Args[0]))
		if err != nil {
			payload := c.Term("module", c.Atom("notFound"), c.Atom("load"), c.Args[0], c.Atom(err.Error()))
			return c.Raise(c.Exception("system", payload))
		}
		return proto.Template
	}, store.Atom)
}

// static links a value of the library while the program runs.
func (env *Env) static(name string) compile.Static {
	env.Compiler.Program.Lock()
	defer env.Compiler.Program.Unlock()
	return env.Compiler.Library.Static(name)
}
