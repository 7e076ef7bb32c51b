package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

func (r registry) defineCoroutine() {
	const coroutine = store.Coroutine
	r.typeTest("Coroutine.is", coroutine)
	r.fun("Coroutine.state", func(c *vm.Call) Word { return c.CoroutineState(c.Args[0]) }, coroutine)
	r.proc("Coroutine.resume", func(c *vm.Call) Word { return c.ResumeCoroutine(c.Args[0]) }, coroutine)
	r.proc("Coroutine.detachOuter", func(c *vm.Call) Word { return c.DetachOuter(c.Args[0]) }, coroutine)

	r.proc("Coroutine.call", func(c *vm.Call) Word { return c.CallCoroutine(c.Args[0], heap.Unit) }, coroutine)
	r.proc("Coroutine.detach", (*vm.Call).Detach)
	r.fun("Coroutine.activate", func(c *vm.Call) Word { return c.ActivateCoroutine(c.Args[0], c.Args[1]) }, coroutine, store.Any)
	r.fun("Coroutine.yield", func(c *vm.Call) Word { return c.DetachWith(c.Args[0]) }, store.Any)
	for _, name := range []string{"call", "detach", "activate", "yield"} {
		r["Coroutine."+name].Switches = true
	}

	// {Boot.newCoroutine Start Body IsSystem}
	r.fun("Boot.newCoroutine", func(c *vm.Call) Word {
		return c.NewCoroutine(c.Args[0], c.Args[1], c.Args[2] == heap.True)
	}, store.Procedure, store.Procedure, store.Bool)
	r.proc("Boot.endCoroutine", func(c *vm.Call) Word { return c.EndCoroutine(c.Args[0]) }, store.Any)
}
