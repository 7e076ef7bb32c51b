package vm

import (
	"math/bits"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// A stack lives on Go's heap, in one of the size classes 8, 12, 16, 24, 32 ...
// words. It starts as small as it can, since a million threads may never need more.
const (
	pooledStackClass = 14 // workers reuse stacks up to this class
	pooledStackWords = 1 << 15

	chargeBytes = 64 << 10
)

func classWords(class uint8) int { return (2 + int(class&1)) << (class>>1 + 2) }

func classFor(words int) uint8 {
	class := uint8(2 * max(bits.Len(uint(words))-4, 0))
	for classWords(class) < words {
		class++
	}
	return class
}

func (t *Thread) stackBase() heap.Addr { return heap.AddrOf(t.stack) }

func (t *Thread) stackEnd() heap.Addr { return t.stackBase().Plus(classWords(t.stackClass)) }

// StackBytes returns the size of the part of its stacks that is in use.
func (t *Thread) StackBytes() int { return t.depthAt(t.fp) }

// shelveStack lets an ended thread's record keep its stack, if that is small. The next thread
// then need not grow one, and finds it in the same order in memory as its record.
func (w *worker) shelveStack(t *Thread) {
	if t.stackClass <= smallStackClass {
		w.chargeStack(-classWords(t.stackClass))
		return
	}
	w.returnStack(t.stack, t.stackClass)
	t.stack = nil
}

// equip gives a record that has just been taken a stack of at least so many words.
func (w *worker) equip(t *Thread, words int) {
	if t.stack != nil {
		size := classWords(t.stackClass)
		if w.chargeStack(size); size >= words {
			return
		}
		w.returnStack(t.stack, t.stackClass)
	}
	w.takeStack(t, words)
}

// takeStack gives a thread a stack of at least so many words.
func (w *worker) takeStack(t *Thread, words int) {
	class := classFor(words)
	t.stackClass = class
	size := classWords(class)
	if class <= smallStackClass && len(w.stacks[class]) == 0 && len(w.stackSlab) < size {
		w.stacks[class], w.stackSlab = w.m.stackDepot.refill(w.stacks[class], class)
		w.chargeStack(size * len(w.stacks[class]))
	}
	if class <= pooledStackClass {
		if pool := w.stacks[class]; len(pool) > 0 {
			t.stack, w.stacks[class] = pool[len(pool)-1], pool[:len(pool)-1]
			return
		}
	}
	if class <= smallStackClass {
		t.stack, w.stackSlab = &w.stackSlab[0], w.stackSlab[size:]
	} else {
		t.stack = &make([]Word, size)[0]
	}
	w.chargeStack(size)
}

func (w *worker) returnStack(stack *Word, class uint8) {
	switch size := classWords(class); {
	case class <= pooledStackClass && len(w.stacks[class])*size < pooledStackWords:
		w.stacks[class] = append(w.stacks[class], stack)
	case class <= smallStackClass:
		w.stacks[class] = append(w.m.stackDepot.spill(w.stacks[class], class), stack)
		w.chargeStack(-size * depotBatch)
	default:
		w.chargeStack(-size)
	}
}

// chargeStack counts stacks towards the heap limit, which the next collection checks.
func (w *worker) chargeStack(words int) {
	if w.uncharged += words * heap.WordSize; w.uncharged > chargeBytes || w.uncharged < -chargeBytes {
		if w.m.stackBytes.Add(int64(w.uncharged)); w.uncharged > 0 {
			w.Charge(w.uncharged)
		}
		w.uncharged = 0
	}
}

// reserve makes sure that the running thread's stack reaches so many words above w.fp.
func (w *worker) reserve(words int) {
	if w.fp.Plus(words) <= w.stackEnd {
		return
	}
	t := w.thread
	used := w.fp.Minus(t.stackBase())
	t.fp = w.fp
	w.growStack(t, max(used+words, 2*used))
	w.fp, w.stackEnd = t.fp, t.stackEnd()
}

// growStack moves a thread to a stack of at least so many words, and returns by how many it has moved.
func (w *worker) growStack(t *Thread, words int) (moved int) {
	old, class := t.stack, t.stackClass
	w.takeStack(t, words)
	heap.CopyToFresh(w.m.heap.Pager(), t.stackBase(), heap.AddrOf(old).Words(classWords(class)))
	moved = t.stackBase().Minus(heap.AddrOf(old))
	t.fp = t.fp.Plus(moved)
	w.returnStack(old, class)
	return moved
}
