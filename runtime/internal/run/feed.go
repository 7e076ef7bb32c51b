package run

import (
	"context"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Source is text to feed.
type Source struct {
	// Path names the text in findings, and `\insert` and `import` start from its folder.
	Path string
	// Text is the code. If Line is 0, the file at Path is read instead.
	Text string
	// Line is the line of Path on which Text begins.
	Line int
	// Prompt prints the value of a last phrase that is an expression, and lets a
	// lone definition declare its name.
	Prompt bool
}

const (
	feedPoll = 2 * time.Millisecond
	// feedGrace is how long the threads that a piece has started or woken may go on before Feed returns.
	feedGrace = 100 * time.Millisecond
)

// Feed compiles and runs text, and describes its top-level threads that have blocked.
func (r *Run) Feed(ctx context.Context, source Source) (blocked []tracer.Thread, err error) {
	pieces, err := r.queue(source)
	if err != nil {
		return nil, err
	}
	if err = r.settle(ctx, pieces); err != nil {
		r.terminate(pieces)
		_ = r.settle(context.Background(), nil) // a moment for their `finally` clauses; it cannot fail
	}
	r.machine.Pause(func(world *vm.World) {
		r.env.PrintBrowsed(world, false)
		if threads := remaining(world, pieces); len(threads) > 0 && err == nil {
			blocked = slices.DeleteFunc(r.inspector.Describe(world, true, threads), func(t tracer.Thread) bool { return t.Wait == nil })
			r.reportHangs(r.snapshot(world))
		}
	})
	r.console.after(func() {})
	return blocked, err
}

func (r *Run) queue(source Source) ([]*vm.Piece, error) {
	r.feeding.Lock()
	defer r.feeding.Unlock()
	file := syntax.NewFileAt(source.Path, source.Text, max(source.Line, 1))
	if source.Line == 0 {
		var err error
		if file, err = r.ReadFile(source.Path); err != nil {
			return nil, err
		}
	}
	mode := Mode{Open: true, Prompt: source.Prompt}
	script, err := r.Compile(file, mode)
	if err != nil {
		return nil, err
	}
	return r.Start(script, mode), nil
}

func remaining(world *vm.World, pieces []*vm.Piece) (threads []*vm.Thread) {
	for _, piece := range pieces {
		if t := world.Thread(piece); t != nil {
			threads = append(threads, t)
		}
	}
	return threads
}

// settle waits until each piece has ended or waits for another thread. One that is only in a delay has not.
func (r *Run) settle(ctx context.Context, pieces []*vm.Piece) error {
	for _, piece := range pieces {
		select {
		case <-piece.Settled:
		case <-r.machine.Done():
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	for quietBy := time.Now().Add(feedGrace); ; {
		var going, quiet bool
		r.machine.Pause(func(world *vm.World) {
			going = slices.ContainsFunc(remaining(world, pieces), func(t *vm.Thread) bool {
				return t.Blocked() == 0 || t.Blocked() == ring.OnTimer || t.Blocked() == ring.OnInput
			})
			quiet = world.Quiet()
		})
		if going {
			quietBy = time.Now().Add(feedGrace)
		} else if quiet || time.Now().After(quietBy) {
			return nil
		}
		select {
		case <-time.After(feedPoll):
		case <-r.machine.Done():
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (r *Run) terminate(pieces []*vm.Piece) {
	r.machine.Pause(func(world *vm.World) {
		for _, t := range remaining(world, pieces) {
			world.Terminate(t)
		}
	})
}

// TerminateAll terminates every thread, and gives them a moment to end.
func (r *Run) TerminateAll() {
	defer func() { _ = r.settle(context.Background(), nil) }() // it cannot fail
	r.machine.Pause(func(world *vm.World) {
		for t := range world.Threads() {
			world.Resume(t)
			world.Terminate(t)
		}
	})
}
