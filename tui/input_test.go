package tui

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/gdamore/tcell/v2"
	"pgregory.net/rapid"

	"github.com/oztools/oztools/runtime/debugger"
)

func TestMouse(t *testing.T) {
	term := bankTerminal(t, 80, 24)
	term.mouse(4, 3, tcell.Button1)
	term.expect(t, "[1 Threads]", "› Teller#2")
	term.mouse(9, 9, tcell.WheelDown)
	term.expect(t, "› 監査#5")
	term.mouse(9, 7, tcell.Button1)
	term.expect(t, "› Teller#3")
	term.mouse(9, 7, tcell.Button1)
	term.expect(t, "Source", "Teller#3 holds From")
	term.mouse(2, 23, tcell.Button1)
	term.expect(t, "› Teller#3")
}

func TestCursorStaysOnItsThread(t *testing.T) {
	term := bankTerminal(t, 80, 24)
	term.keys("1 j")
	term.answer = func(w wish) *report {
		r := bankReport(w, 21)
		slices.Reverse(r.Threads)
		return r
	}
	term.refresh()
	term.expect(t, "› Teller#3")
}

func TestAProblemComesForwardOnceAndWaitsForTyping(t *testing.T) {
	term := bankTerminal(t, 80, 24)
	term.keys("1 /")
	term.answer = func(w wish) *report { return withMoreProblems(bankReport(w, 21)) }
	term.keys("T")
	term.expect(t, "[1 Threads]")
	term.keys("Enter")
	term.expect(t, "› ✗ exception")
	term.keys("2 j")
	term.expect(t, "[2 Waits]")
}

func TestOutputFollowsUntilScrolled(t *testing.T) {
	term := bankTerminal(t, 80, 24)
	write := func(text string) {
		term.hear(debugger.Event{Output: &debugger.Output{Stream: debugger.Stdout, Text: text}})
		term.refresh()
	}
	term.keys("6")
	write(strings.Repeat("filler\n", maxOutputLines) + "first\n")
	term.expect(t, "  first", "without the first 5 lines")
	term.keys("PgUp PgUp")
	if write("second\n"); strings.Contains(textOf(term.screen), "second") {
		t.Error("the output scrolled under the reader")
	}
	term.keys("G")
	term.expect(t, "second")
}

func TestAnyInputAtAnySize(t *testing.T) {
	var keys []string
	for _, b := range bindings() {
		keys = append(keys, b.keys...)
	}
	keys = append(keys, "Backspace", "Delete", "語", "\x1b", "")
	term := bankTerminal(t, 80, 24)
	rapid.Check(t, func(t *rapid.T) {
		term.state = newState(rapid.String().Draw(t, "title"))
		term.watchOnly = rapid.Bool().Draw(t, "watchOnly")
		for range 12 {
			switch rapid.IntRange(0, 7).Draw(t, "action") {
			case 0:
				term.screen.SetSize(rapid.IntRange(0, 130).Draw(t, "width"), rapid.IntRange(0, 30).Draw(t, "height"))
			case 1:
				term.handle(tcell.NewEventMouse(rapid.IntRange(-1, 90).Draw(t, "x"), rapid.IntRange(-1, 30).Draw(t, "y"),
					rapid.SampledFrom([]tcell.ButtonMask{0, tcell.Button1, tcell.WheelUp, tcell.WheelDown}).Draw(t, "button"), 0))
			case 2:
				term.output.write(debugger.Stdout, string(rapid.SliceOf(rapid.Byte()).Draw(t, "output")))
				term.accept(withMoreProblems(bankReport(term.wish(), 20)), time.Time{})
			default:
				term.press(rapid.SampledFrom(keys).Draw(t, "key"))
			}
			draw(term.screen, term.state)
		}
		if shown := textOf(term.screen); strings.ContainsFunc(shown, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Fatalf("a control character is on the screen: %q", shown)
		}
	})
}
