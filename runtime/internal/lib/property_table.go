package lib

import (
	"cmp"
	"path/filepath"
	"time"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// maxFloatDigits is more than any float has that is worth printing.
const maxFloatDigits = 100

func runtimeProperties() propertyTable {
	t := propertyTable{
		"limits.int.min": {get: constant(heap.Int(int64(heap.MinInt)))},
		"limits.int.max": {get: constant(heap.Int(int64(heap.MaxInt)))},
		// Programs choose by this which library to expect, and ours follows the documents of 1.4.
		"oz.version": {get: func(c *vm.Call) Word { return c.Atom("1.4.0") }},

		"application.url": {get: func(c *vm.Call) Word { return c.Atom(filepath.ToSlash(envOf(c).Program)) }},
		"application.gui": {get: constant(heap.False)},
		"application.args": {accepts: store.Tuple, get: func(c *vm.Call) Word {
			args := envOf(c).Args
			return listOf(c, len(args), func(i int) Word { return c.Atom(args[i]) })
		}},
	}
	t.addPrinting()
	t.addPlatform()
	t.addStatistics()
	t.addTuning()
	return t
}

func constant(value Word) vm.Func { return func(*vm.Call) Word { return value } }

func (t propertyTable) addPrinting() {
	t["print.depth"] = property{constant(heap.Int(10)), store.SmallInt, func(c *vm.Call, depth Word) {
		envOf(c).printDepth.Store(int64(max(depth.Int(), 1)))
	}}
	t["print.width"] = property{constant(heap.Int(20)), store.SmallInt, func(c *vm.Call, width Word) {
		envOf(c).printWidth.Store(int64(max(width.Int(), 1)))
	}}
	t["print.floatPrecision"] = property{constant(heap.Int(store.DefaultFloatDigits)), store.SmallInt, func(c *vm.Call, digits Word) {
		c.FloatDigits.Store(int32(min(max(digits.Int(), 1), maxFloatDigits)))
	}}
	t["print.scientificFloats"] = property{constant(heap.False), store.Bool, func(c *vm.Call, on Word) {
		c.FloatExponent.Store(on == heap.True)
	}}
}

func (t propertyTable) addPlatform() {
	add := func(name string, value func(c *vm.Call, system, architecture string) Word) {
		t[name] = property{get: func(c *vm.Call) Word {
			system, architecture := envOf(c).platform()
			mozartNames := map[string]string{"windows": "win32", "amd64": "x86_64", "386": "i486"}
			return value(c, cmp.Or(mozartNames[system], system), cmp.Or(mozartNames[architecture], architecture))
		}}
	}
	add("platform.os", func(c *vm.Call, system, _ string) Word { return c.Atom(system) })
	add("platform.arch", func(c *vm.Call, _, architecture string) Word { return c.Atom(architecture) })
	add("platform.name", func(c *vm.Call, system, architecture string) Word { return c.Atom(system + "-" + architecture) })
	add("path.separator", func(_ *vm.Call, system, _ string) Word {
		if system == "win32" {
			return heap.Int(int(';'))
		}
		return heap.Int(int(':'))
	})
	t["path.escape"] = property{get: constant(heap.Int(int('\\')))}
	t["user.home"] = property{accepts: store.Value, get: func(c *vm.Call) Word {
		variable := func(name string) string {
			return textAt(envOf(c).ask(outside.Request{Op: outside.GetEnv, Name: name}), 0)
		}
		return c.Atom(cmp.Or(variable("HOME"), variable("USERPROFILE"), "."))
	}}
}

func (t propertyTable) addStatistics() {
	for name, kind := range map[string]string{"time.user": "user", "time.run": "user", "time.system": "system"} {
		t[name] = property{get: func(c *vm.Call) Word { return perform(c, outside.Request{Op: outside.Usage, Name: kind}, numberIn) }}
	}
	t["time.total"] = property{get: elapsed}
	t["time.copy"], t["time.propagate"] = property{get: constant(heap.Int(0))}, property{get: constant(heap.Int(0))}

	for name, measure := range map[string]func(*vm.World) int64{
		"time.gc":          func(w *vm.World) int64 { return w.Heap().Pause.Milliseconds() },
		"time.idle":        idleMilliseconds,
		"gc.size":          func(w *vm.World) int64 { return w.Heap().Used },
		"gc.active":        func(w *vm.World) int64 { return w.Heap().Live },
		"memory.heap":      func(w *vm.World) int64 { return w.Heap().Allocated >> 10 },
		"threads.created":  (*vm.World).ThreadsCreated,
		"threads.runnable": runnableThreads,
	} {
		t[name] = property{get: alone(func(c *vm.Call, world *vm.World) Word {
			return c.Integer(envOf(c).observe(name, measure(world)))
		})}
	}
}

// idleMilliseconds is the mean over the workers.
func idleMilliseconds(world *vm.World) int64 {
	var idle time.Duration
	for _, worker := range world.Workers() {
		idle += worker.Idle
	}
	return idle.Milliseconds() / int64(world.Machine.Workers())
}

func runnableThreads(world *vm.World) (count int64) {
	for t := range world.Threads() {
		if t.Blocked() == 0 {
			count++
		}
	}
	return count
}

// addTuning adds the settings of Mozart's collector, scheduler and messages.
// They change no result, so they are kept for the program to read back, and no more.
func (t propertyTable) addTuning() {
	for name, initial := range map[string]int{
		"gc.min": 1 << 20, "gc.free": 75, "gc.tolerance": 20, "gc.codeCycles": 1, "priorities.high": 10, "priorities.medium": 10,
		"errors.depth": 10, "errors.width": 20, "errors.thread": 40,
	} {
		t[name] = property{get: constant(heap.Int(initial)), accepts: store.SmallInt}
	}
	for name, initial := range map[string]bool{
		"gc.on": true, "errors.debug": true, "messages.gc": false, "messages.idle": false, "print.verbose": false, "time.detailed": false,
	} {
		t[name] = property{get: constant(heap.Bool(initial)), accepts: store.Bool}
	}
}
