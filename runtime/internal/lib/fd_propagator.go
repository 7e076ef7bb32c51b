package lib

import (
	"math/big"
	"slices"

	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/fd"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// definePropagators defines the part of FD that posts constraints. An unbound operand gets the whole domain.
func (r registry) definePropagators() {
	// {Boot.relate Products Relation} compares with 0 the sum of some products, each of which is a vector.
	r.proc("Boot.relate", func(c *vm.Call) Word { return relate(c, fd.Always, heap.None) }, store.List, store.Atom)
	r.fun("Boot.reify", func(c *vm.Call) Word {
		truth := newTruth(c)
		return relate(c, truth, truth)
	}, store.List, store.Atom)
	r["Boot.relate"].Name, r["Boot.reify"].Name = "a constraint", "a constraint"
	// {Boot.propagate Propagators} goes on with a long propagation.
	r.proc("Boot.propagate", func(c *vm.Call) Word {
		c.Stirred = append(c.Stirred, c.Args[0])
		return c.Propagate(true, heap.None)
	}, store.Peek)

	r.proc("FD.distinct", func(c *vm.Call) Word { return distinct(c, nil) }, store.Record)
	r.proc("FD.distinctOffset", func(c *vm.Call) Word {
		if offsets, ok := integers(c, 1); ok {
			return distinct(c, append([]Word{}, offsets...))
		}
		return heap.Stopped
	}, store.Record, store.Record)
	r.proc("FD.distance", func(c *vm.Call) Word {
		xs := []Word{c.Args[0], c.Args[1], c.Args[3]}
		relation, ok := relationIn(c, 2)
		if !ok || !prepareOperands(c, 0, xs[:1]) || !prepareOperands(c, 1, xs[1:2]) || !prepareOperands(c, 3, xs[2:]) {
			return heap.Stopped
		}
		return post(c, xs, heap.None, func(p *fd.Solver) { p.Distance(xs[0], xs[1], relation, xs[2]) })
	}, store.Any, store.Any, store.Atom, store.Any)
	r.proc("FD.element", func(c *vm.Call) Word {
		xs := []Word{c.Args[0], c.Args[2]}
		items, ok := integers(c, 1)
		if !ok || !prepareOperands(c, 0, xs[:1]) || !prepareOperands(c, 2, xs[1:]) {
			return heap.Stopped
		}
		return post(c, xs, heap.None, func(p *fd.Solver) { p.Element(xs[0], items, xs[1]) })
	}, store.Any, store.Record, store.Any)
	r.fun("FD.reified.int", func(c *vm.Call) Word {
		set, ok := domainSpec(c)
		if !ok || !prepareOperands(c, 1, c.Args[1:2]) {
			return heap.Stopped
		}
		truth := newTruth(c)
		return post(c, c.Args[1:2], truth, func(p *fd.Solver) { p.Member(c.Args[1], set, truth) })
	}, store.Value, store.Any)
}

func newTruth(c *vm.Call) Word {
	truth := c.NewVar()
	c.Clip(truth, 0, 1)
	return truth
}

// post gives each operand a domain, and then makes a propagator and runs it.
func post(c *vm.Call, operands []Word, result Word, propagator func(*fd.Solver)) Word {
	consistent := !slices.ContainsFunc(operands, func(x Word) bool { return !c.Clip(x, 0, domain.Sup) })
	if consistent {
		propagator(c.Solver())
	}
	return c.Propagate(consistent, result)
}

func relationIn(c *vm.Call, i int) (fd.Relation, bool) {
	relation := slices.Index([]string{fd.Equal: "=:", fd.Unequal: `\=:`, fd.AtMost: "=<:", fd.AtLeast: ">=:", fd.Below: "<:", fd.Above: ">:"}, c.AtomName(c.Args[i]))
	if relation < 0 {
		c.TypeError(i, `relation: '=:', '\\=:', '<:', '=<:', '>:' or '>=:'`)
	}
	return fd.Relation(relation), relation >= 0
}

func integers(c *vm.Call, i int) ([]Word, bool) {
	items, ok := vector(c, i)
	for k := 0; ok && k < len(items); k++ {
		items[k], ok = c.Expect(i, items[k], store.SmallInt)
	}
	return items, ok
}

// distinct takes no offsets if they are nil.
func distinct(c *vm.Call, offsets []Word) Word {
	xs, ok := vector(c, 0)
	if !ok || !prepareOperands(c, 0, xs) {
		return heap.Stopped
	}
	if offsets != nil && len(offsets) != len(xs) {
		return c.TypeError(1, "vector with one integer for each variable")
	}
	numbers := make([]int, len(xs))
	for i, offset := range offsets {
		numbers[i] = offset.Int()
	}
	return post(c, xs, heap.None, func(p *fd.Solver) { p.Distinct(xs, numbers) })
}

func relate(c *vm.Call, truth, result Word) Word {
	relation, ok := relationIn(c, 1)
	if !ok {
		return heap.Stopped
	}
	var products []fd.Product
	var variables []Word
	for _, item := range c.Items(0) {
		factors, ok := vectorIn(c, 0, item)
		if !ok || !prepareOperands(c, 0, factors) {
			return heap.Stopped
		}
		product, fits := multiplyOut(factors)
		if !fits {
			return tooLargeCoefficient(c)
		}
		products, variables = append(products, product), append(variables, product.Variables...)
	}
	fits := true
	if result = post(c, variables, result, func(p *fd.Solver) { fits = p.Relate(products, relation, truth) }); !fits && result != heap.Stopped {
		return tooLargeCoefficient(c)
	}
	return result
}

func tooLargeCoefficient(c *vm.Call) Word { return c.KernelError("fdCoefficient") }

func multiplyOut(factors []Word) (product fd.Product, fits bool) {
	coefficient := big.NewInt(1)
	for _, factor := range factors {
		if factor.IsRef() {
			product.Variables = append(product.Variables, factor)
		} else {
			coefficient.Mul(coefficient, big.NewInt(int64(factor.Int())))
		}
	}
	product.Coefficient = int(coefficient.Int64())
	return product, coefficient.BitLen() <= 60
}
