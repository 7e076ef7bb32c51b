package runtime_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/oztest"
	"github.com/oztools/oztools/tracer"
)

func TestCoroutineFindings(t *testing.T) { checkArchive(t, "coroutines", false) }

func TestDetachedCoroutineCanStillBind(t *testing.T) {
	const source = `
		declare X
		local C = {Coroutine.new proc {$} {Coroutine.detach} X = 1 end} in
		   thread {Delay 3600000} {Coroutine.call C} end
		end
		{Wait X}`
	oztest.Setting{Workers: 1, Until: func(s *tracer.Snapshot) bool {
		if hangs := s.Hangs(); len(hangs) > 0 {
			t.Error(hangs[0].Finding.Message)
		}
		return t.Failed() || s.Counts[tracer.Waiting] == 2
	}}.Run(t, source)
}

func TestUnreachableCoroutinesAreFreed(t *testing.T) {
	// Each one refers to itself from its own stack.
	const source = `
		for _ in 1..100000 do
		   C = {Coroutine.new proc {$} {Coroutine.detach} {Show C} end}
		in skip end
		{Show done}`
	oztest.Setting{Workers: 1, MaxHeap: smallHeap}.Run(t, source).Expect(t, "done\n")
}

func TestDetachedStacksCountTowardsTheLimit(t *testing.T) {
	const source = `
		declare
		fun {Deep N} if N == 0 then {Coroutine.detach} 0 else 1 + {Deep N-1} end end
		All = {Map {List.number 1 500 1} fun {$ _} {Coroutine.new proc {$} _ = {Deep 2000} end} end}
		{ForAll All Coroutine.call}`
	if report := (oztest.Setting{Workers: 1, MaxHeap: smallHeap}).Run(t, source).Report(); !strings.Contains(report, "needs more than 3 MB") {
		t.Errorf("the report is %q", report)
	}
}

func TestOldCoroutinesKeepYoungValues(t *testing.T) {
	const source = `
		declare
		fun {Keeper Kept} {Keeper {List.number 1 50 1}#{Coroutine.yield {Length Kept.1}}} end
		All = {Map {List.number 1 20 1} fun {$ _} {Coroutine.create fun {$ _} {Keeper nil#unit} end} end}
		{System.gcDo} {System.gcDo}
		{Show for _ in 1..5 sum:Add do
		   for C in All do {Add {Coroutine.activate C unit}} end
		   _ = {List.number 1 400000 1}
		end}`
	oztest.Setting{Workers: 1}.Run(t, source).Expect(t, "4000\n")
}

func TestCoroutineOrdersItsThreads(t *testing.T) {
	// Only the coroutine orders the two writes.
	const source = `
		declare
		Cell = {NewCell 0}
		C = {Coroutine.create fun {$ _} Cell := 1 {Coroutine.detach} Cell := 2 unit end}
		proc {Take} try {Coroutine.call C} catch _ then {Delay 1} {Take} end end
		A = thread {Take} unit end
		B = thread {Take} unit end
		{Wait A} {Wait B} {Show @Cell}`
	for _, setting := range oztest.Settings() {
		setting.Hazards = true
		setting.Run(t, source).Expect(t, "2\n")
	}
}

