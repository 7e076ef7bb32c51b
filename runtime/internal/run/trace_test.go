package run

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

func startSource(t rapid.TB, source string, options Options) *Run {
	t.Helper()
	loader := NewLoader()
	script, err := loader.Compile(syntax.NewFile("test.oz", []byte(source)), Mode{})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	r := New(loader, options)
	r.Start(script, Mode{})
	return r
}

// drawProgram makes threads that share variables, locks and a port at random, so most programs hang in part.
func drawProgram(t *rapid.T) string {
	var statements func(depth int) string
	pick := func(prefix string, n int) string { return fmt.Sprint(prefix, rapid.IntRange(1, n).Draw(t, prefix)) }
	statement := func(depth int) string {
		choices := []func() string{
			func() string { return pick("V", 4) + " = unit" },
			func() string { return "{Wait " + pick("V", 4) + "}" },
			func() string { return "{Spin " + pick("", 30) + "000}" },
			func() string { return "{Delay 1}" },
			func() string { return "{Send P " + pick("V", 4) + "}" },
			func() string { return "{WaitOr " + pick("V", 4) + " " + pick("V", 4) + "}" },
			func() string { return "{WaitNeeded " + pick("V", 4) + "}" },
			func() string { return "{Wait {Lazy " + pick("V", 4) + "}}" },
			func() string { return "for _ in 1..300 do lock " + pick("L", 3) + " then {Spin 20} end end" },
			func() string { return "thread raise oops end end" },
			func() string { return "{Facts.assertz Db " + pick("", 2) + "}" },
			func() string { return "{Facts.take Db " + pick("", 2) + " _}" },
			func() string {
				return "{Semaphore." + []string{"acquire", "release"}[rapid.IntRange(0, 1).Draw(t, "verb")] + " Seats}"
			},
			func() string { return "{Mailbox.consume _}" },
			func() string { return "for _ in 1..300 do {Mutex.acquire Door} {Spin 20} {Mutex.release Door} end" },
			func() string { return "{Condition.signal Bell}" },
			func() string {
				return "{Mutex.acquire Inner} try {Condition.wait Bell} finally {Mutex.release Inner} end"
			},
			func() string { return "lock " + pick("L", 3) + " then " + statements(depth+1) + " end" },
			func() string { return "lock " + pick("L", 3) + " then {Delay 1} " + statements(depth+1) + " end" },
			func() string { return "thread " + statements(depth+1) + " end" },
			func() string {
				return "local T in thread T = {Thread.this} " + statements(depth+1) +
					" end {Delay 1} try {Thread.terminate T} catch _ then skip end end"
			},
		}
		const nesting = 4
		if depth == 2 {
			choices = choices[:len(choices)-nesting]
		}
		return choices[rapid.IntRange(0, len(choices)-1).Draw(t, "statement")]()
	}
	statements = func(depth int) (text string) {
		for range rapid.IntRange(1, 3).Draw(t, "length") {
			text += statement(depth) + "\n"
		}
		return text
	}
	var source strings.Builder
	source.WriteString(`declare V1 V2 V3 V4 S P = {NewPort S} L1 = {NewLock} L2 = {NewLock} L3 = {NewLock}
Db = {Facts.new} Seats = {Semaphore.new 0} Door = {Mutex.new} Inner = {Mutex.new} Bell = {Condition.new Inner}
proc {Spin N} if N > 0 then {Spin N-1} end end
fun lazy {Lazy X} {Wait X} unit end
thread for M in S do M = unit end end
`)
	for range rapid.IntRange(2, 6).Draw(t, "threads") {
		source.WriteString("thread " + statements(0) + "end\n")
	}
	return source.String()
}

func everyThread(r *Run) (threads []tracer.Thread) {
	r.machine.Pause(func(world *vm.World) { threads = r.inspector.Describe(world, false, slices.Collect(world.Threads())) })
	return threads
}

// folded is the state of a run as its events give it.
type folded struct {
	threads map[uint64]tracer.Event // the last to change each one's state
	holders map[uint64]uint64
	now     time.Duration
}

