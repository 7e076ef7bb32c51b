package lib

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineSyntaxSupport defines what the compiler calls for phrases that have no instruction of their own.
func (r registry) defineSyntaxSupport() {
	r.backing("Boot.record", "record construction", makeRecord, store.Literal, store.List)
	r.fun("Boot.hasShape", hasShape, store.Value, store.Value, store.List, store.Bool)

	// Each of these takes self first, which is unit outside a method.
	r.fun("Boot.access", func(c *vm.Call) Word { return c.AccessOperator(self(c), c.Args[1]) }, store.Value, store.Value)
	r.fun("Boot.exchange", func(c *vm.Call) Word {
		return c.ExchangeOperator(self(c), c.Args[1], c.Args[2], false)
	}, store.Value, store.Value, store.Any)
	r.proc("Boot.assign", func(c *vm.Call) Word {
		return withoutResult(c.ExchangeOperator(self(c), c.Args[1], c.Args[2], true))
	}, store.Value, store.Value, store.Any)

	r.fun("Boot.exchangeAt", func(c *vm.Call) Word {
		return c.ExchangeAtOperator(c.Args[0], c.Args[1], c.Args[2], false)
	}, store.Value, store.Value, store.Any)
	r.proc("Boot.assignAt", func(c *vm.Call) Word {
		return withoutResult(c.ExchangeAtOperator(c.Args[0], c.Args[1], c.Args[2], true))
	}, store.Value, store.Value, store.Any)

	// These return the exception for the compiled code to raise.
	for name, params := range map[string][]store.Type{
		"noElse": {store.Any, store.Any, store.Any}, "noDefault": nil, "constraintSyntax": {store.Any},
	} {
		r.fun("Boot."+name, func(c *vm.Call) Word {
			return c.Exception("error", c.Term("kernel", append([]Word{c.Atom(name)}, c.Args[:len(params)]...)...))
		}, params...)
	}
	r.fun("Boot.notIterable", func(c *vm.Call) Word {
		return c.Exception("error", c.Term("kernel", c.Atom("type"), c.Atom("for"), c.List(c.Args[0]), c.Atom("list"), heap.Int(1), heap.Nil))
	}, store.Any)

	r.fun("Boot.claim", claim, store.Atom)
}

func self(c *vm.Call) Word {
	if c.Args[0] == heap.Unit {
		return heap.None
	}
	return c.Args[0]
}

func withoutResult(result Word) Word {
	if result == heap.Stopped {
		return result
	}
	return heap.None
}

// makeRecord is {Boot.record Label [Feature1 Field1 ...]}.
func makeRecord(c *vm.Call) Word {
	items := c.Items(1)
	entries := make([]store.Entry, len(items)/2)
	for i := range entries {
		feature, ok := c.Expect(1, items[2*i], store.Feature)
		if !ok {
			return heap.Stopped
		}
		entries[i] = store.Entry{Feature: feature, Value: items[2*i+1]}
	}
	record, distinct := c.RecordOf(c.Args[0], entries)
	if distinct {
		return record
	}
	pairs := make([]Word, len(entries))
	for i, e := range entries {
		pairs[i] = c.Tuple(heap.Hash, e.Feature, e.Value)
	}
	return c.KernelError("recordConstruction", c.Args[0], c.List(pairs...))
}

// hasShape is {Boot.hasShape X Label Features Open}.
func hasShape(c *vm.Call) Word {
	if !store.Record.Has(c.Args[0]) || c.Label(c.Args[0]) != c.Args[1] {
		return heap.False
	}
	count, ok := countFeatures(c, 2)
	if !ok {
		return heap.Stopped
	}
	return heap.Bool(count == len(c.Items(2)) && (c.Args[3] == heap.True || count == store.Width(c.Args[0])))
}

// claim gives this machine's variable for a key: as new(X) to the first to ask, and then as old(X).
func claim(c *vm.Call) Word {
	env := envOf(c)
	env.mu.Lock()
	defer env.mu.Unlock()
	if pin := env.once[c.Args[0]]; pin != nil {
		return c.Term("old", pin.Word)
	}
	if env.once == nil {
		env.once = map[Word]*vm.Pin{}
	}
	v := c.Region.NewVar() // at the top level, whoever asks
	env.once[c.Args[0]] = c.Machine().Pin(v)
	return c.Term("new", v)
}
