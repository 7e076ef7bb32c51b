package explore

import (
	"context"
	"hash/crc64"
	"io"
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/lib/outside"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// strategy decides one run.
type strategy interface {
	// choose returns the index of the next move, or -1 to abandon the run.
	// Current is the index of the move of the thread that made the last, or -1.
	choose(moves []move, current int) int
}

type end uint8

const (
	finished end = iota
	cutShort
	abandoned
)

// made is a move that was chosen.
type made struct {
	move
	preempts bool // the thread before could have gone on
}

type outcome struct {
	run.Result
	err    error
	end    end
	steps  int
	output uint64
	// exact says that the strategy had every choice.
	exact        bool
	grain, needs grain
	// These are kept for a failure only.
	schedule []made
	printed  string
}

func (o *outcome) failed() bool { return len(o.Findings) > 0 }

const (
	// settleReductions is how long threads may compute before the poised ones get their chance.
	settleReductions = 200_000
	// stepReductions is the computing that counts as one step towards the bound.
	stepReductions = 2000
	// After so many moves that only look, threads are taken to be polling for a timer.
	pollingMoves = 500
	// After so many moves in a row, a thread is taken to be polling for another.
	patience = 200

	maxHeap       = 256 << 20
	maxKeptOutput = 64 << 10
)

// runner makes one run after another, in the same memory.
type runner struct {
	*search
	heap     *heap.Heap
	director director
	schedule []made
	output   digest
}

func (r *runner) run(ctx context.Context, strategy strategy, grain grain, record io.Writer) outcome {
	r.director, r.schedule, r.output = director{moves: r.director.moves[:0]}, r.schedule[:0], digest{start: r.output.start[:0]}
	trial := run.NewTrial(r.loader, r.script, run.Options{
		Options: vm.Options{Sequencer: &r.director, GateBindings: grain != coarse, Heap: r.heap, MaxHeap: maxHeap},
		Args:    r.options.Args, Stdout: &r.output, Stderr: &r.output, Outside: outside.NewSandbox("", r.options.Stdin), Record: record,
	})
	o := outcome{grain: grain}
	o.end, o.exact = r.drive(ctx, trial, strategy)
	if trial.Machine().Stop().Limit != nil {
		o.end, o.exact = cutShort, false
	}
	o.Result, o.err = trial.EndTrial(o.end != finished)
	o.steps, o.output, o.needs = len(r.schedule), r.output.sum, r.director.needs
	if o.failed() {
		o.schedule, o.printed = slices.Clone(r.schedule), string(r.output.start)
	}
	r.heap = trial.Machine().Recycle()
	return o
}

func (r *runner) drive(ctx context.Context, trial *run.Run, strategy strategy) (how end, exact bool) {
	m, d := trial.Machine(), &r.director
	exact = true
	for round, looks := 0, 0; ; round++ {
		settled := m.Settle(settleReductions)
		if exact = exact && settled; settled {
			d.chosen = move{}
		}
		switch {
		case m.Ended():
			return finished, exact
		case trial.Failed():
			return abandoned, false
		case round+int(m.Reductions()/stepReductions) >= r.options.Steps:
			return cutShort, false
		case (!settled || round%256 == 255) && ctx.Err() != nil:
			return cutShort, false
		case len(d.moves) == 0 && settled && !m.Advance():
			return finished, exact
		case len(d.moves) == 0:
			continue
		case looks == pollingMoves:
			if looks = 0; m.Advance() {
				exact = false
				continue
			}
		}
		current := -1
		if last := len(r.schedule) - 1; last >= 0 {
			current = indexOf(d.moves, r.schedule[last].thread)
		}
		i := strategy.choose(d.moves, current)
		if i < 0 {
			return abandoned, exact
		}
		next := d.moves[i]
		if looks++; !next.looks() {
			looks = 0
		}
		r.schedule = append(r.schedule, made{next, current >= 0 && i != current})
		d.moves, d.chosen = slices.Delete(d.moves, i, i+1), next
		d.made++
		m.Admit(next.poised)
	}
}

func indexOf(moves []move, thread uint64) int {
	return slices.IndexFunc(moves, func(m move) bool { return m.thread == thread })
}

// steady is the choice that preempts nobody, except a thread that seems to be polling.
type steady struct{ streak int }

func (s *steady) choose(_ []move, current int) int {
	if s.streak++; current < 0 || s.streak > patience {
		s.streak = 0
		return 0
	}
	return current
}

// digest sums up a run's output, and keeps its start.
type digest struct {
	sum   uint64
	start []byte
}

func (d *digest) Write(text []byte) (int, error) {
	d.sum = crc64.Update(d.sum, crc64.MakeTable(crc64.ISO), text)
	d.start = append(d.start, text[:min(len(text), maxKeptOutput-len(d.start))]...)
	return len(text), nil
}
