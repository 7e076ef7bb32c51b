package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineCore defines the builtins of the base modules for values, state and control.
func (r registry) defineCore() {
	r.defineValue()
	r.defineDataflow()
	r.defineCell()
	r.defineThread()
	r.defineTime()
	r.defineClass()
	r.defineSyntaxSupport()
	r.defineModule()
	r.defineOutput()

	r.typeTest("Lock.is", store.Lock)
	r.fun("Lock.new", func(c *vm.Call) Word { return c.NewLock() })

	r.typeTest("Port.is", store.Port)
	r.fun("Port.new", func(c *vm.Call) Word {
		port, stream := c.NewPort()
		if !c.Unify(c.Args[0], stream) {
			return heap.Stopped
		}
		return port
	}, store.Any)
	r.proc("Port.send", func(c *vm.Call) Word {
		c.Send(c.Args[0], c.Args[1])
		return heap.None
	}, store.Port, store.Any)

	r.typeTest("Procedure.is", store.Procedure)
	r.fun("Procedure.arity", func(c *vm.Call) Word { return heap.Int(store.ProcArity(c.Args[0])) }, store.Procedure)
	r.fun("Boot.applier", func(c *vm.Call) Word {
		compiler := envOf(c).Compiler
		compiler.Program.Lock()
		defer compiler.Program.Unlock()
		proto, err := compiler.Applier(len(c.Items(0)))
		if err != nil {
			return c.Limit(err)
		}
		return proto.Template
	}, store.List)

	r.proc("Exception.raise", func(c *vm.Call) Word { return c.Raise(c.Args[0]) }, store.Any)
	r.proc("Exception.raiseError", func(c *vm.Call) Word { return c.Raise(c.Exception("error", c.Args[0])) }, store.Any)
	for _, label := range []string{"error", "system"} {
		r.fun("Exception."+label, func(c *vm.Call) Word { return c.Exception(label, c.Args[0]) }, store.Any)
	}
	r.fun("Exception.failure", func(c *vm.Call) Word {
		return c.Record(c.RecordShape(c.Atom("failure"), []Word{c.Atom("debug")}), []Word{heap.Unit})
	}, store.Any)
}
