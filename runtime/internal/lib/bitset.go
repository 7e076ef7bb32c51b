package lib

import (
	"math/bits"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const bitsPerWord = 8 * heap.WordSize

// bitSet is a view of the bits of a bit string or a bit array, which are
// numbered from low. The padding after the last of them is always clear.
type bitSet struct {
	low, size int
	bytes     []byte
}

// newBitObject makes an object of some leading fields and then size clear bits.
// If ok is false, it was too large and the call has stopped.
func newBitObject(c *vm.Call, kind heap.Kind, size int, leading ...Word) (object Word, ok bool) {
	words := len(leading) + (size+bitsPerWord-1)/bitsPerWord
	if !c.Fits(words) {
		return heap.Stopped, false
	}
	object = c.NewFilled(kind, words, 0)
	for i, field := range leading {
		object.Init(i, field)
	}
	return object, true
}

func (b bitSet) covers(i int) bool { return b.low <= i && i < b.low+b.size }

// has reports whether i is covered and set.
func (b bitSet) has(i int) bool { return b.covers(i) && b.bytes[(i-b.low)/8]&(1<<((i-b.low)%8)) != 0 }

func (b bitSet) put(i int, set bool) {
	at, mask := (i-b.low)/8, byte(1)<<((i-b.low)%8)
	if b.bytes[at] &^= mask; set {
		b.bytes[at] |= mask
	}
}

func (b bitSet) count() int {
	n := 0
	for _, x := range b.bytes {
		n += bits.OnesCount8(x)
	}
	return n
}

func (b bitSet) invert() {
	whole := b.size / 8
	for i := range whole {
		b.bytes[i] ^= 0xff
	}
	if rest := b.size % 8; rest > 0 {
		b.bytes[whole] ^= 1<<rest - 1
	}
}

// bitOperator combines eight bits with eight others. It must keep clear bits clear.
type bitOperator func(x, y byte) byte

func bitsAnd(x, y byte) byte    { return x & y }
func bitsOr(x, y byte) byte     { return x | y }
func bitsAndNot(x, y byte) byte { return x &^ y }

// combine updates b with another set of the same size.
func (b bitSet) combine(other bitSet, op bitOperator) {
	for i, y := range other.bytes {
		b.bytes[i] = op(b.bytes[i], y)
	}
}

// common counts the numbers that are set in both, whatever their bounds.
func (b bitSet) common(other bitSet) int {
	n := 0
	for i := max(b.low, other.low); b.covers(i) && other.covers(i); i++ {
		if b.has(i) && other.has(i) {
			n++
		}
	}
	return n
}

// list makes the rising list of the numbers that are set.
func (b bitSet) list(c *vm.Call) Word {
	next := b.low + b.size
	return listOf(c, b.count(), func(int) Word {
		for next--; !b.has(next); {
			next--
		}
		return heap.Int(next)
	})
}
