package runtime_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

func TestSpaceFindings(t *testing.T) { checkArchive(t, "spaces", true) }

func constraintExample(name string) string {
	return filepath.Join("..", "examples", "constraints", name+".oz")
}

func TestConstraintExamples(t *testing.T) {
	for name, want := range map[string]string{
		"money":  "[letters(d:7 e:5 m:1 n:6 o:0 r:8 s:9 y:2)]\n",
		"queens": "92\n[[1 5 8 6 3 7 2 4]]\n",
		"zebra":  "norwegian#water\njapanese#zebra\n",
	} {
		for _, setting := range []oztest.Setting{{Workers: 1}, {Workers: 4}, {Workers: 4, Stress: true}} {
			t.Run(name+"/"+setting.String(), func(t *testing.T) { setting.RunFile(t, constraintExample(name)).Expect(t, want) })
		}
	}
}

// Eight queens take enough steps for subtrees to be handed over.
func TestParallelSearchKeepsTheOrder(t *testing.T) {
	program := queensScript(t) + `Engine = {New Search.parallel init}
All = {SearchAll {Queens 8}}
{Show {Engine all({Queens 8} $)} == All}
{Show {Member {Engine one({Queens 8} $)}.1 All}}
{Show {Engine one({Queens 3} $)}}`
	for _, setting := range []oztest.Setting{{Workers: 1}, {Workers: 4}} {
		t.Run(setting.String(), func(t *testing.T) { setting.Run(t, program).Expect(t, "true\ntrue\nnil\n") })
	}
}

func queensScript(t testing.TB) string {
	t.Helper()
	example, err := os.ReadFile(constraintExample("queens"))
	if err != nil {
		t.Fatal(err)
	}
	script, _, _ := strings.Cut(string(example), "Solutions =")
	return script
}

// The threads of one space narrow the ends of a chain at once, on any worker, while others do the
// same at the top level. A missed change would leave a variable unbound, or a space stable too soon.
func TestNoNarrowingIsMissed(t *testing.T) {
	oztest.Setting{Workers: 4}.Run(t, `declare
proc {Spin N} if N > 0 then {Spin N-1} end end
proc {Chain Xs}
   Xs = {FD.list 8 0#50}
   for X in Xs  Y in Xs.2 do X + 1 =: Y end
   thread for I in 1..20 do Xs.1 >=: I {Spin 300} end end
   thread for I in 56..27;~1 do {List.last Xs} =<: I {Spin 200} end end
end
proc {Round}
   S = {Space.new Chain} Top = {Chain}
in
   ({Space.askVerbose S} == succeeded(entailed)) = true
   ({Space.merge S} == Top) = true
   {ForAll Top Wait} Top.1 = 20
end
for _ in 1..10 do {ForAll for _ in 1..10 collect:C do {C thread {Round} unit end} end Wait} end
{Show done}`).Expect(t, "done\n")
}

// Children see an outer variable's changes in any order against their own work.
func TestOuterChangesRaceWithSpaces(t *testing.T) {
	oztest.Setting{Workers: 4}.Run(t, `declare
proc {Spin N} if N > 0 then {Spin N-1} end end
fun {Round K}
   X = {FD.int 0#20} Y
   Spaces = {Map {List.number 0 20 1} fun {$ I}
      {Space.new proc {$ R} {Spin I*K} cond X = I then R = Y.1 else fail end end}
   end}
in
   thread for I in 0..9 do X \=: I {Spin 500} end X = 15 end
   thread {Spin 100*K} Y = f(K) end
   case {Filter Spaces fun {$ S} {Space.ask S} == succeeded end} of [S] then {Space.merge S} end
end
{Show {FoldL {Map {List.number 1 100 1} fun {$ K} thread {Round K} end end} Number.'+' 0}}`).Expect(t, "5050\n")
}

func TestDroppedSpacesAreCollected(t *testing.T) {
	oztest.Setting{Workers: 1, MaxHeap: 8 << 20}.Run(t, `declare Outer
for _ in 1..30000 do
   [_] = {Search.one.depthS fun {$} L in L = Outer thread {Wait _} end choice 1 [] 2 end end 1 _}
   {Wait {Space.askVerbose {Space.new proc {$ _} Outer = 1 fail end}}}
end
{Show {IsDet Outer}}`).Expect(t, "false\n")
}

// Two inequalities that narrow each other by one at a time must let the collector in.
func TestLongPropagationGoesOnInAThread(t *testing.T) {
	oztest.Setting{Workers: 1, MaxHeap: 8 << 20}.Run(t, `{Show {SearchAll proc {$ R} X Y in [X Y] ::: 0#600000 X <: Y Y <: X end}}`).Expect(t, "nil\n")
}

func TestEndlessNestingIsALimit(t *testing.T) {
	outcome := oztest.Setting{Workers: 1}.Run(t, "declare proc {Deeper} not {Deeper} end end {Deeper}")
	if outcome.Status != 4 || outcome.Findings[0].Kind != finding.Limit || !strings.Contains(outcome.Report(), "nested more than") {
		t.Errorf("status %d\n%s", outcome.Status, outcome.Report())
	}
}

func TestReplaySpaces(t *testing.T) {
	paths := []string{constraintExample("money"), constraintExample("zebra")}
	for _, name := range []string{"combinators", "domains", "outer_variables", "search", "state"} {
		paths = append(paths, filepath.Join("testdata", "spaces", name+".oz"))
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			for _, options := range []runtime.Options{{Workers: 4}, {Seed: new(uint64(1))}, {Seed: new(uint64(2))}} {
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

func TestExploreFindsARaceInsideASpace(t *testing.T) {
	for wanted, fails := range map[string]bool{"[1]": true, "[2]": true, "[3]": false} {
		source := `declare fun {Script} C = {NewCell 0} fun {Bump} C := @C + 1 unit end A = thread {Bump} end B = thread {Bump} end
			in {Wait A} {Wait B} choice @C [] fail end end
			if {SearchAll Script} == ` + wanted + " then raise found end end"
		report, err := runtime.Explore(t.Context(), inTempFile(t, "race.oz", []byte(source)), runtime.ExploreOptions{Runs: 500, Workers: 1})
		if err != nil || (report.Failure != nil) != fails {
			t.Errorf("%s: %+v, %v", wanted, report.Failure, err)
		}
	}
}

func BenchmarkParallelQueens(b *testing.B) {
	benchmarkOnWorkers(b, fmt.Sprint(queensScript(b), "{Show {Length {{New Search.parallel init} all({Queens 10} $)}}}"), "724\n")
}
