package tui

import (
	"context"
	"fmt"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/runtime/debugger"
)

// update is a change to the state, made on the goroutine that owns it.
type update func(*state)

// app joins the screen, the state and the program.
type app struct {
	screen   tcell.Screen
	program  program
	state    *state
	updates  chan update
	wishes   chan wish // holds the latest only
	commands chan command
	faults   chan error
}

const (
	// News is drawn no more often than this, so a chatty program does not pay for frames.
	frameInterval = 100 * time.Millisecond
	maxCommands   = 64
)

func newApp(screen tcell.Screen, p program, s *state) *app {
	return &app{
		screen: screen, program: p, state: s, updates: make(chan update),
		wishes: make(chan wish, 1), commands: make(chan command, maxCommands), faults: make(chan error, 1),
	}
}

func (a *app) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	input := make(chan tcell.Event)
	go a.screen.ChannelEvents(input, ctx.Done())
	a.spawn(ctx, a.poll)
	a.spawn(ctx, a.listen)
	a.spawn(ctx, a.obey)

	s, frames := a.state, time.NewTicker(frameInterval)
	defer frames.Stop()
	var wished wish
	var drawn time.Time
	due, changed := true, false
	for s.wishVersion++; !s.quit; {
		if w := s.wish(); w != wished {
			wished = w
			a.dropWish()
			a.wishes <- w
		}
		a.sendCommands()
		if due {
			drawn, changed = time.Now(), false
			s.now = drawn
			draw(a.screen, s)
			a.screen.Show()
		}
		select {
		case <-ctx.Done():
			return nil
		case fault := <-a.faults:
			return fault
		case event := <-input:
			if _, lost := event.(*tcell.EventError); lost || event == nil {
				return nil
			}
			if _, resized := event.(*tcell.EventResize); resized {
				a.screen.Sync()
			}
			s.handle(event)
			due = true
		case change := <-a.updates:
			change(s)
			changed, due = true, time.Since(drawn) >= frameInterval
		case <-frames.C:
			due = changed || time.Since(drawn) >= time.Second
		}
	}
	return nil
}

func (a *app) dropWish() {
	select {
	case <-a.wishes:
	default:
	}
}

func (a *app) sendCommands() {
	for _, c := range a.state.commands {
		select {
		case a.commands <- c:
		default:
			a.state.notice = styled(warning, "The program is not answering.")
		}
	}
	a.state.commands = nil
}

// spawn turns a panic into an error of run, because one on another goroutine would leave the terminal raw.
func (a *app) spawn(ctx context.Context, work func(context.Context)) {
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				select {
				case a.faults <- fmt.Errorf("internal error: %v", fault):
				case <-ctx.Done():
				}
			}
		}()
		work(ctx)
	}()
}

func (a *app) send(ctx context.Context, change update) {
	select {
	case a.updates <- change:
	case <-ctx.Done():
	}
}

func (a *app) listen(ctx context.Context) {
	a.program.listen(ctx, func(event debugger.Event) { a.send(ctx, func(s *state) { s.hear(event) }) })
}

// obey carries out the user's commands in order.
func (a *app) obey(ctx context.Context) {
	target, _ := a.program.(*debugged) // a program that is only watched gets no commands
	for {
		select {
		case <-ctx.Done():
			return
		case c := <-a.commands:
			change, err := c(target)
			a.send(ctx, func(s *state) {
				if s.wishVersion++; err != nil {
					s.notice = styled(warning, err.Error())
				} else {
					change(s)
				}
			})
		}
	}
}
