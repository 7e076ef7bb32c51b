package explore

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/inspect"
)

const shrinkTime = 2 * time.Second

// script follows a list of threads as far as it can, and then preempts nobody.
type script struct {
	threads []uint64
	then    steady
}

func (s *script) choose(moves []move, current int) int {
	for k, thread := range s.threads {
		if i := indexOf(moves, thread); i >= 0 {
			copy(s.threads[1:], s.threads[:k])
			s.threads = s.threads[1:]
			return i
		}
	}
	return s.then.choose(moves, current)
}

func threadsOf(schedule []made) []uint64 {
	threads := make([]uint64, len(schedule))
	for i, m := range schedule {
		threads[i] = m.thread
	}
	return threads
}

// cost orders failures by how hard they are to read.
func (o *outcome) cost() []int {
	var preemptions, switches int
	for i, m := range o.schedule {
		if m.preempts {
			preemptions++
		}
		if i > 0 && m.thread != o.schedule[i-1].thread {
			switches++
		}
	}
	return []int{int(min(o.grain, peeking)), preemptions, len(o.schedule), switches}
}

func sameFailure(a, b *outcome) bool {
	if !a.failed() || a.Findings[0].Kind != b.Findings[0].Kind {
		return false
	}
	p, q := a.Findings[0].Places, b.Findings[0].Places
	return len(p) == len(q) && (len(p) == 0 || p[0].File == q[0].File && p[0].Line == q[0].Line)
}

// shrink looks for a simpler schedule with the same failure.
func (r *runner) shrink(ctx context.Context, best *outcome) *outcome {
	ctx, cancel := context.WithTimeout(ctx, shrinkTime)
	defer cancel()
	improves := func(threads []uint64, grain grain) bool {
		if ctx.Err() != nil {
			return false
		}
		o := r.run(ctx, &script{threads: threads}, grain, nil)
		if !sameFailure(&o, best) || ctx.Err() != nil || slices.Compare(o.cost(), best.cost()) >= 0 {
			return false
		}
		best = &o
		return true
	}
	for progress := true; progress; {
		withoutBindings := slices.DeleteFunc(slices.Clone(best.schedule), func(m made) bool { return m.effect == code.Binds })
		progress = improves(threadsOf(withoutBindings), coarse) || improves(nil, best.grain)
		for at := 0; at < len(best.schedule) && ctx.Err() == nil; at++ {
			if at == 0 || best.schedule[at].thread != best.schedule[at-1].thread {
				progress = slices.ContainsFunc(variants(threadsOf(best.schedule), at), func(v []uint64) bool { return improves(v, best.grain) }) || progress
			}
		}
	}
	return best
}

// variants returns simpler ways to go on from the start of a turn.
func variants(threads []uint64, at int) [][]uint64 {
	turnEnd := func(from int) (to int) {
		for to = from; to < len(threads) && threads[to] == threads[from]; {
			to++
		}
		return to
	}
	end := turnEnd(at)
	head, turn, rest := threads[:at], threads[at:end], threads[end:]
	others := slices.DeleteFunc(slices.Clone(rest), func(t uint64) bool { return t == turn[0] })
	all := [][]uint64{slices.Concat(head, turn), slices.Concat(head, others)}
	if gap := slices.Index(rest, turn[0]); gap >= 0 {
		next, after := threads[end+gap:turnEnd(end+gap)], threads[turnEnd(end+gap):]
		all = append(all, slices.Concat(head, turn, next, rest[:gap], after), slices.Concat(head, rest[:gap], turn, next, after))
	}
	return append(all, slices.Concat(head, turn, turn[:1], rest))
}

// explain runs a failure once more, to record it.
func (r *runner) explain(o *outcome) (*Failure, error) {
	var file bytes.Buffer
	again := r.run(context.Background(), &script{threads: threadsOf(o.schedule)}, o.grain, &file)
	if again.err != nil {
		return nil, again.err
	} else if !again.failed() {
		return nil, errors.New("a schedule went wrong, but not when it was run again, so a file that the program reads may have changed: " + o.Findings[0].Message)
	}
	failure := &Failure{Finding: again.Findings[0], Status: again.Status, Output: again.printed, Recording: file.Bytes()}
	program := r.loader.Compiler().Program
	for i, m := range again.schedule {
		if m.preempts {
			failure.Preemptions++
			failure.Story[i-1].Preempted = true
		}
		failure.Story = append(failure.Story, StoryLine{
			Thread: inspect.NameOf(program, m.thread, m.entry), Action: m.effect.Verb(), Place: inspect.PlaceOf(program, m.site),
		})
	}
	return failure, nil
}
