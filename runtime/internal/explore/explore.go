// Package explore searches the schedules of a program for one that goes wrong.
package explore

import (
	"cmp"
	"context"
	"fmt"
	goruntime "runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/run"
)

// The defaults of Options.
const (
	DefaultTime  = 5 * time.Second
	DefaultSteps = 100_000
)

// Options bounds a search. Each field's zero value is its default.
type Options struct {
	// Runs is the most schedules to try. Time is DefaultTime, or with Runs set, unlimited.
	Runs int
	Time time.Duration
	// Shard, from 1, of Shards. Each tries other random schedules, and the first also searches exhaustively.
	Shard, Shards int
	// Steps is the number of synchronising steps after which a run is cut. Long computations count too.
	Steps int
	// Workers is the number of runs at a time; by default, the number of cores.
	Workers int
	// Args and Stdin are given to every run.
	Args  []string
	Stdin []byte
	// Progress, if set, is called about ten times a second.
	Progress func(Report)
}

// Report is what a search has covered and found.
type Report struct {
	// Runs counts the schedules, and Cut those that were stopped at a bound.
	Runs, Cut int
	// Outputs counts the different outputs of the runs that came to their end.
	Outputs int
	// Exhaustive says that every schedule is equivalent to one that was tried.
	Exhaustive bool
	Elapsed    time.Duration
	// Failure is nil if nothing went wrong.
	Failure *Failure
}

// Failure is a schedule that goes wrong.
type Failure struct {
	Finding finding.Finding
	// Status is the exit status of the run.
	Status int
	Story  []StoryLine
	// Preemptions counts the times that a thread which could go on was made to wait.
	Preemptions int
	// Output is the start of what the program printed.
	Output string
	// Recording is a file for replay.
	Recording []byte
}

// StoryLine is one step of a schedule.
type StoryLine struct {
	Thread string
	// Action is a verb, such as "writes".
	Action string
	Place  finding.Place
	// Preempted says that the thread could have gone on, but another ran next.
	Preempted bool
}

const (
	progressInterval = 100 * time.Millisecond
	// A search is exhaustive only once so many random runs have shown no need of a finer one.
	confirmingRuns = 200
	maxOutputs     = 1 << 20
)

type search struct {
	options Options
	loader  *run.Loader
	script  *run.Script
	started time.Time
	stop    context.CancelFunc

	begun, sampled atomic.Int64
	length         atomic.Int64 // steps of the latest run that came to its end
	grain          atomic.Int32

	treeMu sync.Mutex
	tree   *tree

	mu      sync.Mutex
	report  Report
	outputs map[uint64]struct{}
	failed  *outcome
	err     error
}

// Explore searches the schedules of the program in a file.
func Explore(ctx context.Context, path string, options Options) (Report, error) {
	options.Shard, options.Shards = cmp.Or(options.Shard, 1), cmp.Or(options.Shards, 1)
	if options.Shard < 1 || options.Shard > options.Shards {
		return Report{}, fmt.Errorf("there is no shard %d of %d", options.Shard, options.Shards)
	}
	options.Steps = cmp.Or(max(options.Steps, 0), DefaultSteps)
	s := &search{options: options, loader: run.NewLoader(), started: time.Now(), outputs: map[uint64]struct{}{}}
	var err error
	if s.script, err = s.loader.CompileFile(path); err != nil {
		return Report{}, err
	}
	if options.Shard == 1 {
		s.tree = &tree{}
	}
	s.runWorkers(ctx)
	if s.failed != nil && s.err == nil {
		runner := &runner{search: s}
		s.report.Exhaustive = false
		s.report.Failure, s.err = runner.explain(runner.shrink(ctx, s.failed))
	}
	return s.soFar(), s.err
}

func (s *search) runWorkers(ctx context.Context) {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	if s.options.Time > 0 || s.options.Runs <= 0 {
		defer time.AfterFunc(cmp.Or(max(s.options.Time, 0), DefaultTime), s.stop).Stop()
	}
	var workers, reporter sync.WaitGroup
	for range cmp.Or(max(s.options.Workers, 0), goruntime.GOMAXPROCS(0)) {
		workers.Go(func() { s.work(ctx) })
	}
	if s.options.Progress != nil {
		reporter.Go(func() { s.reportProgress(ctx) })
	}
	workers.Wait()
	s.stop()
	reporter.Wait()
}

func (s *search) reportProgress(ctx context.Context) {
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			s.options.Progress(s.soFar())
		}
	}
}

func (s *search) soFar() Report {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.report.Outputs, s.report.Elapsed = len(s.outputs), time.Since(s.started)
	return s.report
}

// work takes turns between the exhaustive search, which one worker has at a time, and sampling.
func (s *search) work(ctx context.Context) {
	r := &runner{search: s}
	for turn := 0; ctx.Err() == nil; turn++ {
		if s.options.Runs > 0 && s.begun.Add(1) > int64(s.options.Runs) {
			return
		}
		if turn%2 == 1 || !s.searchTree(ctx, r) {
			strategy, grain := s.sample()
			s.count(r.run(ctx, strategy, grain, nil))
		}
	}
}

// searchTree reports whether it made a run.
func (s *search) searchTree(ctx context.Context, r *runner) bool {
	if s.tree == nil || !s.treeMu.TryLock() {
		return false
	}
	defer s.treeMu.Unlock()
	if needed := grain(s.grain.Load()); needed != s.tree.grain {
		*s.tree = tree{grain: needed}
	}
	if s.tree.done {
		if !s.tree.incomplete && s.sampled.Load() > confirmingRuns {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.report.Exhaustive = true
			s.stop()
		}
		return false
	}
	o := r.run(ctx, s.tree, s.tree.grain, nil)
	s.count(o)
	s.tree.backtrack(o.exact)
	return true
}

func (s *search) count(o outcome) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if o.needs > grain(s.grain.Load()) {
		s.grain.Store(int32(o.needs))
		s.report.Exhaustive = false
	}
	switch s.report.Runs++; {
	case o.err != nil:
		s.err = o.err
		s.stop()
	case o.failed():
		if s.failed == nil {
			s.failed = &o
		}
		s.stop()
	case o.end == cutShort:
		s.report.Cut++
	case o.end == finished:
		if s.length.Store(int64(o.steps)); len(s.outputs) < maxOutputs {
			s.outputs[o.output] = struct{}{}
		}
	}
}
