package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// cacheLineWords of padding keep workers on neighbouring databases from sharing a line.
const cacheLineWords = 8

const (
	factsAll = entityFields + iota // and the next: the ends of the chain of all facts
	_
	factsUnkeyed // likewise
	_
	factsIndex
	factsAsserted // numbers the facts
	factsPresent  // counts those in that state
	factsTaken    // likewise
	factsClosed
	factsClosedStamp
	factsFields = iota + entityFields + cacheLineWords
)

// NewFacts makes an empty, open database.
func NewFacts(s *store.Store) Word {
	db := newEntity(s, store.Facts, factsFields)
	db.Init(factsIndex, s.NewPaddedDictionary(cacheLineWords))
	return db
}

func allFacts(db Word) chain { return chain{db, factsAll, 0} }

// Assert adds a fact before or after the others.
func Assert(s *store.Store, db Word, term Copied, first bool) {
	fact := newFact(s, term)
	defer enter(db).Leave()
	rank := add(db, factsAsserted, 1)
	if first {
		rank = -rank
	}
	fact.Init(rankField, heap.Int(rank))
	insert(s, db, fact)
}

// insert shows a fact to the waiters in turn, and stores it unless one takes it.
func insert(s *store.Store, db, fact Word) {
	for waiter := range waitersOf(db).all() {
		if query := waiter.Field(waiterWish); isAhead(query, fact) && matches(s, query, fact) {
			s.Set(query, queryMatch, termOf(s, fact))
			if serve(s, db, waiter, fact, fact.Field(factStamp)); query.Field(queryTakes) == heap.True {
				return
			}
		}
	}
	fact.Init(factState, present)
	add(db, factsPresent, 1)
	allFacts(db).insertByRank(s, fact)
	addToIndex(s, db, fact)
}

// remove leaves the fact in the chain of all, where each neighbour could be a cache miss.
// It is unlinked when a search passes it, or by a sweep once most of the chain is taken.
func remove(s *store.Store, db, fact Word) {
	removeFromIndex(s, db, fact)
	empty(s, fact)
	fact.Init(factState, taken)
	if add(db, factsTaken, 1) > add(db, factsPresent, -1) {
		for other := range allFacts(db).all() {
			if other.Field(factState) == taken {
				unlink(s, db, other)
			}
		}
	}
}

func unlink(s *store.Store, db, fact Word) {
	allFacts(db).remove(s, fact)
	fact.Init(factState, unlinked)
	add(db, factsTaken, -1)
}

// SetClosed closes a database, which ends every wait on it, or opens it.
func SetClosed(s *store.Store, db Word, closed bool) {
	defer enter(db).Leave()
	if s.Set(db, factsClosed, heap.Bool(closed)); closed {
		s.Set(db, factsClosedStamp, publish(s))
		for waiter := range waitersOf(db).all() {
			serve(s, db, waiter, absent, s.Stamp)
		}
	}
}

// IsClosed reports whether a database is closed.
func IsClosed(db Word) bool { return db.Field(factsClosed) == heap.True }
