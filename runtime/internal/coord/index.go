package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// The index has, under each key, its only fact or a bucket with the ends of a
// chain. Facts whose first argument is unbound have a chain of their own.
const bucketFields = 2

func isBucket(entry Word) bool      { return entry.Size() == bucketFields }
func bucketChain(bucket Word) chain { return chain{bucket, 0, factKeyLinks} }
func unkeyedFacts(db Word) chain    { return chain{db, factsUnkeyed, factKeyLinks} }

// trail is facts in order of rank. The first and the links are all that a search needs.
type trail struct {
	first Word
	links int
}

func trailOf(c chain) trail { return trail{c.first(), c.links} }

func factsUnder(s *store.Store, db, key Word) trail {
	entry, found := s.UnguardedGet(db.Field(factsIndex), key)
	switch {
	case !found:
		entry = absent
	case isBucket(entry):
		entry = bucketChain(entry).first()
	}
	return trail{entry, factKeyLinks}
}

func addToIndex(s *store.Store, db, fact Word) {
	key, index := keyOfFact(fact), db.Field(factsIndex)
	if key == unkeyed {
		unkeyedFacts(db).insertByRank(s, fact)
		return
	}
	entry, found := s.UnguardedGet(index, key)
	if !found {
		s.UnguardedExchange(index, key, fact, true)
		return
	}
	if !isBucket(entry) {
		entry = s.NewObject(heap.KindVector, entry, entry)
		s.UnguardedExchange(index, key, entry, false)
	}
	bucketChain(entry).insertByRank(s, fact)
}

func removeFromIndex(s *store.Store, db, fact Word) {
	key, index := keyOfFact(fact), db.Field(factsIndex)
	switch {
	case key == unkeyed:
		unkeyedFacts(db).remove(s, fact)
	case fact.Field(factKeyLinks) == absent && fact.Field(factKeyLinks+1) == absent:
		s.UnguardedRemove(index, key)
	default:
		bucket, _ := s.UnguardedGet(index, key)
		bucketChain(bucket).remove(s, fact)
	}
}
