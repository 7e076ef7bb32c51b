package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// The members lie around both ends, and the size past which a set leaves its one word.
func candidates() (all []int) {
	for _, around := range []int{0, maskBits, Sup} {
		for n := around - 6; n <= around+6; n++ {
			all = append(all, n)
		}
	}
	return all
}

func TestSetsAgreeWithPredicates(t *testing.T) {
	region, random, all := heap.New().NewRegion(), rand.New(rand.NewPCG(1, 2)), candidates()
	pick := func() int { return all[random.IntN(len(all)*2/3+random.IntN(len(all)/3+1))] }
	some := func() (Set, func(int) bool) {
		ranges := make([]Range, random.IntN(6))
		for i := range ranges {
			lo := pick()
			ranges[i] = Range{lo, lo + random.IntN(5) - 1}
		}
		return Of(region, slices.Clone(ranges)...), func(n int) bool {
			return n >= 0 && n <= Sup && slices.ContainsFunc(ranges, func(r Range) bool { return r.Lo <= n && n <= r.Hi })
		}
	}
	agrees := func(what string, d Set, has func(int) bool) {
		t.Helper()
		size := 0
		for _, r := range d.Ranges(nil) {
			size += r.Hi - r.Lo + 1
		}
		if slices.ContainsFunc(all, func(n int) bool { return d.Has(n) != has(n) }) || size != d.Size() ||
			d != Empty && (!has(d.Min()) || has(d.Min()-1) || !has(d.Max()) || has(d.Max()+1)) || (size == 0) != (d == Empty) {
			t.Fatalf("%s gives %v, of size %d", what, d.Ranges(nil), d.Size())
		}
	}
	for range 5000 {
		a, inA := some()
		b, inB := some()
		lo, hi := pick(), pick()
		agrees("Of", a, inA)
		agrees("Intersect", a.Intersect(region, b), func(n int) bool { return inA(n) && inB(n) })
		agrees("Clip", a.Clip(region, lo, hi), func(n int) bool { return inA(n) && lo <= n && n <= hi })
		agrees("Without", a.Without(region, lo), func(n int) bool { return inA(n) && n != lo })
		agrees("Complement", a.Complement(region), func(n int) bool { return n >= 0 && n <= Sup && !inA(n) })
		if a.Intersect(region, a) != a || a.Clip(region, 0, Sup) != a {
			t.Fatalf("%v is copied though nothing is taken away", a.Ranges(nil))
		}
	}
}
