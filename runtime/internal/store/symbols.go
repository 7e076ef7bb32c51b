package store

import (
	"cmp"
	"math/big"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Symbols interns atoms, record shapes and big features. Nothing in it is ever
// freed. Machines that run the same program can share one.
type Symbols struct {
	atomNames Table[string]
	shapes    Table[*Shape]
	bytes     atomic.Int64

	mu       sync.RWMutex
	atoms    map[string]Word
	arities  map[string]*Arity
	shapeIDs map[shapeKey]*Shape
	bigs     map[string]Word
	bigHome  *heap.Region
}

// NewSymbols returns a table that holds only the predefined atoms.
func NewSymbols() *Symbols {
	y := &Symbols{
		atoms:    map[string]Word{},
		arities:  map[string]*Arity{},
		shapeIDs: map[shapeKey]*Shape{},
		bigs:     map[string]Word{},
		bigHome:  heap.NewStatic(),
	}
	for _, name := range []string{"nil", "|", "#"} { // in the order of heap.Nil, Bar and Hash
		y.Atom(name)
	}
	return y
}

func intern[K comparable, V any](mu *sync.RWMutex, table map[K]V, key K, create func() V) V {
	mu.RLock()
	v, ok := table[key]
	mu.RUnlock()
	if ok {
		return v
	}
	mu.Lock()
	defer mu.Unlock()
	if v, ok = table[key]; !ok {
		v = create()
		table[key] = v
	}
	return v
}

// Atom returns the atom with the given text.
func (y *Symbols) Atom(name string) Word {
	return intern(&y.mu, y.atoms, name, func() Word {
		y.count(len(name))
		return heap.Atom(y.atomNames.Add(name))
	})
}

func (y *Symbols) count(contentBytes int) {
	const entryBytes = 64
	y.bytes.Add(int64(entryBytes + contentBytes))
}

// InternedBytes estimates the memory that the table takes.
func (y *Symbols) InternedBytes() int64 { return y.bytes.Load() }

// AtomName returns an atom's text.
func (y *Symbols) AtomName(atom Word) string { return y.atomNames.At(int(atom.LiteralNumber())) }

// Feature returns w in the form in which equal features are equal words, which
// differs from w only for a big integer. It reports false if w is no feature.
func (y *Symbols) Feature(w Word) (Word, bool) {
	if w.IsInt() || w.IsLiteral() {
		return w, true
	}
	if !w.Is(heap.KindBigInt) {
		return w, false
	}
	var n big.Int
	return intern(&y.mu, y.bigs, Big(w, &n).Text(32), func() Word { return boxBig(y.bigHome, &n) }), true
}

// CompareFeatures orders features as an arity does: integers, atoms, then names.
func (y *Symbols) CompareFeatures(a, b Word) int {
	rank := func(w Word) int {
		switch {
		case w.IsAtom():
			return 1
		case w.IsName():
			return 2
		}
		return 0
	}
	if order := cmp.Compare(rank(a), rank(b)); order != 0 {
		return order
	}
	switch {
	case a.IsAtom():
		return strings.Compare(y.AtomName(a), y.AtomName(b))
	case a.IsName():
		return cmp.Compare(a, b)
	}
	return CompareInts(a, b)
}
