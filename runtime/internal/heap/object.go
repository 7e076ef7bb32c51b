package heap

// Kind is the type of a boxed value. The layout of each is described where
// package store creates it.
type Kind uint8

// The kinds. Those from firstRawKind on hold bytes, which the collector skips.
const (
	kindSuspension Kind = iota
	kindForward
	kindPoison

	KindRecord
	KindProc
	KindCell
	KindPort
	KindLock
	KindCoordinator
	KindArray
	KindDictionary
	KindChunk
	KindClass
	KindInstance
	KindThread
	KindCoroutine
	KindWeakDictionary
	KindHandle // a Go value, reached through a table
	KindVector // part of another value; no program sees one
	KindThunk  // a lazy computation waiting on its variable
	KindNote   // says who let go of an unbound variable
	KindLink   // ties a read-only view to its source
	KindSpace
	KindTie    // joins a variable to its proxy in a space
	KindDomain // what a finite domain variable may be, and its propagators
	KindPropagator

	KindBigInt
	KindFloat
	KindByteString
	KindBitString
	KindBitArray
	KindRanges // a set of integers

	firstRawKind = KindBigInt
)

// A header is, from the top: 28 bits for the kind's own use, 28 bits of size in
// words, the kind, and TagMeta.
const (
	// AuxShift is the position of a header's own-use bits.
	AuxShift = 36
	// MaxSize is the most words that one object can hold.
	MaxSize = 1<<28 - 1
	// MaxAux is the largest value of a header's own-use bits.
	MaxAux = 1<<28 - 1
)

// Header makes the first word of a boxed value.
func Header(k Kind, size int, aux uint32) Word {
	return Word(aux)<<AuxShift | Word(size)<<8 | Word(k)<<tagBits | Word(TagMeta)
}

// HeaderKind returns the kind in a header.
func (w Word) HeaderKind() Kind { return Kind(uint8(w) >> tagBits) }

// HeaderSize returns the number of words that follow a header.
func (w Word) HeaderSize() int { return int(w >> 8 & MaxSize) }

// HeaderAux returns a header's own-use bits.
func (w Word) HeaderAux() uint32 { return uint32(w >> AuxShift) }

// Header returns the header of a record or an object.
func (w Word) Header() Word { return w.Addr().Load() }

// Is reports whether w is an object of the given kind.
func (w Word) Is(k Kind) bool { return w.IsObject() && w.Header().HeaderKind() == k }

// IsRaw reports whether the object w holds bytes rather than words.
func (w Word) IsRaw() bool { return w.Header().HeaderKind() >= firstRawKind }

// Size returns the number of fields of a record or an object.
func (w Word) Size() int { return w.Header().HeaderSize() }

// Slot returns the address of field i, from 0, of a record or an object.
func (w Word) Slot(i int) Addr {
	checkField(w, i)
	return w.Addr().Plus(1 + i)
}

// Field returns field i, from 0, of a record or an object.
func (w Word) Field(i int) Word { return w.Slot(i).Load() }

// Init fills field i of a new value, before any other thread can see it and
// before the next collection. Later writes go through Region.Set.
func (w Word) Init(i int, v Word) { w.Slot(i).Init(v) }

// Head returns the head of a list pair.
func (w Word) Head() Word { return Addr(w - Word(TagCons)).Load() }

// Tail returns the tail of a list pair.
func (w Word) Tail() Word { return Addr(w + (WordSize - Word(TagCons))).Load() }

// Suspension makes the content of an unbound variable that has flags or
// waiters. Such a variable is two words long: this, then its identity. Waiters
// is a list, or 0 for none.
func Suspension(flags uint8, waiters Word) Word {
	return waiters<<16 | Word(flags)<<8 | Word(kindSuspension)<<tagBits | Word(TagMeta)
}

// Flags returns the flags in a suspension.
func (w Word) Flags() uint8 { return uint8(w >> 8) }

// Waiters returns the list in a suspension, or 0.
func (w Word) Waiters() Word { return w >> 16 }

func forwardTo(w Word) Word { return w<<8 | Word(kindForward)<<tagBits | Word(TagMeta) }

func (w Word) isForward() bool { return uint8(w) == uint8(kindForward)<<tagBits|uint8(TagMeta) }

func (w Word) forwarded() Word { return w >> 8 }

// poison fills unused memory in the checked build.
const poison = 0xdead<<8 | Word(kindPoison)<<tagBits | Word(TagMeta)
