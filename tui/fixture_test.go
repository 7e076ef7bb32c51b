package tui

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

const ms = time.Millisecond

const bankSource = `% Two tellers move money in opposite directions.
proc {Teller From To}
   lock From then
      lock To then {Show '振替'} end
   end
end
proc {Server Inbox} for M in Inbox do {Handle M} end end
proc {Audit} {Sum {List.number 1 100000 1}} {Audit} end
{Wait Done}`

func at(number int) tracer.Place {
	return tracer.Place{File: "/src/bank.oz", Line: number, Column: 1, Source: strings.Split(bankSource, "\n")[number-1]}
}

func ref(title string, id uint64) tracer.Ref {
	return tracer.Ref{ID: id, Name: fmt.Sprintf("%s#%d", title, id)}
}

func entity(id uint64, name string) tracer.Entity {
	return tracer.Entity{ID: id, Name: name, Declared: at(2)}
}

// bankSnapshot is the nth of a run in which two tellers have deadlocked.
func bankSnapshot(n int) *tracer.Snapshot {
	now := time.Duration(n) * 250 * ms
	teller := func(id, other uint64) tracer.Thread {
		return tracer.Thread{
			Ref: ref("Teller", id), Count: 1, State: tracer.Deadlocked, Place: at(4), Parent: 1, Holds: []tracer.Entity{entity(id, "From")},
			Wait:    &tracer.Wait{Kind: tracer.ForLock, Entity: entity(other, "To"), Since: 3 * time.Second, Provider: new(ref("Teller", other)), Cause: 2},
			RunTime: 40 * ms, Allocated: 2048,
		}
	}
	return &tracer.Snapshot{
		Time: now, Counts: map[tracer.State]int{tracer.Deadlocked: 2, tracer.Stuck: 1, tracer.Running: 1, tracer.Idle: 1200},
		Threads: []tracer.Thread{
			teller(2, 3), teller(3, 2),
			{
				Ref: tracer.Ref{ID: 1, Name: "main"}, Count: 1, State: tracer.Stuck, TopLevel: true, Place: at(9),
				Wait: &tracer.Wait{Kind: tracer.ForValue, Entity: entity(9, "Done"), Since: 10 * ms, Provider: new(ref("Teller", 2)), Cause: 2},
			},
			{Ref: ref("監査", 5), Count: 1, State: tracer.Running, Place: at(8), Parent: 4, RunTime: 4 * time.Second, Allocated: 900 << 20},
			{
				Ref: ref("Server", 6), Count: 1200, State: tracer.Idle, Place: at(7), Parent: 5,
				Wait: &tracer.Wait{Kind: tracer.ForPort, Entity: entity(8, "Inbox"), Since: time.Second},
			},
		},
		Ports:   []tracer.Port{{Entity: entity(7, "Log"), Reader: ref("監査", 5), Backlog: 60}, {Entity: entity(8, "Inbox"), Reader: ref("Server", 6)}},
		Workers: []tracer.Worker{{Thread: 5, Idle: now / 10}, {Idle: now * 3 / 4}},
		Heap: tracer.Heap{
			Used: int64(4+n%5*3) << 20, Live: 4 << 20, Stacks: 64 << 10, Allocated: 901 << 20, Collections: n / 5, Pause: time.Duration(n/5) * 3 * ms,
			Lines: []tracer.Allocation{{Place: at(8), Bytes: 900 << 20}, {Place: at(7), Bytes: 200 << 20}},
		},
	}
}

func bankHistory() *tracer.History {
	teller, audit := ref("Teller", 2), ref("監査", 5)
	return &tracer.History{Events: []tracer.Event{
		{Kind: tracer.ThreadRunnable, Time: 500 * ms, Thread: teller},
		{Kind: tracer.ThreadRunning, Time: 600 * ms, Thread: audit},
		{Kind: tracer.ThreadRunning, Time: 1500 * ms, Thread: teller, Worker: 1},
		{Kind: tracer.LockAcquired, Time: 1600 * ms, Thread: teller, Worker: 1, Object: entity(2, "From"), Place: at(3)},
		{Kind: tracer.CollectionDone, Time: 2500 * ms, Duration: 200 * ms},
		{Kind: tracer.ThreadBlocked, Time: 3000 * ms, Thread: teller, Worker: 1, Object: entity(3, "To"), Place: at(4)},
	}}
}

