// Package tui shows an Oz program live in the terminal: its threads, who waits for whom, and what hangs.
//
// It only draws and reads keys. One goroutine owns the state and the screen. Others
// talk to the program and send it changes to that state, so a key never waits for the program.
package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gdamore/tcell/v2"
	"golang.org/x/term"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/debugger"
)

// ErrNoTerminal says that standard input or output is not a terminal that can be drawn on.
var ErrNoTerminal = errors.New("the terminal UI needs a terminal")

// Config says what to launch.
type Config struct {
	debugger.Config
	// Paused stops the program at its first statement.
	Paused bool
}

// Launch runs a program under the UI until the user quits or ctx ends, and then
// ends the program. If that does not compile, the error is a *runtime.CompileError.
func Launch(ctx context.Context, config Config) error {
	if !hasTerminal() {
		return ErrNoTerminal
	}
	p, err := launch(config)
	if err != nil {
		return err
	}
	defer p.close()
	return onTerminal(func(screen tcell.Screen) error {
		return newApp(screen, p, newState(filepath.Base(cmp.Or(config.Recording, config.Program)))).run(ctx)
	})
}

// Attach shows a program that this user runs in another process, and leaves it
// running. With a pid of 0 it takes the only one, or lets the user choose.
func Attach(ctx context.Context, pid int) error {
	if !hasTerminal() {
		return ErrNoTerminal
	}
	if pid == 0 {
		var err error
		if pid, err = findRun(ctx); pid == 0 {
			return err
		}
	}
	p, s, err := attach(ctx, pid)
	if err != nil {
		return err
	}
	defer p.close()
	return onTerminal(func(screen tcell.Screen) error { return newApp(screen, p, s).run(ctx) })
}

// findRun returns 0 if the user chooses none.
func findRun(ctx context.Context) (pid int, err error) {
	runs, err := live.List()
	switch {
	case err != nil:
		return 0, err
	case len(runs) == 0:
		return 0, errors.New("no Oz programs are running")
	case len(runs) == 1:
		return runs[0].PID, nil
	}
	err = onTerminal(func(screen tcell.Screen) error {
		pid = chooseRun(ctx, screen, runs, time.Now())
		return nil
	})
	return pid, err
}

func launch(config Config) (program, error) {
	session, err := debugger.Launch(config.Config)
	if err != nil {
		return nil, err
	}
	motion := debugger.Continue
	if config.Paused {
		motion = debugger.StepToEntry
	}
	// Nothing stops the program but the user: a hang is shown while the rest goes on.
	if err := errors.Join(session.SetFilters(debugger.Filters{}), session.Resume(debugger.Resumption{Motion: motion})); err != nil {
		return nil, errors.Join(err, session.Close())
	}
	return newDebugged(session), nil
}

// attachPatience is how long a run has to answer. A stopped process never does.
const attachPatience = 5 * time.Second

func attach(ctx context.Context, pid int) (program, *state, error) {
	client, err := live.Dial(pid)
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, attachPatience)
	defer cancel()
	var info live.Info
	if err := client.Call(ctx, live.MethodInfo, nil, &info); err != nil {
		return nil, nil, errors.Join(fmt.Errorf("process %d does not answer: %w", pid, err), client.Close())
	}
	s := newState(fmt.Sprintf("%s (pid %d)", filepath.Base(cmp.Or(info.Program, "interactive")), pid))
	s.attached = true
	session, err := debugger.Attach(pid)
	if err != nil {
		s.watchOnly, s.arrangement = true, grouped
		s.notice = styled(warning, "Watching only: "+err.Error())
		return &watched{client: client}, s, nil
	}
	if err := errors.Join(client.Close(), session.SetFilters(debugger.Filters{})); err != nil {
		return nil, nil, errors.Join(err, session.Close())
	}
	return newDebugged(session), s, nil
}

func hasTerminal() bool {
	return term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) && os.Getenv("TERM") != "dumb"
}

// onTerminal takes over the terminal, and gives it back however use ends.
func onTerminal(use func(tcell.Screen) error) error {
	screen, err := tcell.NewScreen()
	if err == nil {
		err = screen.Init()
	}
	if err != nil {
		return fmt.Errorf("%w (%w)", ErrNoTerminal, err)
	}
	defer screen.Fini()
	screen.EnableMouse(tcell.MouseButtonEvents)
	return use(screen)
}