// apply fails for an event that cannot follow those before it.
func (f *folded) apply(e tracer.Event) error {
	follows := map[tracer.EventKind][]tracer.EventKind{
		tracer.ThreadCreated:   {""},
		tracer.ThreadRunnable:  {tracer.ThreadCreated, tracer.ThreadWoken, tracer.ThreadPreempted},
		tracer.ThreadRunning:   {tracer.ThreadRunnable},
		tracer.ThreadPreempted: {tracer.ThreadRunning},
		tracer.ThreadBlocked:   {tracer.ThreadRunning},
		tracer.ThreadWoken:     {tracer.ThreadBlocked},
		tracer.ThreadEnded:     {tracer.ThreadRunning},
		tracer.ThreadFailed:    {tracer.ThreadRunning},
	}[e.Kind]
	if last := f.threads[e.Thread.ID].Kind; follows != nil && !slices.Contains(follows, last) && e.Wait != tracer.ForTurn {
		return fmt.Errorf("it follows %q", last)
	} else if follows != nil {
		f.threads[e.Thread.ID] = e
	}
	if e.Time < f.now {
		return errors.New("time falls")
	}
	switch f.now = e.Time; e.Kind {
	case tracer.ThreadEnded, tracer.ThreadFailed:
		delete(f.threads, e.Thread.ID)
	case tracer.LockAcquired:
		if f.holders[e.Object.ID] != 0 {
			return errors.New("the lock is held")
		}
		f.holders[e.Object.ID] = e.Thread.ID
	case tracer.LockReleased:
		delete(f.holders, e.Object.ID)
	}
	return nil
}

func TestEventsAgreeWithSnapshots(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		var file bytes.Buffer
		options := Options{Options: vm.Options{Workers: rapid.IntRange(1, 4).Draw(t, "workers")}, Trace: &file}
		if rapid.IntRange(0, 2).Draw(t, "seeded") == 2 {
			options.Schedule = vm.Seeded(rapid.Uint64().Draw(t, "seed"))
		}
		source := drawProgram(t)
		t.Log(source)
		r := startSource(t, source, options)
		// A thread that runs gets a later stamp, so one that never runs again keeps the one that it was condemned with.
		condemned := map[uint64]time.Duration{}
		for atRest := false; !atRest; time.Sleep(100 * time.Microsecond) {
			atRest = r.Snapshot().AtRest
			for _, thread := range everyThread(r) {
				if _, known := condemned[thread.ID]; !known && (thread.State == tracer.Deadlocked || thread.State == tracer.Stuck) {
					condemned[thread.ID] = thread.Wait.Since
				}
			}
		}
		if _, err := r.Wait(ctx); err != nil {
			t.Fatal(err)
		}

		trace, err := tracer.NewReader(&file)
		if err != nil {
			t.Fatal(err)
		}
		f := folded{threads: map[uint64]tracer.Event{}, holders: map[uint64]uint64{}}
		for e := range trace.Events() {
			if err := f.apply(e); err != nil {
				t.Fatalf("%+v: %v", e, err)
			}
		}
		outcome, err := trace.Outcome()
		if err != nil || !outcome.Complete {
			t.Fatalf("%+v, %v", outcome, err)
		}
		left, counts := everyThread(r), map[tracer.State]int{}
		for _, thread := range left {
			counts[thread.State]++
			e, wait := f.threads[thread.ID], thread.Wait
			if e.Wait == tracer.ForSignal && wait.Kind == tracer.ForLock {
				e.Wait, e.Object.ID = wait.Kind, wait.ID // it moves to its mutex's queue with no event
			}
			if e.Kind != tracer.ThreadBlocked || e.Thread != thread.Ref || e.Place != thread.Place ||
				e.Wait != wait.Kind && wait.Kind != tracer.ForStream || e.Object.ID != wait.ID && e.Object.ID != 0 {
				t.Fatalf("the events give %+v\nthe snapshot has %+v, %+v", e, thread, wait)
			}
			if holder := cmp.Or(wait.Provider, wait.Ended()); wait.Kind == tracer.ForLock && f.holders[wait.ID] != holder.ID {
				t.Fatalf("%s is behind thread %d, not %v", thread.Name, f.holders[wait.ID], holder)
			}
			if condemned[thread.ID] == wait.Since {
				delete(condemned, thread.ID)
			}
		}
		if len(left) != len(f.threads) || !maps.Equal(counts, outcome.Snapshot.Counts) {
			t.Fatalf("the events leave %d threads, the machine %v and the file %v", len(f.threads), counts, outcome.Snapshot.Counts)
		}
		if len(condemned) > 0 {
			t.Fatalf("these threads ran after they were reported: %v", condemned)
		}
	})
}

