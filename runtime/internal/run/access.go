package run

import (
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/compile"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/lib"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Machine returns the machine.
func (r *Run) Machine() *vm.Machine { return r.machine }

// Inspector returns the inspector, for use while the world is stopped.
func (r *Run) Inspector() *inspect.Inspector { return r.inspector }

// Env returns the library's state.
func (r *Run) Env() *lib.Env { return r.env }

// Compiler returns the compiler, whose user must hold the program's mutex.
func (l *Loader) Compiler() *compile.Compiler { return l.compiler }

// Interactive reports whether code can be fed to the run.
func (r *Run) Interactive() bool { return r.options.Interactive }

// Flush passes on the output so far.
func (r *Run) Flush() { r.console.after(func() {}) }

// Findings returns the findings so far.
func (r *Run) Findings() []finding.Finding { return r.findingsSoFar() }

// Declared calls visit with each variable that fed code has declared and can still name.
func (r *Run) Declared(_ *vm.World, visit func(inspect.Variable)) {
	for symbol, pin := range r.variables {
		visit(inspect.Variable{Name: &code.Name{Text: symbol.Name, Decl: symbol.Decl}, Value: pin.Word})
	}
}
