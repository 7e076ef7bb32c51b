package debug

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

const defaultFrames = 1000

func (e *Engine) threadName(t *vm.Thread) string { return inspect.ThreadName(e.program, t) }

// Threads lists threads one by one. The one that the program has stopped in comes first, unless q sorts them.
func (e *Engine) Threads(q ThreadQuery) (Threads, error) {
	return paused(e, func(world *vm.World) (result Threads, _ error) {
		if e.stopped != nil && q.Order == inspect.ByInterest {
			q.First = append([]uint64{e.stopped.Thread}, q.First...)
		}
		frozen := map[uint64]bool{}
		for t := range world.Threads() {
			if t.Frozen() {
				frozen[t.Number] = true
			}
		}
		var page []tracer.Thread
		page, result.Total = e.run.Inspector().List(world, e.run.Interactive(), q)
		for _, t := range page {
			result.Threads = append(result.Threads, Thread{t, label(t, frozen[t.ID]), frozen[t.ID]})
		}
		return result, nil
	})
}

func label(t tracer.Thread, frozen bool) string {
	text := t.Title() + " " + stateText(t)
	if t.State == tracer.Deadlocked || t.State == tracer.Stuck || t.State == tracer.Idle {
		text += " (" + string(t.State) + ")"
	}
	if frozen {
		text += " (frozen)"
	}
	return text
}

func stateText(t tracer.Thread) string {
	w := t.Wait
	switch {
	case w == nil:
		return string(t.State)
	case w.IsCoordination():
		return "blocked on " + w.Name + w.Prospect()
	case w.Kind == tracer.ForLock && w.Provider != nil:
		return "blocked on lock " + w.Name + ", held by " + w.Provider.Name
	case w.Kind == tracer.ForValue || w.Kind == tracer.ForStream:
		return "blocked on " + w.Name
	}
	t.Holds = nil
	return t.Activity()
}

// StackPage asks for some of a thread's frames. A Count of 0 means as many as is sensible.
type StackPage struct {
	Thread uint64 `json:"thread"`
	Start  int    `json:"start,omitempty"`
	Count  int    `json:"count,omitempty"`
}

// Stack returns a thread's frames in the user's code, and last, where it was created.
func (e *Engine) Stack(page StackPage) (Stack, error) {
	return paused(e, func(world *vm.World) (stack Stack, _ error) {
		t, err := findThread(world, page.Thread)
		if err != nil {
			return stack, err
		}
		e.refreshView()
		count := cmp.Or(max(page.Count, 0), defaultFrames)
		add := func(index int, describe func() Frame) {
			if stack.Total >= page.Start && len(stack.Frames) < count {
				frame := describe()
				frame.ID = e.view.addFrame(frameRef{t.Number, index})
				stack.Frames = append(stack.Frames, frame)
			}
			stack.Total++
		}
		index := 0
		for f := range e.machine.Frames(t) {
			// The piece that applies a functor is not something that anybody wrote.
			if !f.Proto.Library && (stack.Total == 0 || f.Proto.Role != code.TopLevel || f.Proto.Source.Unit.Functor() == nil) {
				add(index, func() Frame { return Frame{Kind: CallFrame, Name: frameName(f.Proto), Place: framePlace(f)} })
				if f.Elided() && f.Proto.Role < code.ThreadBody && !isFunctorBody(f.Proto) {
					add(noFrame, func() Frame { return Frame{Kind: ElidedFrame, Name: "(last calls)"} })
				}
			}
			if f.Starts != nil {
				add(noFrame, func() Frame {
					return Frame{Kind: CoroutineFrame, Name: "(" + inspect.CoroutineTitle(world, f.Starts) + ")"}
				})
			}
			index++
		}
		if origin := inspect.PlaceOf(e.program, t.Origin); !t.TopLevel && origin.Line > 0 {
			name := "(created here)"
			if entry, _ := e.program.Locate(t.Entry); entry.Role == code.LazyBody {
				name = "(needed here)"
			}
			add(noFrame, func() Frame { return Frame{Kind: OriginFrame, Name: name, Place: origin} })
		}
		return stack, nil
	})
}

func isFunctorBody(proto *code.Proto) bool {
	_, ok := proto.Node.(*syntax.Functor)
	return ok
}

func frameName(proto *code.Proto) string {
	switch {
	case proto.Name != "":
		return proto.Name
	case proto.Role == code.TopLevel:
		return "top level"
	case proto.Role == code.ThreadBody:
		return "thread"
	case isFunctorBody(proto):
		return "functor"
	}
	return "$"
}

func framePlace(f vm.Frame) tracer.Place {
	site := f.Proto.Sites[f.Offset]
	if site.Statement != nil && !f.Calling {
		return finding.At(site.Statement.Where(), "")
	}
	return finding.At(f.Proto.Span(f.Offset), "")
}

// Status says how the program stands.
func (e *Engine) Status(done) (Status, error) {
	return paused(e, func(*vm.World) (Status, error) {
		e.placeNewCode()
		files := slices.Compact(slices.Sorted(maps.Values(e.breakpoints.files)))
		return Status{e.stopped, e.exit.Load(), e.run.Findings(), e.run.Interactive(), files}, nil
	})
}

// Source returns the text of one of the program's files, as it was compiled last.
func (e *Engine) Source(path string) (string, error) {
	return paused(e, func(*vm.World) (string, error) {
		e.placeNewCode()
		statements := e.breakpoints.statements[canonical(path)]
		if len(statements) == 0 {
			return "", errors.New("the program has no code in " + path)
		}
		file := statements[len(statements)-1].file
		return strings.Repeat("\n", file.LineOf(0)-1) + file.Text, nil
	})
}
