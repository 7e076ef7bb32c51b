package explore

import (
	"math/rand/v2"
	"slices"
)

// sample returns the strategy and the grain of the next random run.
func (s *search) sample() (strategy, grain) {
	n := uint64(s.sampled.Add(1) - 1)
	random := rand.New(rand.NewPCG(n, uint64(s.options.Shard)))
	// Some runs are finer than has seemed needed, to find out whether it is, and some coarser, since they go further.
	g := grain(s.grain.Load())
	if n%7 == 6 && n > confirmingRuns/4 {
		g = max(g, peeking)
	} else if n%7 == 3 {
		g = coarse
	}
	switch n % 4 {
	case 0:
		return &walk{random, 1}, g
	case 1:
		return &walk{random, 2 << random.IntN(5)}, g
	}
	p := &priorities{random: random, of: map[uint64]float64{}}
	for range random.IntN(5) {
		p.changes = append(p.changes, 1+random.IntN(int(s.length.Load())+1))
	}
	return p, g
}

// walk picks a thread at random, once in about so many moves.
type walk struct {
	random *rand.Rand
	stride int
}

func (w *walk) choose(moves []move, current int) int {
	if current >= 0 && w.random.IntN(w.stride) > 0 {
		return current
	}
	return w.random.IntN(len(moves))
}

// priorities is PCT (Burckhardt and others, 2010): the thread of highest random
// priority runs, and at a few random steps the running thread drops below all others.
type priorities struct {
	random       *rand.Rand
	of           map[uint64]float64
	changes      []int
	step, streak int
}

func (p *priorities) choose(moves []move, current int) (best int) {
	if current >= 0 && (slices.Contains(p.changes, p.step) || p.streak > patience) {
		p.of[moves[current].thread], p.streak = -float64(p.step), 0
	}
	var highest float64
	for i, m := range moves {
		priority, known := p.of[m.thread]
		if !known {
			priority = p.random.Float64()
			p.of[m.thread] = priority
		}
		if i == 0 || priority > highest {
			best, highest = i, priority
		}
	}
	if p.step, p.streak = p.step+1, p.streak+1; best != current {
		p.streak = 0
	}
	return best
}
