package heap

import (
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"
	"unsafe"
)

// Addr is the address of a word in the heap, in a stack or in code.
type Addr uintptr

// AddrOf returns the address of a word. The caller keeps its array alive, and
// that array must be on Go's heap, where nothing moves.
func AddrOf(w *Word) Addr { return Addr(uintptr(unsafe.Pointer(w))) }

// Plus returns the address n words on.
func (a Addr) Plus(n int) Addr { return a + Addr(n)*WordSize }

// Minus returns the number of words from b up to a.
func (a Addr) Minus(b Addr) int { return int(a-b) / WordSize }

// Init writes a word that no other worker can be looking at.
func (a Addr) Init(w Word) { *(*Word)(a.pointer()) = w }

// Peek reads a word that no other worker can be writing.
func (a Addr) Peek() Word { return *(*Word)(a.pointer()) }

// Swap replaces a word atomically. It is no write barrier; see Region.Exchange.
func (a Addr) Swap(w Word) Word {
	return Word(atomic.SwapUint64((*uint64)(a.pointer()), uint64(w)))
}

// CompareAndSwap replaces a word if it is still old. It is no write barrier.
func (a Addr) CompareAndSwap(old, w Word) bool {
	return atomic.CompareAndSwapUint64((*uint64)(a.pointer()), uint64(old), uint64(w))
}

// Words views n words at a as a slice. An empty view has no pointer: a may then
// lie just past its array, and Go's collector dies on a pointer to there.
func (a Addr) Words(n int) []Word {
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*Word)(a.pointer()), n)
}

// Bytes views the content of a raw object, from field skip on. The view must
// not outlive the builtin that takes it.
func (w Word) Bytes(skip int) []byte {
	n := w.Size() - skip
	if n == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(w.Slot(skip).pointer()), n*WordSize)
}

// Digits views the content of a big integer as math/big holds it.
func (w Word) Digits() []big.Word {
	return unsafe.Slice((*big.Word)(w.Slot(0).pointer()), w.Size())
}

// CopyToFresh copies words to memory that may not be mapped yet. It goes a piece
// at a time, since Go's collector spins until a single copy has ended.
func CopyToFresh(pager *Pager, to Addr, words []Word) {
	const pieceWords = 1 << 18
	for piece := range slices.Chunk(words, pieceWords) {
		pager.populate(to, len(piece)*WordSize)
		to = to.Plus(copy(to.Words(len(piece)), piece))
	}
}

// MakeDense is make for a slice that will be used from end to end.
func MakeDense[T any](pager *Pager, n int) []T {
	items := make([]T, n)
	pager.populate(Addr(uintptr(unsafe.Pointer(unsafe.SliceData(items)))), n*int(unsafe.Sizeof(items[0])))
	return items
}

// Latch is a word used as a spin lock, for work that ends within one instruction. It is 0 when free.
type Latch Addr

// Enter takes the latch at a.
func (a Addr) Enter() Latch {
	for a.Load() != 0 || !a.CompareAndSwap(0, Int(1)) {
		runtime.Gosched()
	}
	return Latch(a)
}

// Leave frees the latch.
func (l Latch) Leave() { Addr(l).Release(0) }
