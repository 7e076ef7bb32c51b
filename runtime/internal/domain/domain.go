// Package domain has sets of small integers, for the values that a finite domain variable may still take.
package domain

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Sup is the largest integer in any set, as in Mozart. The smallest is 0.
const Sup = 134_217_726

// Set is immutable. One whose members are all below maskBits is an Oz integer with a bit
// for each. Any other is a raw object: its size, then the two ends of each range.
type Set heap.Word

// Empty has no members.
const Empty Set = 0

const maskBits = 60

// Range is the integers from Lo to Hi.
type Range struct{ Lo, Hi int }

func (d Set) isMask() bool { return heap.Word(d).IsInt() }
func (d Set) mask() uint64 { return uint64(heap.Word(d).Int()) }
func (d Set) at(i int) int { return int(heap.Word(d).Field(i)) }
func (d Set) words() int   { return heap.Word(d).Size() }

func ofMask(mask uint64) Set { return Set(heap.Int(int64(mask))) }

// maskOf takes a range that lies within a mask.
func maskOf(r Range) uint64 { return 2<<r.Hi - 1<<r.Lo }

// Min returns the smallest member of a set that has one.
func (d Set) Min() int {
	if d.isMask() {
		return bits.TrailingZeros64(d.mask())
	}
	return d.at(1)
}

// Max returns the largest member of a set that has one.
func (d Set) Max() int {
	if d.isMask() {
		return bits.Len64(d.mask()) - 1
	}
	return d.at(d.words() - 1)
}

// Size counts the members.
func (d Set) Size() int {
	if d.isMask() {
		return bits.OnesCount64(d.mask())
	}
	return d.at(0)
}

// Has reports whether n is a member.
func (d Set) Has(n int) bool {
	if d.isMask() {
		return uint(n) < maskBits && d.mask()>>n&1 != 0
	}
	for i := 1; i < d.words() && d.at(i) <= n; i += 2 {
		if n <= d.at(i+1) {
			return true
		}
	}
	return false
}

// Ranges appends the members in order, with a gap between each range and the next.
func (d Set) Ranges(all []Range) []Range {
	if !d.isMask() {
		for i := 1; i < d.words(); i += 2 {
			all = append(all, Range{d.at(i), d.at(i + 1)})
		}
		return all
	}
	for mask := d.mask(); mask != 0; {
		lo := bits.TrailingZeros64(mask)
		r := Range{lo, lo + bits.TrailingZeros64(^(mask >> lo)) - 1}
		all, mask = append(all, r), mask&^maskOf(r)
	}
	return all
}

// Of makes the union of ranges, without what lies outside 0..Sup. It reorders them.
func Of(region *heap.Region, ranges ...Range) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	joined := ranges[:0]
	for _, r := range ranges {
		switch r, last := (Range{max(r.Lo, 0), min(r.Hi, Sup)}), len(joined)-1; {
		case r.Lo > r.Hi:
		case last >= 0 && r.Lo <= joined[last].Hi+1:
			joined[last].Hi = max(joined[last].Hi, r.Hi)
		default:
			joined = append(joined, r)
		}
	}
	return ofApart(region, joined)
}

// ofApart takes ranges as Ranges gives them.
func ofApart(region *heap.Region, ranges []Range) Set {
	if len(ranges) == 0 || ranges[len(ranges)-1].Hi < maskBits {
		var mask uint64
		for _, r := range ranges {
			mask |= maskOf(r)
		}
		return ofMask(mask)
	}
	set, size := region.NewBoxed(heap.Header(heap.KindRanges, 1+2*len(ranges), 0)), 0
	for i, r := range ranges {
		set.Init(1+2*i, heap.Word(r.Lo))
		set.Init(2+2*i, heap.Word(r.Hi))
		size += r.Hi - r.Lo + 1
	}
	set.Init(0, heap.Word(size))
	return Set(set)
}

// usualRanges fit on Go's stack.
const usualRanges = 16

// Intersect returns d itself if other has all its members.
func (d Set) Intersect(region *heap.Region, other Set) Set {
	if d.isMask() && other.isMask() {
		return d & other
	}
	return d.within(region, other.Ranges(make([]Range, 0, usualRanges))...)
}

// Clip returns the members from lo to hi, and d itself if that is all of them.
func (d Set) Clip(region *heap.Region, lo, hi int) Set {
	switch {
	case lo > min(hi, d.Max()) || hi < 0:
		return Empty
	case d.isMask():
		return d & ofMask(maskOf(Range{max(lo, 0), min(hi, maskBits-1)}))
	case lo <= d.Min() && d.Max() <= hi:
		return d
	}
	return d.within(region, Range{lo, hi})
}

// Without returns d itself if n is no member.
func (d Set) Without(region *heap.Region, n int) Set {
	switch {
	case !d.Has(n):
		return d
	case d.isMask():
		return d &^ ofMask(1<<n)
	}
	return d.within(region, Range{0, n - 1}, Range{n + 1, Sup})
}

func (d Set) within(region *heap.Region, allowed ...Range) Set {
	own, kept, size := d.Ranges(make([]Range, 0, usualRanges)), make([]Range, 0, usualRanges), 0
	for len(own) > 0 && len(allowed) > 0 {
		if r := (Range{max(own[0].Lo, allowed[0].Lo), min(own[0].Hi, allowed[0].Hi)}); r.Lo <= r.Hi {
			kept, size = append(kept, r), size+r.Hi-r.Lo+1
		}
		if own[0].Hi < allowed[0].Hi {
			own = own[1:]
		} else {
			allowed = allowed[1:]
		}
	}
	if size == d.Size() {
		return d
	}
	return ofApart(region, kept)
}

// Complement returns the integers up to Sup that d lacks.
func (d Set) Complement(region *heap.Region) Set {
	gaps := []Range{{0, Sup}}
	for _, r := range d.Ranges(nil) {
		gaps[len(gaps)-1].Hi = r.Lo - 1
		gaps = append(gaps, Range{r.Hi + 1, Sup})
	}
	return Of(region, gaps...)
}