// bankReport answers any wish with everything.
func bankReport(w wish, n int) *report {
	s, history := bankSnapshot(n), bankHistory()
	r := &report{wish: w, Survey: debugger.Survey{Snapshot: s, Queues: queuesOf(s)}, timeline: newTimeline(history, s, false)}
	for _, t := range s.Threads {
		if strings.Contains(t.Name, w.filter) && (w.view != threadView || t.ID == w.thread) {
			t.Count = 1
			r.Threads, r.Total = append(r.Threads, (&state{snapshot: s}).surveyed(t)), r.Total+1
		}
	}
	r.problems = listProblems(s, nil, nil)
	r.browsed = []debugger.Browsed{
		{Place: at(9), Complete: true, Tree: debugger.Tree{Value: "total('円' 12)"}},
		{Place: at(8), Tree: debugger.Tree{Value: strings.Repeat("10|200|", 60) + "_"}},
	}
	r.detail = &detail{
		thread: w.thread, place: at(4), source: strings.Split(bankSource, "\n"),
		frames: []debugger.Frame{{Kind: debugger.CallFrame, Name: "Teller", Place: at(4)}, {Kind: debugger.OriginFrame, Name: "(created here)", Place: at(9)}},
		variables: []variable{
			{Variable: debugger.Variable{Name: "Locals", Ref: 1}, open: true},
			{Variable: debugger.Variable{Name: "To", Value: "<Lock held by Teller#3>", Ref: 2}, depth: 1},
			{Variable: debugger.Variable{Name: "Memo", Value: "'\x1b[31m赤'"}, depth: 1},
		},
		events: []tracer.Event{history.Events[5], history.Events[3], history.Events[2]},
	}
	return r
}

func withMoreProblems(r *report) *report {
	note := at(8)
	note.Note = "this ended 監査#5"
	r.problems = listProblems(r.Snapshot,
		[]tracer.Finding{{Kind: finding.Exception, Severity: finding.Error, Message: "uncaught exception 'bad\x1b[2J'", Places: []tracer.Place{note}, Hint: "catch it"}},
		[]tracer.Finding{{Kind: tracer.GrowingBacklog, Severity: finding.Hint, Message: "the backlog of Log keeps growing"}})
	return r
}

// terminal is the UI on a simulated screen, with no goroutines: each key's effects are complete when it returns.
type terminal struct {
	*state
	screen tcell.SimulationScreen
	answer func(wish) *report
}

func newScreen(t testing.TB, width, height int) tcell.SimulationScreen {
	t.Helper()
	screen := tcell.NewSimulationScreen("UTF-8")
	if err := screen.Init(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(screen.Fini)
	screen.SetSize(width, height)
	return screen
}

func bankTerminal(t testing.TB, width, height int) *terminal {
	t.Helper()
	const samples = 20
	term := &terminal{newState("bank.oz"), newScreen(t, width, height), func(w wish) *report { return bankReport(w, samples) }}
	for n := 1; n < samples; n++ {
		term.accept(bankReport(term.wish(), n), time.Time{})
	}
	term.output.write(debugger.Stdout, "opened\r\n\x1b[2J\x1b]0;title\a\twiped\n日本")
	term.output.write(debugger.Stdout, "語\n")
	term.output.write(debugger.Stderr, "low on cash\n")
	term.refresh()
	return term
}

func (term *terminal) refresh() {
	term.accept(term.answer(term.wish()), time.Time{})
	draw(term.screen, term.state)
}

func (term *terminal) keys(keys string) {
	for key := range strings.FieldsSeq(keys) {
		term.press(key)
		term.refresh()
	}
}

func (term *terminal) mouse(x, y int, button tcell.ButtonMask) {
	term.handle(tcell.NewEventMouse(x, y, button, 0))
	term.handle(tcell.NewEventMouse(x, y, tcell.ButtonNone, 0))
	term.refresh()
}

func textOf(screen tcell.Screen) string {
	var text strings.Builder
	width, height := screen.Size()
	for y := range height {
		var cells string
		for x := 0; x < width; {
			character, _, cellWidth := screen.Get(x, y)
			cells, x = cells+character, x+max(cellWidth, 1)
		}
		text.WriteString(strings.TrimRight(cells, " ") + "\n")
	}
	return text.String()
}

func (term *terminal) expect(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if shown := textOf(term.screen); !strings.Contains(shown, part) {
			t.Fatalf("the screen lacks %q:\n%s", part, shown)
		}
	}
}
