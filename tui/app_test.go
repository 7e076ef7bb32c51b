package tui

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/internal/live/livetest"
	"github.com/oztools/oztools/runtime/debugger"
)

// observedScreen calls back after each frame, on the UI's goroutine.
type observedScreen struct {
	tcell.SimulationScreen
	shown func()
}

func (s observedScreen) Show() {
	s.SimulationScreen.Show()
	s.shown()
}

// driver runs the whole UI, goroutines and all.
type driver struct {
	*testing.T
	screen tcell.SimulationScreen
	frames chan string // holds the latest
}

func drive(t *testing.T, p program, s *state) driver {
	d := driver{t, newScreen(t, 120, 40), make(chan string, 1)}
	screen := observedScreen{d.screen, func() {
		select {
		case <-d.frames:
		default:
		}
		d.frames <- textOf(d.screen)
	}}
	ended := make(chan error)
	go func() { ended <- newApp(screen, p, s).run(t.Context()) }()
	t.Cleanup(func() {
		if err := <-ended; err != nil {
			t.Error(err)
		}
		p.close()
	})
	return d
}

func typeOn(screen tcell.SimulationScreen, keys string) {
	for _, key := range keys {
		switch key {
		case '\r':
			screen.InjectKey(tcell.KeyEnter, 0, 0)
		case '\t':
			screen.InjectKey(tcell.KeyTab, 0, 0)
		default:
			screen.InjectKey(tcell.KeyRune, key, 0)
		}
	}
}

// typeUntil types, and waits for a frame that shows the text.
func (d driver) typeUntil(keys, text string) {
	d.Helper()
	typeOn(d.screen, keys)
	giveUp := time.After(time.Minute)
	for shown := ""; !strings.Contains(shown, text); {
		select {
		case shown = <-d.frames:
		case <-giveUp:
			d.Fatalf("after %q the screen lacks %q:\n%s", keys, text, shown)
		}
	}
}

func writeProgram(t testing.TB, text string) string {
	t.Helper()
	livetest.Isolate(t)
	path := filepath.Join(t.TempDir(), "test.oz")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func launchText(t *testing.T, text string, paused bool) program {
	p, err := launch(Config{debugger.Config{Program: writeProgram(t, text), Publish: true}, paused})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestControl(t *testing.T) {
	d := drive(t, launchText(t, `declare
fun {Double N}
   N * 2
end
Pair = pair(left:1 right:2)
A = {Double 20}
{Show A}
{Show Pair}`, true), newState("test.oz"))
	d.typeUntil("", "2► fun {Double N}")
	d.typeUntil("n", "5► Pair")
	d.typeUntil("n", "6► A")
	d.typeUntil("s", "N = 20")
	d.typeUntil("eN + 1\r", "N + 1 → 21")
	d.typeUntil("Gb", "●8")
	d.typeUntil("f", "* frozen")
	d.typeUntil("f", "f freeze")
	d.typeUntil(" ", "●8► {Show Pair}")
	d.typeUntil("b", " 8► {Show Pair}")
	d.typeUntil("\t\tjj\r", "right = 2")
	d.typeUntil("eNope\r", "Nope is not")
	d.typeUntil(" ", "■ finished")
	d.typeUntil("6", "pair(left:1 right:2)")
}

const knot = `declare L = {NewLock} Grown Never
thread lock L then {Wait Never} end end
for _ in 1..3 do thread lock L then skip end end end
local X Y in thread X = Y + 1 end thread Y = X + 1 end end
{Browse Grown}
{Delay 100000000}
Never = unit Grown = nil`

func TestAHangLeavesTheRestRunning(t *testing.T) {
	d := drive(t, launchText(t, knot, false), newState("test.oz"))
	d.typeUntil("", "waits for Y, which thread#7 could bind")
	d.typeUntil("2", "thread#3 +2")
	d.typeUntil("4", "thread#7")
	d.typeUntil("6", "◇ partial")
	d.typeUntil("eGrown = 1|2|_\r", "  1|2|_")
	d.typeUntil("", "► running")
	d.typeUntil(" ", "‖ paused")
}

func TestWatchingBesideAnotherDebugger(t *testing.T) {
	holder := launchText(t, knot, false)
	p, s, err := attach(t.Context(), os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	d := drive(t, p, s)
	d.typeUntil("", "another debugger is attached")
	d.typeUntil("", "wait for each other")
	d.typeUntil("1", "3× thread#3")
	d.typeUntil(" ", "it can only be watched")
	holder.close()
	d.typeUntil("", "■ gone")
	d.typeUntil("3", "wait for each other")
}

// fake is a program whose looks do what a test says.
type fake struct{ onLook func(context.Context) }

func (f fake) look(ctx context.Context, _ wish) (*report, error) {
	f.onLook(ctx)
	return nil, errors.New("no answer")
}

func (fake) listen(context.Context, func(debugger.Event)) {}
func (fake) close()                                       {}

func TestKeysDoNotWaitForTheProgram(t *testing.T) {
	d := drive(t, fake{func(ctx context.Context) { <-ctx.Done() }}, newState("silent"))
	d.typeUntil("2345", "[5 Heap]")
}

func TestAPanicInPollingEndsTheLoop(t *testing.T) {
	err := newApp(newScreen(t, 80, 24), fake{func(context.Context) { panic("boom") }}, newState("")).run(t.Context())
	if err == nil || err.Error() != "internal error: boom" {
		t.Errorf("got %v", err)
	}
}

func TestPacing(t *testing.T) {
	for _, cost := range []time.Duration{ms, 30 * ms, 2 * time.Second} {
		for _, asked := range []bool{false, true} {
			var p pacer
			var spent time.Duration
			start := time.Unix(0, 0)
			if delay := p.delay(start, asked); delay != 0 {
				t.Fatalf("the first poll waits %s", delay)
			}
			for now := start; now.Sub(start) < time.Hour; now = now.Add(p.delay(now, asked)) {
				p.charge(now, now.Add(cost))
				now, spent = now.Add(cost), spent+cost
			}
			if spent > time.Hour/20 {
				t.Errorf("polls of %s, asked for: %t, took %s of an hour", cost, asked, spent)
			}
		}
	}
}