const busySource = `declare
fun {Build N} if N == 0 then nil else N|{Build N-1} end end
proc {Echo Requests} for Reply in Requests do Reply = {Build 200} end end
Requests Server = {NewPort Requests}
thread {Echo Requests} end
for _ in 1..5000 do {Wait {Send Server $}} end`

func TestRecentEventsOutliveTheirBeginnings(t *testing.T) {
	r := startSource(t, busySource, Options{Options: vm.Options{Workers: 1}})
	if _, err := r.Wait(t.Context()); err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(r.RecentEvents())
	var history tracer.History
	if err = errors.Join(err, json.Unmarshal(text, &history)); err != nil {
		t.Fatal(err)
	}
	if len(history.Events) < ring.Size || history.Overwritten < 5000 || history.Since == 0 {
		t.Fatalf("%d events since %v, and %d overwritten", len(history.Events), history.Since, history.Overwritten)
	}
	var last tracer.Event
	for _, e := range history.Events {
		if e.Thread.ID != 0 && e.Thread.Name != "main" && e.Thread.Name != "Echo#2" {
			t.Fatalf("%+v", e)
		}
		if e.Kind == tracer.ThreadWoken && e.Thread.ID == 2 {
			last = e
		}
	}
	if last.Wait != tracer.ForPort || last.Object.Name != "Requests" || last.Place.Line != 3 || last.OtherPlace.Line != 6 || last.Duration == 0 {
		t.Errorf("the server's last waking is %+v", last)
	}
	if lines := r.Snapshot().Heap.Lines; len(lines) == 0 || lines[0].Place.Line != 2 || lines[0].Bytes < 8<<20 {
		t.Errorf("the top allocating lines are %+v", lines)
	}
}

// smallDisk takes so many bytes, and counts the writes that it refuses.
type smallDisk struct {
	bytes.Buffer
	room, refused int
}

func (d *smallDisk) Write(data []byte) (int, error) {
	n, _ := d.Buffer.Write(data[:min(len(data), d.room-d.Len())])
	if n < len(data) {
		d.refused++
		return n, errors.New("no space left")
	}
	return n, nil
}

func TestARunOutlivesAFullDisk(t *testing.T) {
	disk := &smallDisk{room: 30_000}
	var output strings.Builder
	result, err := startSource(t, busySource+" {Show done}", Options{Trace: disk, Stdout: &output}).Wait(t.Context())
	if err != nil || result.Status != 0 || output.String() != "done\n" || disk.refused != 1 {
		t.Fatalf("%+v, %v, %q, %d writes refused", result, err, &output, disk.refused)
	}
	trace, err := tracer.NewReader(disk)
	if err != nil {
		t.Fatal(err)
	}
	events := slices.Collect(trace.Events())
	if outcome, err := trace.Outcome(); err != nil || outcome.Complete || len(events) == 0 {
		t.Fatalf("%d events, %+v, %v", len(events), outcome, err)
	}
}

// growingFile offers all that has been written after each write.
type growingFile struct {
	data   []byte
	latest chan []byte
}

func (f *growingFile) Write(data []byte) (int, error) {
	f.data = append(f.data, data...)
	select {
	case <-f.latest:
	default:
	}
	f.latest <- f.data
	return len(data), nil
}

func TestAHangIsInTheTraceBeforeTheRunEnds(t *testing.T) {
	file := &growingFile{latest: make(chan []byte, 1)}
	r := startSource(t, "declare X thread {Wait X} end {Delay 1000000}", Options{Trace: file})
	defer func() { _, _ = r.Close() }()
	for data := range file.latest {
		trace, err := tracer.NewReader(bytes.NewReader(data))
		if err != nil {
			continue // the header is not there yet
		}
		events := slices.Collect(trace.Events())
		if outcome, _ := trace.Outcome(); outcome.Snapshot != nil {
			if outcome.Complete || len(outcome.Findings) != 1 || outcome.Snapshot.Counts[tracer.Stuck] != 1 || len(events) < 8 {
				t.Fatalf("%+v after %d events", outcome, len(events))
			}
			return
		}
	}
}
