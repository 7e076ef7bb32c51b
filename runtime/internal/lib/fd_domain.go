package lib

import (
	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// defineDomains defines the part of FD that tells and reads domains.
func (r registry) defineDomains() {
	r.fun("FD.is", func(c *vm.Call) Word {
		x, d := store.DomainOf(c.Args[0])
		if x.IsRef() && d == domain.Empty {
			return c.Wait(x)
		}
		return heap.Bool(x.IsRef() || isDomainValue(x))
	}, store.Peek)
	r.proc("FD.int", func(c *vm.Call) Word { return tellAll(c, c.Args[1:2]) }, store.Value, store.Any)
	r.proc("FD.dom", func(c *vm.Call) Word {
		if items, ok := vector(c, 1); ok {
			return tellAll(c, items)
		}
		return heap.Stopped
	}, store.Value, store.Record)

	reflect := func(name string, read func(c *vm.Call, d domain.Set) Word, more ...store.Type) {
		r.fun("FD.reflect."+name, func(c *vm.Call) Word {
			if d, ok := currentDomain(c, c.Args[0], 0); ok {
				return read(c, d)
			}
			return heap.Stopped
		}, append([]store.Type{store.Peek}, more...)...)
	}
	reflect("min", func(_ *vm.Call, d domain.Set) Word { return heap.Int(d.Min()) })
	reflect("max", func(_ *vm.Call, d domain.Set) Word { return heap.Int(d.Max()) })
	reflect("size", func(_ *vm.Call, d domain.Set) Word { return heap.Int(d.Size()) })
	reflect("mid", func(c *vm.Call, d domain.Set) Word { return heap.Int(middle(c, d)) })
	reflect("nextLarger", func(c *vm.Call, d domain.Set) Word {
		return endOf(c, d.Clip(c.Region, c.Int(1)+1, domain.Sup), domain.Set.Min)
	}, store.SmallInt)
	reflect("nextSmaller", func(c *vm.Call, d domain.Set) Word {
		return endOf(c, d.Clip(c.Region, 0, c.Int(1)-1), domain.Set.Max)
	}, store.SmallInt)
	reflect("dom", describeDomain)
	reflect("domList", listDomain)
	r.fun("FD.reflect.nbSusps", func(c *vm.Call) Word { return heap.Int(store.CountWatchers(c.Args[0])) }, store.Peek)
	r.backing("Boot.pickVariable", "FD.distribute", pickVariable, store.Atom, store.List)
}

func isDomainValue(w Word) bool { return w.IsInt() && uint(w.Int()) <= domain.Sup }

const domainInteger = "finite domain integer"

// currentDomain waits until x, which is in argument i, has a domain.
func currentDomain(c *vm.Call, x Word, i int) (domain.Set, bool) {
	x, d := store.DomainOf(c.Read(x))
	if isDomainValue(x) {
		d = domain.Of(c.Region, domain.Range{Lo: x.Int(), Hi: x.Int()})
	} else if d == domain.Empty {
		c.Refuse(i, x, domainInteger)
	}
	return d, d != domain.Empty
}

// middle is the member nearest to the mean of the bounds, and the smaller of two.
func middle(c *vm.Call, d domain.Set) int {
	sum := d.Min() + d.Max()
	below, above := d.Clip(c.Region, 0, sum/2).Max(), d.Clip(c.Region, (sum+1)/2, domain.Sup).Min()
	if 2*above-sum < sum-2*below {
		return above
	}
	return below
}

func endOf(c *vm.Call, rest domain.Set, end func(domain.Set) int) Word {
	if rest == domain.Empty {
		return c.Propagate(false, heap.None)
	}
	return heap.Int(end(rest))
}

func describeDomain(c *vm.Call, d domain.Set) Word {
	ranges := d.Ranges(nil)
	return listOf(c, len(ranges), func(i int) Word {
		if r := ranges[i]; r.Lo < r.Hi {
			return c.Tuple(heap.Hash, heap.Int(r.Lo), heap.Int(r.Hi))
		}
		return heap.Int(ranges[i].Lo)
	})
}

func listDomain(c *vm.Call, d domain.Set) Word {
	ranges, next := d.Ranges(nil), d.Max()
	return listOf(c, d.Size(), func(int) Word {
		if next < ranges[len(ranges)-1].Lo {
			ranges = ranges[:len(ranges)-1]
			next = ranges[len(ranges)-1].Hi
		}
		next--
		return heap.Int(next + 1)
	})
}

// pickVariable is {Boot.pickVariable Order Xs}: the first of Xs in that order that is unbound, before all that are.
func pickVariable(c *vm.Call) Word {
	var best Word
	var bestRank [2]int
	order, unbound := c.AtomName(c.Args[0]), c.Items(1)[:0]
	for _, x := range c.Items(1) {
		if x = c.Read(x); isDomainValue(x) {
			continue
		}
		d, ok := currentDomain(c, x, 1)
		if !ok {
			return heap.Stopped
		}
		var rank [2]int
		switch order {
		case "size":
			rank[0] = d.Size()
		case "min":
			rank[0] = d.Min()
		case "max":
			rank[0] = -d.Max()
		case "nbSusps":
			rank = [2]int{-store.CountWatchers(x), d.Size()}
		}
		if unbound = append(unbound, x); len(unbound) == 1 || rank[0] < bestRank[0] || rank[0] == bestRank[0] && rank[1] < bestRank[1] {
			best, bestRank = x, rank
		}
	}
	if len(unbound) == 0 {
		return heap.Nil
	}
	return c.Cons(best, c.List(unbound...))
}

// vector returns the elements of the list, or the fields of the record, in argument i.
func vector(c *vm.Call, i int) ([]Word, bool) { return vectorIn(c, i, c.Args[i]) }

func vectorIn(c *vm.Call, i int, w Word) (items []Word, ok bool) {
	if w, ok = c.Expect(i, w, store.Record); !ok {
		return nil, false
	}
	if !w.IsCons() {
		for field := range store.Width(w) {
			items = append(items, w.Field(field))
		}
		return items, true
	}
	items, end := store.AppendItems(nil, w)
	if end != heap.Nil {
		c.Refuse(i, end, "list or record")
	}
	return items, end == heap.Nil
}

// domainSpec reads argument 0: an integer, a pair of two, a list of those, or compl of any of these.
func domainSpec(c *vm.Call) (set domain.Set, ok bool) {
	spec := c.Args[0]
	complement := spec.IsRecord() && spec.Size() == 1 && c.AtomName(atomOr(c.Label(spec))) == "compl"
	if complement {
		spec = c.Read(spec.Field(0))
	}
	parts := []Word{spec}
	if spec.IsCons() || spec == heap.Nil {
		if parts, ok = vectorIn(c, 0, spec); !ok {
			return set, false
		}
	}
	ranges := make([]domain.Range, len(parts))
	for i, part := range parts {
		ends := [2]Word{c.Read(part), c.Read(part)}
		if c.IsPair(ends[0]) && ends[0].Size() == 2 {
			ends = [2]Word{c.Read(ends[0].Field(0)), c.Read(ends[0].Field(1))}
		}
		for _, end := range ends {
			if !isDomainValue(end) {
				c.Refuse(0, end, "domain, such as 1#9 or [0 2#5], within 0#FD.sup")
				return set, false
			}
		}
		ranges[i] = domain.Range{Lo: ends[0].Int(), Hi: ends[1].Int()}
	}
	if set = domain.Of(c.Region, ranges...); complement {
		set = set.Complement(c.Region)
	}
	return set, true
}

func atomOr(label Word) Word {
	if label.IsAtom() {
		return label
	}
	return heap.Nil
}

// tellAll puts each of xs in the domain in argument 0.
func tellAll(c *vm.Call, xs []Word) Word {
	set, ok := domainSpec(c)
	if !ok || !prepareOperands(c, 1, xs) {
		return heap.Stopped
	}
	consistent := true
	for _, x := range xs {
		consistent = consistent && c.Tell(x, set) == store.Unified
	}
	return c.Propagate(consistent, heap.None)
}

// prepareOperands checks that each of xs, from argument i, is an integer or can become one, and makes it the current space's own.
func prepareOperands(c *vm.Call, i int, xs []Word) bool {
	for k := range xs {
		if xs[k] = c.Localize(xs[k]); store.IsReadOnly(xs[k]) || !xs[k].IsRef() && !xs[k].IsInt() {
			c.Refuse(i, xs[k], domainInteger)
			return false
		}
	}
	return true
}
