package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

const (
	factsAll = entityFields + iota // and the next: the ends of the chain of all facts
	_
	factsIndex    // a dictionary from each key to the ends of its own chain
	factsAsserted // numbers the facts
	factsUnkeyed  // counts those whose first argument is unbound, which the index lacks
	factsClosed
	factsClosedStamp
	// The rest is a cache line, so that workers on neighbouring databases share none.
	factsFields = iota + entityFields + 8
)

// The fields of a fact. It has two links before these, in the chain of all.
const (
	factRank = rankField + iota
	factTerm
	factKey
	factStamp
	factGround
	factPresent
	factKeyLinks // and the next
	_
	factFields
)

// unkeyed is the key of a term whose first argument is unbound.
const unkeyed = heap.None

// NewFacts makes an empty, open database.
func NewFacts(s *store.Store) Word {
	db := newEntity(s, store.Facts, factsFields)
	db.Init(factsIndex, s.NewDictionary())
	return db
}

func allFacts(db Word) chain     { return chain{db, factsAll, 0} }
func keyChain(bucket Word) chain { return chain{bucket, 0, factKeyLinks} }

// keyOf returns a word that no collection moves, and that terms which unify have in common.
func keyOf(term Word) Word {
	if store.Width(term) > 0 {
		term = store.FieldAt(term, 0)
	}
	const identified = store.Cell | store.Chunk | store.Thread | store.Handle | store.Coordinator
	switch {
	case term.IsRef():
		return unkeyed
	case !term.IsPointer():
		return term
	case term.IsCons():
		return heap.Bar
	case term.IsObject() && term.IsRaw():
		return contentKey(term)
	case identified.Has(term):
		return term.Field(0)
	}
	return heap.Int(int64(term.Header() >> 8))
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

// Assert adds a term that Copy has made, before or after the others.
func Assert(s *store.Store, db, term Word, ground, first bool) {
	fact := s.NewFilled(heap.KindVector, factFields, absent)
	fact.Init(factTerm, term)
	fact.Init(factKey, keyOf(term))
	fact.Init(factStamp, publish(s))
	fact.Init(factGround, heap.Bool(ground))
	defer enter(db).leave()
	rank := add(s, db, factsAsserted, 1)
	if first {
		rank = -rank
	}
	fact.Init(factRank, heap.Int(rank))
	insert(s, db, fact)
}

// insert shows a fact to the waiters in turn, and stores it unless one takes it.
func insert(s *store.Store, db, fact Word) {
	for waiter := range waitersOf(db).all() {
		if query := waiter.Field(waiterWish); matches(s, query, fact) {
			if serve(s, db, waiter, fact, fact.Field(factStamp)); query.Field(queryTakes) == heap.True {
				return
			}
		}
	}
	s.Set(fact, factPresent, heap.True)
	allFacts(db).insertByRank(s, fact)
	key, index := fact.Field(factKey), db.Field(factsIndex)
	if key == unkeyed {
		add(s, db, factsUnkeyed, 1)
		return
	}
	bucket, found := s.UnguardedGet(index, key)
	if !found {
		bucket = s.NewObject(heap.KindVector, absent, absent)
		s.UnguardedExchange(index, key, bucket, true)
	}
	keyChain(bucket).insertByRank(s, fact)
}

func remove(s *store.Store, db, fact Word) {
	s.Set(fact, factPresent, absent)
	allFacts(db).remove(s, fact)
	key, index := fact.Field(factKey), db.Field(factsIndex)
	if key == unkeyed {
		add(s, db, factsUnkeyed, -1)
		return
	}
	bucket, _ := s.UnguardedGet(index, key)
	if keyChain(bucket).remove(s, fact); keyChain(bucket).first() == absent {
		s.UnguardedRemove(index, key)
	}
}

// SetClosed closes a database, which ends every wait on it, or opens it.
func SetClosed(s *store.Store, db Word, closed bool) {
	defer enter(db).leave()
	if s.Set(db, factsClosed, heap.Bool(closed)); closed {
		s.Set(db, factsClosedStamp, publish(s))
		for waiter := range waitersOf(db).all() {
			serve(s, db, waiter, absent, s.Stamp)
		}
	}
}

// IsClosed reports whether a database is closed.
func IsClosed(db Word) bool { return db.Field(factsClosed) == heap.True }
