package coord

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A query is a pattern with a place among the facts. One thread uses it at a time.
const (
	queryPattern = iota
	queryOpenness
	queryTakes
	queryWalks // it is asked for one match after another
	querySite
	queryMatch // the term that it has found, until its thread has the answer
	queryRank  // of its last answer; no fact has the rank 0
	// In each of its two trails, a fact at or before that rank, which saves walking from the start.
	queryCursor
	queryUnkeyedCursor
)

// NewQuery makes a query for one match, or with walks set for all.
func NewQuery(s *store.Store, pattern Copied, takes, walks bool) Word {
	return s.NewObject(heap.KindVector, pattern.Term, heap.Int(int(pattern.Openness)), heap.Bool(takes), heap.Bool(walks),
		heap.Int(int(s.Site)), absent, absent, absent, absent)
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
	defer enter(db).Leave()
	switch fact = search(s, db, query); {
	case fact != absent:
		s.Set(query, queryMatch, termOf(s, fact))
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

// search goes through the facts with the pattern's key and those with none, in one order.
func search(s *store.Store, db, query Word) Word {
	keyed, loose := trailOf(allFacts(db)), trail{}
	if key := keyOf(query.Field(queryPattern)); key != unkeyed {
		keyed, loose = factsUnder(s, db, key), trailOf(unkeyedFacts(db))
	}
	fact, other := keyed.resume(s, db, query, queryCursor), loose.resume(s, db, query, queryUnkeyedCursor)
	for fact != absent || other != absent {
		if fact == absent || other != absent && rankOf(other) < rankOf(fact) {
			fact, other = other, fact // both trails have the same links
		}
		if matches(s, query, fact) {
			return fact
		}
		fact = keyed.presentFrom(s, db, fact.Field(keyed.links+1))
	}
	return absent
}

// resume returns the first fact of a trail that the query has not passed.
func (t trail) resume(s *store.Store, db, query Word, cursor int) Word {
	if query.Field(queryRank) == absent || t.first == absent {
		return t.presentFrom(s, db, t.first)
	}
	// If the cursor's fact has been taken, an earlier one leads to what came after it.
	passed, fact := query.Field(cursor), t.first
	for passed != absent && passed.Field(factState) != present {
		passed = passed.Field(t.links)
	}
	if passed != absent {
		fact = passed.Field(t.links + 1)
	}
	for fact = t.presentFrom(s, db, fact); fact != absent && !isAhead(query, fact); {
		passed, fact = fact, t.presentFrom(s, db, fact.Field(t.links+1))
	}
	s.Set(query, cursor, passed)
	return fact
}

// presentFrom unlinks the taken facts that it passes, so that no search passes them again.
func (t trail) presentFrom(s *store.Store, db, fact Word) Word {
	for fact != absent && fact.Field(factState) == taken {
		next := fact.Field(t.links + 1)
		unlink(s, db, fact)
		fact = next
	}
	return fact
}

func isAhead(query, fact Word) bool {
	last := query.Field(queryRank)
	return last == absent || rankOf(fact) > last.Int()
}

// answer moves the query's place to a fact, and gives what the pattern and the fact make together.
func answer(s *store.Store, query, fact Word) Word {
	if fact == absent {
		return heap.Nil
	}
	query.Init(queryRank, fact.Field(rankField))
	term := s.Exchange(query, queryMatch, absent)
	if opennessOf(fact) != Ground {
		own, _ := Copy(s, term, nil)
		pattern, _ := Copy(s, query.Field(queryPattern), nil)
		term = own.Term
		s.Unify(term, pattern.Term)
	}
	return s.Cons(term, heap.Nil)
}