func coroutineProgram(t *testing.T, source string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "main.oz")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestExploreSharedCoroutine(t *testing.T) {
	const counter = `
		declare
		fun {Count N} _ = {Coroutine.yield N} {Count N+1} end
		C = {Coroutine.create fun {$ _} {Count 1} end}
		L = {NewLock}
		fun {Next} %s end
		A = thread {Next} end
		B = thread {Next} end
		in {Wait A} {Wait B} {Show A#B}`
	explore := func(next string) runtime.Exploration {
		found, err := runtime.Explore(t.Context(), coroutineProgram(t, fmt.Sprintf(counter, next)), runtime.ExploreOptions{Runs: 2000, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		return found
	}
	if found := explore("{Coroutine.activate C unit}"); found.Failure == nil || !strings.Contains(found.Failure.Finding.Message, "is not detached") {
		t.Errorf("without a lock: %+v", found)
	}
	if found := explore("lock L then {Coroutine.activate C unit} end"); found.Failure != nil || !found.Exhaustive || found.Outputs != 2 {
		t.Errorf("with a lock: %+v", found)
	}
}

// Going back past two coroutines frees both in one step, which another thread can come before or after.
func TestExploreGoingBackPastCoroutines(t *testing.T) {
	const source = `
		declare
		A = {Coroutine.create fun {$ _} {Coroutine.activate B unit} end}
		B = {Coroutine.create fun {$ _} {Coroutine.activate C unit} end}
		C = {Coroutine.create fun {$ _} Entered = unit {Coroutine.activate A unit} end}
		Entered
		Seen = thread {Wait Entered} {Coroutine.state B} end
		_ = {Coroutine.activate A unit}
		{Wait Seen} {Show Seen}`
	found, err := runtime.Explore(t.Context(), coroutineProgram(t, source), runtime.ExploreOptions{Runs: 2000, Workers: 1})
	if err != nil || found.Failure != nil || found.Outputs != 2 {
		t.Errorf("%+v, %v", found, err)
	}
}

func TestReplayCoroutines(t *testing.T) {
	const race = `
		declare
		fun {Count N} if N == 30 then raise spent end else _ = {Coroutine.yield N} {Count N+1} end end
		C = {Coroutine.create fun {$ _} {Count 1} end}
		fun {Next} try {Coroutine.activate C unit} catch error(coroutine(Why _) ...) then Why [] spent then spent end end
		Shares = for _ in 1..3 collect:Share do {Share thread for _ in 1..40 collect:Take do {Take {Next}} end end} end
		{ForAll Shares Wait} {Show {Map Shares fun {$ S} {Length S} = _ S end}}`
	output := func(start func(runtime.Options) (*runtime.Machine, error), options runtime.Options) string {
		var text strings.Builder
		options.Stdout = &text
		m, err := start(options)
		if err != nil {
			t.Fatal(err)
		}
		if result, err := m.Wait(t.Context()); err != nil || result.Status != 0 {
			t.Fatalf("%+v, %v", result, err)
		}
		return text.String()
	}
	for _, path := range []string{coroutineProgram(t, race), filepath.Join("testdata", "library", "coroutine.oz")} {
		for _, options := range []runtime.Options{{Workers: 4}, {Seed: new(uint64(1))}, {Seed: new(uint64(2))}, {Seed: new(uint64(3))}} {
			var recording bytes.Buffer
			options.Record = &recording
			want := output(func(o runtime.Options) (*runtime.Machine, error) { return runtime.Load(path, o) }, options)
			file := coroutineProgram(t, recording.String())
			if got := output(func(o runtime.Options) (*runtime.Machine, error) { return runtime.Replay(file, o) }, runtime.Options{}); got != want {
				t.Errorf("the replay printed\n%s\nand not\n%s", got, want)
			}
		}
	}
}

// BenchmarkCoroutine times a switch beside a call of an empty procedure. Each round of a loop makes ten.
func BenchmarkCoroutine(b *testing.B) {
	const source = `
		declare
		proc {Nothing} skip end
		proc {Detacher} %s {Detacher} end
		proc {Yielder} %s {Yielder} end
		proc {Loop N P D Y} if N > 0 then %s {Loop N-10 P D Y} end end
		{Loop %d Nothing {Coroutine.new Detacher} {Coroutine.new Yielder}}`
	for _, c := range []struct{ name, round string }{
		{"procedure", strings.Repeat("{P} ", 10)},
		{"switch", strings.Repeat("{Coroutine.call D} ", 5)},
		{"switchWithValue", strings.Repeat("{Wait {Coroutine.activate Y N}} ", 5)},
	} {
		b.Run(c.name, func(b *testing.B) {
			text := fmt.Sprintf(source, strings.Repeat("{Coroutine.detach} ", 5), strings.Repeat("{Wait {Coroutine.yield 1}} ", 5), c.round, b.N)
			oztest.Setting{Workers: 2}.Run(b, text).Expect(b, "")
		})
	}
}
