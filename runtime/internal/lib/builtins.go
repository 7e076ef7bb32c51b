// Package lib is the Oz library: the base environment and the system modules,
// as Go builtins here and as Oz procedures under oz/.
package lib

import (
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Word is an Oz value.
type Word = heap.Word

// registry holds the builtins by their full names, such as "Cell.new".
type registry map[string]*code.Primitive

// fun defines a builtin whose result is one more argument, after params.
func (r registry) fun(name string, run vm.Func, params ...store.Type) {
	r[name] = &code.Primitive{Name: name, Params: params, Returns: true, Run: run}
}

// proc defines a builtin with no result. It returns heap.None when it succeeds.
func (r registry) proc(name string, run vm.Func, params ...store.Type) {
	r[name] = &code.Primitive{Name: name, Params: params, Run: run}
}

// typeTest defines a function that waits for a value and says whether it has a type.
func (r registry) typeTest(name string, t store.Type) {
	r.fun(name, func(c *vm.Call) Word { return heap.Bool(t.Has(c.Args[0])) }, store.Value)
}

func newRegistry() registry {
	r := registry{}
	r.defineCore()
	r.defineData()
	r.defineOS()
	r.defineFiles()
	r.defineCoordination()
	r.defineSystem()
	r.defineProperty()
	r.defineFinalize()
	r.defineWeakDictionary()
	r.defineCompiler()
	r.defineCoroutine()
	r.defineSpace()
	r.defineDomains()
	r.definePropagators()
	r.markOutside()
	r.markAccesses()
	r.markEffects()
	return r
}
