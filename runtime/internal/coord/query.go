package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A query is a pattern with a cursor. One thread uses it at a time.
const (
	queryPattern = iota
	queryKey
	queryGround
	queryTakes
	queryLast // the fact that it found last
	querySite
)

// NewQuery makes a query from a pattern that Copy has made.
func NewQuery(s *store.Store, pattern Word, ground, takes bool) Word {
	return s.NewObject(heap.KindVector, pattern, keyOf(pattern), heap.Bool(ground), heap.Bool(takes), absent, heap.Int(int(s.Site)))
}

// Next returns a list of the query's next match, which is nil if there is none and the
// database is closed or wait is unset. Otherwise it returns Queued.
func Next(s *store.Store, me, db, query Word, wait bool) Word {
	fact, queued := next(s, me, db, query, wait)
	if queued {
		return Queued
	}
	return answer(s, query, fact)
}

func next(s *store.Store, me, db, query Word, wait bool) (fact Word, queued bool) {
	defer enter(db).leave()
	switch fact = search(s, db, query); {
	case fact != absent:
		if learn(s, fact.Field(factStamp)); query.Field(queryTakes) == heap.True {
			remove(s, db, fact)
		}
	case IsClosed(db):
		learn(s, db.Field(factsClosedStamp))
	case wait:
		enqueue(s, me, db, query)
		return absent, true
	}
	return fact, false
}

func search(s *store.Store, db, query Word) Word {
	candidates, key, from := allFacts(db), query.Field(queryKey), query.Field(queryLast)
	if key != unkeyed && db.Field(factsUnkeyed) == heap.Int(0) {
		bucket, found := s.UnguardedGet(db.Field(factsIndex), key)
		if !found {
			return absent
		}
		candidates = keyChain(bucket)
	}
	// If the cursor's fact has been taken, an earlier one leads to what came after it.
	for from != absent && from.Field(factPresent) != heap.True {
		from = candidates.previous(from)
	}
	for fact := candidates.next(from); fact != absent; fact = candidates.next(fact) {
		if matches(s, query, fact) {
			return fact
		}
	}
	return absent
}

// matches binds nothing.
func matches(s *store.Store, query, fact Word) bool {
	wanted, key, last := query.Field(queryKey), fact.Field(factKey), query.Field(queryLast)
	if wanted != key && wanted != unkeyed && key != unkeyed || last != absent && rankOf(fact) <= rankOf(last) {
		return false
	}
	equal, undecided := s.Equal(query.Field(queryPattern), fact.Field(factTerm))
	return equal || len(undecided) > 0
}

// answer moves the cursor to a fact, and gives what the pattern and the fact make together.
func answer(s *store.Store, query, fact Word) Word {
	if fact == absent {
		return heap.Nil
	}
	s.Set(query, queryLast, fact)
	term := fact.Field(factTerm)
	if fact.Field(factGround) == heap.False {
		term = Copy(s, term, nil).Term
		s.Unify(term, Copy(s, query.Field(queryPattern), nil).Term)
	}
	return s.Cons(term, heap.Nil)
}
