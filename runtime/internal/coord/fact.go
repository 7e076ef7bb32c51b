package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A fact is one object, so that a take from a large database waits for memory as seldom as can
// be. It has two links in the chain of all facts, and at its end the fields of its record.
const (
	factKeyLinks = rankField + 1 + iota // and the next
	_
	factStamp
	factState
	factForm  // the record's shape, or unspread, above the term's Openness
	factParts // the first of them
)

// The states of a fact.
const (
	unlinked = absent
	present  = Word(1 << 3)
	taken    = Word(2 << 3) // and still in the chain of all
)

const (
	opennessBits = 2
	// unspread is the shape of a fact whose only part is its whole term: a list, or something with no fields.
	unspread = -1
)

// unkeyed is the key of a term whose first argument is unbound.
const unkeyed = heap.None

func newFact(s *store.Store, copied Copied) Word {
	term, shape, parts := copied.Term, unspread, 1
	if term.IsRecord() {
		shape, parts = int(term.Header().HeaderAux()), term.Size()
	}
	fact := s.NewFilled(heap.KindVector, factParts+parts, absent)
	fact.Init(factStamp, publish(s))
	fact.Init(factForm, heap.Int(shape<<opennessBits|int(copied.Openness)))
	if fact.Init(factParts, term); shape != unspread {
		for i := range parts {
			fact.Init(factParts+i, term.Field(i))
		}
	}
	return fact
}

func shapeOf(fact Word) int { return fact.Field(factForm).Int() >> opennessBits }
func opennessOf(fact Word) Openness {
	return Openness(fact.Field(factForm).Int() & (1<<opennessBits - 1))
}

// termOf puts a fact's term together. The fact must not have been emptied.
func termOf(s *store.Store, fact Word) Word {
	shape := shapeOf(fact)
	if shape == unspread {
		return fact.Field(factParts)
	}
	term := s.NewBoxed(heap.Header(heap.KindRecord, fact.Size()-factParts, uint32(shape)))
	for i := range term.Size() {
		term.Init(i, fact.Field(factParts+i))
	}
	return term
}

// empty lets go of a taken fact's term, since a chain or a cursor may keep the fact for long.
func empty(s *store.Store, fact Word) {
	for i := factParts; i < fact.Size(); i++ {
		if fact.Field(i).IsPointer() {
			s.Replace(fact, i, absent)
		}
	}
}

func keyOfFact(fact Word) Word {
	if shapeOf(fact) == unspread {
		return keyOf(fact.Field(factParts))
	}
	return keyOfArgument(fact.Field(factParts))
}

// keyOf returns a word that no collection moves, and that terms which unify have in common.
func keyOf(term Word) Word {
	if store.Width(term) > 0 {
		term = store.FieldAt(term, 0)
	}
	return keyOfArgument(term)
}

func keyOfArgument(w Word) Word {
	const identified = store.Cell | store.Chunk | store.Thread | store.Handle | store.Coordinator
	switch {
	case w.IsRef():
		return unkeyed
	case !w.IsPointer():
		return w
	case w.IsCons():
		return heap.Bar
	case w.IsObject() && w.IsRaw():
		return contentKey(w)
	case identified.Has(w):
		return w.Field(0)
	}
	return heap.Int(int64(w.Header() >> 8))
}

// contentKey hashes what is equal by its bytes. A bit array is not, and can change.
func contentKey(raw Word) Word {
	var hash int64
	if !raw.Is(heap.KindBitArray) {
		for _, b := range raw.Bytes(0) {
			hash = hash*131 + int64(b)
		}
	}
	return heap.Int(hash)
}
