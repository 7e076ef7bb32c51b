package store_test

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// These are the races of the PAMoz paper, between goroutines with a store each.

const (
	workers = 8
	rounds  = 100_000
)

type racers []*store.Store

func newRacers(t *testing.T) racers {
	stores := newStores(workers)
	t.Cleanup(func() { runtime.KeepAlive(stores) })
	return stores
}

// variables returns one for each round, some plain and some full.
func (r racers) variables(fullEvery int) []Word {
	vars := make([]Word, rounds)
	for i := range vars {
		if vars[i] = r[0].NewVar(); i%fullEvery == 0 {
			r[0].Prepare(vars[i], false)
		}
	}
	return vars
}

// race plays each player's turn of each round. Workers take turns from one
// counter, so that those that are running are always in the same round.
func (r racers) race(play func(s *store.Store, player, round int)) {
	var tickets atomic.Int64
	var group sync.WaitGroup
	for _, s := range r {
		group.Go(func() {
			for turn := int(tickets.Add(1)) - 1; turn < workers*rounds; turn = int(tickets.Add(1)) - 1 {
				play(s, turn%workers, turn/workers)
			}
		})
	}
	group.Wait()
}

func TestOneOfTwoBindersWins(t *testing.T) {
	r := newRacers(t)
	vars, winners := r.variables(2), make([]atomic.Int32, rounds)
	r.race(func(s *store.Store, player, round int) {
		if outcome, _, _ := s.Unify(vars[round], heap.Int(player)); outcome == store.Unified {
			winners[round].Add(1)
		}
	})
	for round := range winners {
		if n := winners[round].Load(); n != 1 {
			t.Fatalf("round %d had %d winners", round, n)
		}
	}
}

func TestWaitAgainstBindLosesNoWaiter(t *testing.T) {
	r := newRacers(t)
	vars, asleep := r.variables(2), make([]int, workers*rounds)
	r.race(func(s *store.Store, player, round int) {
		if player == round%workers {
			s.Unify(vars[round], heap.Unit)
		} else if v, thread := store.Deref(vars[round]), round*workers+player; v.IsRef() && s.Await(v, store.Ticket(uint64(thread), false)) {
			asleep[thread]++
		}
	})
	var woken int
	for _, s := range r {
		for _, ticket := range s.Woken {
			asleep[store.TicketNumber(ticket)]--
			woken++
		}
	}
	for thread, balance := range asleep {
		if balance != 0 {
			t.Fatalf("thread %d slept %d more times than it was woken", thread, balance)
		}
	}
	if woken == 0 {
		t.Error("no thread ever waited")
	}
}

func TestNoExchangeIsLost(t *testing.T) {
	r := newRacers(t)
	cell, taken := r[0].NewCell(heap.Int(0)), make([]atomic.Int32, workers*rounds+1)
	r.race(func(s *store.Store, player, round int) {
		taken[s.Exchange(cell, store.CellContent, heap.Int(1+round*workers+player)).Int()].Add(1)
	})
	taken[cell.Field(store.CellContent).Int()].Add(1)
	for value := range taken {
		if n := taken[value].Load(); n != 1 {
			t.Fatalf("the value %d came out %d times", value, n)
		}
	}
}

func TestOppositeUnificationsMakeNoCycle(t *testing.T) {
	r := newRacers(t)
	xs, ys := r.variables(2), r.variables(3)
	r.race(func(s *store.Store, player, round int) {
		x, y := xs[round], ys[round]
		if player%2 == 1 {
			x, y = y, x
		}
		if player == round%(2*workers) { // change a variable's rank under the others' feet
			s.Need(x)
		}
		s.Unify(x, y)
	})
	for round, x := range xs {
		// Deref would not return from a cycle of references.
		if store.Deref(x) != store.Deref(ys[round]) {
			t.Fatalf("round %d left two variables", round)
		}
	}
}
