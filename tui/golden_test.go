package tui

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/debugger"
)

// compareGolden rewrites the file instead if UPDATE_GOLDEN is set.
func compareGolden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name+".txt")
	if os.Getenv("UPDATE_GOLDEN") != "" {
		if err := os.WriteFile(path, []byte(got), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || string(want) != got {
		t.Errorf("%s (%v) has\n%s\nbut the screen has\n%s", path, err, want, got)
	}
}

func TestGoldenScreens(t *testing.T) {
	moreProblems := func(term *terminal) {
		answer := term.answer
		term.answer = func(w wish) *report { return withMoreProblems(answer(w)) }
	}
	for _, c := range []struct {
		name, keys string
		wideToo    bool
		before     func(*terminal)
	}{
		{name: "deadlock", wideToo: true},
		{name: "findings", keys: "3", before: moreProblems},
		{name: "threads", keys: "1", wideToo: true},
		{name: "threads-grouped", keys: "1 a <"},
		{name: "threads-tree", keys: "1 t"},
		{name: "threads-filtered", keys: "1 / T e l"},
		{name: "thread", keys: "Enter", wideToo: true, before: func(term *terminal) { term.breakpoints[at(3).File] = []int{3} }},
		{name: "waits", keys: "2", wideToo: true},
		{name: "timeline", keys: "4", wideToo: true},
		{name: "timeline-workers", keys: "4 w + h h"},
		{name: "heap", keys: "5", wideToo: true},
		{name: "output", keys: "6", wideToo: true},
		{name: "help", keys: "?", wideToo: true},
		{name: "watching", keys: "1 Space", before: func(term *terminal) { term.watchOnly, term.attached, term.arrangement = true, true, grouped }},
		{name: "gone", before: func(term *terminal) {
			term.hear(debugger.Event{Exit: &debugger.Exit{Status: -1, Error: live.ErrGone.Error()}})
		}},
	} {
		check := func(name string, width, height int) {
			term := bankTerminal(t, width, height)
			if c.before != nil {
				c.before(term)
			}
			term.refresh()
			term.keys(c.keys)
			compareGolden(t, name, textOf(term.screen))
		}
		if check(c.name, 80, 24); c.wideToo {
			check(c.name+"-wide", 160, 50)
		}
	}
}

func TestChoosingARun(t *testing.T) {
	now := time.Unix(1000, 0)
	screen := newScreen(t, 60, 6)
	typeOn(screen, "jj\r")
	pid := chooseRun(t.Context(), screen, []live.Info{
		{PID: 41, Program: "/src/bank.oz", Args: []string{"\x1b[2J"}, Started: now.Add(-time.Hour)},
		{PID: 42, Program: "/a/path/that/is/far/too/long/to/fit/on/the/screen/shop.oz", Started: now.Add(-time.Second)},
	}, now)
	if compareGolden(t, "choose", textOf(screen)); pid != 42 {
		t.Errorf("chose %d, want 42", pid)
	}
}
