package runtime_test

import (
	"os"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime"
)

func explore(t testing.TB, program string, options runtime.ExploreOptions) runtime.Exploration {
	t.Helper()
	result, err := runtime.Explore(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestExploreFindsEachFailureAndItReplays(t *testing.T) {
	for _, program := range programsIn(t, "testdata/cases/schedules") {
		t.Run(nameOf(program), func(t *testing.T) {
			source, err := os.ReadFile(program)
			failure := explore(t, program, runtime.ExploreOptions{Runs: 200_000}).Failure
			if err != nil || failure == nil {
				t.Fatal("no failure was found: ", err)
			}
			found := findingsText(failure.Finding)
			if missing := marksIn(string(source)).missingFrom([]runtime.Finding{failure.Finding}); len(missing) > 0 || len(failure.Story) == 0 {
				t.Errorf("%v is not named, or %d steps told, for\n%s", missing, len(failure.Story), found)
			}
			got, err := replayBytes(t, failure.Recording)
			if err != nil || got.status != failure.Status || !strings.Contains(got.reported, found) || got.stdout != failure.Output {
				t.Errorf("the replay gave %v and %+v, want\n%s", err, got, found)
			}
		})
	}
}

func TestExploreIsSilentOnHealthyPrograms(t *testing.T) {
	runs := 500
	if testing.Short() {
		runs = 20
	}
	for _, program := range programsIn(t, "testdata/cases/healthy") {
		if result := explore(t, program, runtime.ExploreOptions{Runs: runs}); result.Failure != nil {
			t.Errorf("%s:\n%s", program, findingsText(result.Failure.Finding))
		}
	}
}

func TestExhaustiveSearchSeesEveryOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	const both = "proc {Both P Q} Done = thread {P} unit end in {Wait thread {Q} unit end} {Wait Done} end "
	for name, c := range map[string]struct {
		program string
		outputs int
	}{
		"dataflow":   {"X Y in thread X = Y + 1 end thread Y = 1 end {Wait X} {Show X}", 1},
		"output":     {"in for X in [a b c] do thread {Show X} end end", 6},
		"cell":       {"C = {NewCell 0} in {Both proc {$} C := @C + 1 end proc {$} C := @C + 2 end} {Show @C}", 3},
		"array":      {"A = {NewArray 0 0 0} in {Both proc {$} A.0 := A.0 + 1 end proc {$} A.0 := A.0 + 2 end} {Show A.0}", 3},
		"dictionary": {"D = {NewDictionary} in D.k := 0 {Both proc {$} D.k := D.k + 1 end proc {$} D.k := D.k + 2 end} {Show D.k}", 3},
		"lock":       {"C = {NewCell 1} L = {NewLock} in {Both proc {$} lock L then C := @C + 1 end end proc {$} lock L then C := @C * 3 end end} {Show @C}", 2},
		"port":       {"S P = {NewPort S} in {Both proc {$} {Send P a} {Send P b} end proc {$} {Send P c} end} {Show {List.take S 3}}", 3},
		"IsDet":      {"X in thread X = 1 end {Show {IsDet X}}", 2},
		"WaitOr":     {"X Y in thread X = 1 end thread Y = 1 end {Show {Record.waitOr X#Y}}", 2},
		"binds":      {"X in {Both proc {$} try X = 1 catch _ then skip end end proc {$} try X = 2 catch _ then skip end end} {Show X}", 2},
		"timers":     {"in thread {Delay 3600000} {Show late} end thread {Delay 1} {Show early} end", 1},
	} {
		result := explore(t, saveAs(t, "p.oz", []byte("declare "+both+c.program)), runtime.ExploreOptions{Runs: 100_000})
		if !result.Exhaustive || result.Failure != nil || result.Outputs != c.outputs {
			t.Errorf("%s: got %+v, want %d outputs", name, result, c.outputs)
		}
	}
}

func TestExploreCutsEndlessRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, body := range []string{"skip", "C := 1", "{Delay 10}", "{Show x}"} {
		saveAs(t, "p.oz", []byte("declare C = {NewCell 0} proc {Loop} "+body+" {Loop} end in {Loop}"))
		if result := explore(t, "p.oz", runtime.ExploreOptions{Runs: 4, Steps: 100}); result.Cut != 4 || result.Exhaustive || result.Failure != nil {
			t.Errorf("%s: got %+v", body, result)
		}
	}
}

func TestExploredRunsChangeNothing(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	saveAs(t, "kept.txt", []byte("real"))
	saveAs(t, "p.oz", []byte(`declare
		fun {Read} {{New Open.file init(name:'kept.txt')} read(list:$ size:all)} end
		in
		{Read} = "real"
		for Name in ['kept.txt' 'new.txt'] do
		   F = {New Open.file init(name:Name flags:[write create truncate])} in {F write(vs:changed)} {F close}
		end
		{Read} = "changed"
		{OS.unlink 'kept.txt'}
		{OS.mkDir made ['S_IRUSR']}
		try _ = {OS.system 'echo started > started.txt'} raise started end catch system(os(...) ...) then skip end`))
	if result := explore(t, "p.oz", runtime.ExploreOptions{Runs: 20}); result.Failure != nil {
		t.Error(findingsText(result.Failure.Finding))
	}
	expectOnly(t, dir, "kept.txt", "p.oz")
	if kept, _ := os.ReadFile("kept.txt"); string(kept) != "real" {
		t.Errorf("the file now holds %q", kept)
	}
}
