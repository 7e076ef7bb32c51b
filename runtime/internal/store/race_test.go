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
	rounds  = 20_000
)

type racers []*store.Store

// repeat runs a race many times, since the workers of one may never overlap.
func repeat(heat func(racers)) {
	heats := 40
	if testing.Short() {
		heats = 5
	}
	for range heats {
		stores := newStores(workers)
		heat(stores)
		runtime.KeepAlive(stores)
	}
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

// race has every worker play every round. One that trails finds its work done,
// and so catches up with the leader, which is where they collide.
func (r racers) race(play func(s *store.Store, player, round int)) {
	var started atomic.Int32
	var group sync.WaitGroup
	for player, s := range r {
		group.Go(func() {
			// Spinning, unlike blocking, ends only when two workers really run at once, or Go preempts one.
			for started.Add(1); started.Load() < 2; {
				continue
			}
			for round := range rounds {
				play(s, player, round)
			}
		})
	}
	group.Wait()
}

func TestOneOfTwoBindersWins(t *testing.T) {
	repeat(func(r racers) {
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
	})
}

func TestWaitAgainstBindLosesNoWaiter(t *testing.T) {
	repeat(func(r racers) {
		vars, asleep := r.variables(2), make([]int, workers*rounds)
		r.race(func(s *store.Store, player, round int) {
			if (player+round)%2 == 0 {
				s.Unify(vars[round], heap.Unit)
			} else if v, thread := store.Deref(vars[round]), round*workers+player; v.IsRef() && s.Await(v, store.Ticket(uint64(thread), false)) {
				asleep[thread]++
			}
		})
		for _, s := range r {
			for _, ticket := range s.Woken {
				asleep[store.TicketNumber(ticket)]--
			}
		}
		for thread, balance := range asleep {
			if balance != 0 {
				t.Fatalf("thread %d slept %d more times than it was woken", thread, balance)
			}
		}
	})
}

func TestNoExchangeIsLost(t *testing.T) {
	repeat(func(r racers) {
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
	})
}

func TestOppositeUnificationsMakeNoCycle(t *testing.T) {
	repeat(func(r racers) {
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
	})
}
