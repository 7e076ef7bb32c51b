package runtime_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
)

// In each program two threads race through one module. It ends with a failure unless First is a.
func racesToCoordinate() map[string]string {
	return map[string]string{
		"facts": `Db = {Facts.new}
			for X in [a b] do thread {Facts.assertz Db n(X)} end end
			{Facts.take Db n(First) _}`,
		"fact bound late": `Db = {Facts.new} X Y
			thread X = a end
			{Wait thread {Facts.assertz Db n(X)} unit end}
			{Facts.take Db n(Y) _}
			First = if {IsDet Y} then Y else b end`,
		"semaphore": `S = {Semaphore.new 1}
			for X in [a b] do thread {Semaphore.acquire S} if {Not {IsDet First}} then First = X end {Semaphore.release S} end end`,
		"mutex": `M = {Mutex.new}
			for X in [a b] do thread if {Mutex.tryAcquire M} then First = X end end end`,
		"condition": `M = {Mutex.new} C = {Condition.new M} Asleep = {Semaphore.new 0} Order P = {NewPort Order}
			for X in [a b] do
				thread {Mutex.acquire M} {Semaphore.release Asleep} {Condition.wait C} {Send P X} {Mutex.release M} end
			end
			{Semaphore.acquire Asleep} {Semaphore.acquire Asleep}
			{Mutex.acquire M} {Condition.broadcast C} {Mutex.release M}
			First = Order.1`,
		"mailbox": `Me = {Thread.this}
			for X in [a b] do thread {Mailbox.send Me X} end end
			First = {Mailbox.consume}`,
		"terminated taker": `Db = {Facts.new} T
			thread T = {Thread.this} {Facts.take Db n _} end
			{Facts.assertz Db n} {Thread.terminate T} {Thread.join T}
			First = if {Facts.takeNow Db n} then a else b end`,
	}
}

func inTempFile(t testing.TB, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// outputOf runs a program or a recording to its end, and returns what it printed and found.
func outputOf(t testing.TB, start func(string, runtime.Options) (*runtime.Machine, error), path string, options runtime.Options) string {
	t.Helper()
	var output strings.Builder
	options.Stdout = &output
	m, err := start(path, options)
	if err != nil {
		t.Fatal(err)
	}
	result, err := m.Wait(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range result.Findings {
		output.WriteString(f.Message + "\n")
	}
	return output.String()
}

func TestExploreCoordination(t *testing.T) {
	for name, race := range racesToCoordinate() {
		for _, wanted := range []string{"a", "b"} {
			t.Run(name+"/"+wanted, func(t *testing.T) {
				source := "declare First " + race + "\nif First == " + wanted + " then raise found end end"
				report, err := runtime.Explore(t.Context(), inTempFile(t, "race.oz", []byte(source)), runtime.ExploreOptions{Runs: 2000, Workers: 1})
				if err != nil || report.Failure == nil {
					t.Fatalf("no schedule of %d gives %s: %v", report.Runs, wanted, err)
				}
				replayed := outputOf(t, runtime.Replay, inTempFile(t, "race.ozrec", report.Failure.Recording), runtime.Options{})
				if !strings.Contains(replayed, "found") {
					t.Errorf("the replay gives %q", replayed)
				}
			})
		}
	}
}

func TestReplayCoordination(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join("testdata", "coordination", "*.oz"))
	for name, race := range racesToCoordinate() {
		paths = append(paths, inTempFile(t, name+".oz", []byte("declare First "+race+"\n{Wait First} {Show First}")))
	}
	paths = append(paths, coordinationExample("philosophers_no_room"), coordinationExample("temperature"), coordinationExample("fibonacci"),
		inTempFile(t, "stress.oz", []byte("declare Each = 300"+factsUnderStress+"{Show All}")))
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			for _, options := range []runtime.Options{{Workers: 4}, {Seed: new(uint64(1))}, {Seed: new(uint64(2))}, {Seed: new(uint64(3))}} {
				var recording bytes.Buffer
				options.Record = &recording
				want := outputOf(t, runtime.Load, path, options)
				if got := outputOf(t, runtime.Replay, inTempFile(t, "run.ozrec", recording.Bytes()), runtime.Options{}); got != want {
					t.Fatalf("the run gives\n%s\nbut its replay gives\n%s", want, got)
				}
			}
		})
	}
}
