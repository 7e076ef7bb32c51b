package runtime_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/recording"
)

// observed is all that a user sees of a run.
type observed struct {
	stdout, stderr string
	reported       string // the findings, as they arose
	findings       string // the findings of the result
	status         int
}

func findingsText(findings ...runtime.Finding) string {
	var text strings.Builder
	for _, f := range findings {
		_ = finding.WriteText(&text, f, false)
	}
	return text.String()
}

func observe(t testing.TB, start func(string, runtime.Options) (*runtime.Machine, error), path string, options runtime.Options) (observed, error) {
	t.Helper()
	var stdout, stderr, reported strings.Builder
	options.Stdout, options.Stderr = &stdout, &stderr
	options.OnFinding = func(f runtime.Finding) { reported.WriteString(findingsText(f)) }
	m, err := start(path, options)
	if err != nil {
		return observed{}, err
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // it only turns a hang into a failure
	defer cancel()
	result, err := m.Wait(ctx)
	if ctx.Err() != nil {
		t.Fatalf("%s did not end:\n%s", path, reported.String())
	}
	return observed{stdout.String(), stderr.String(), reported.String(), findingsText(result.Findings...), result.Status}, err
}

func record(t testing.TB, program string, options runtime.Options) (observed, []byte) {
	t.Helper()
	var file bytes.Buffer
	options.Record = &file
	run, err := observe(t, runtime.Load, program, options)
	if err != nil {
		t.Fatal(err)
	}
	return run, file.Bytes()
}

func saveAs(t testing.TB, path string, content []byte) string {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func replayBytes(t testing.TB, file []byte) (observed, error) {
	t.Helper()
	return observe(t, runtime.Replay, saveAs(t, filepath.Join(t.TempDir(), "recording"), file), runtime.Options{})
}

func expectReplay(t testing.TB, file []byte, want observed) {
	t.Helper()
	if got, err := replayBytes(t, file); err != nil || got != want {
		t.Fatalf("the replay gave %v and\n%+v\nbut the run gave\n%+v", err, got, want)
	}
}

func programsIn(t testing.TB, dir string) []string {
	t.Helper()
	programs, _ := filepath.Glob(filepath.Join(dir, "*.oz"))
	if len(programs) == 0 {
		t.Fatalf("there are no programs in %s", dir)
	}
	return programs
}

func nameOf(program string) string { return strings.TrimSuffix(filepath.Base(program), ".oz") }

func TestRacyProgramsReplayAsTheyRan(t *testing.T) {
	const several, patience = 3, 1000
	runs := 100
	if testing.Short() {
		runs = 5
	}
	input := strings.Repeat("abcdefghijklmnopqrstuvwxyz", 4)
	for _, program := range programsIn(t, "testdata/racy") {
		t.Run(nameOf(program), func(t *testing.T) {
			outcomes, n := map[observed]bool{}, 0
			// On a busy machine, workers seldom overlap, and it takes more runs to see a race.
			for ; n < runs || len(outcomes) < several && n < patience; n++ {
				run, file := record(t, program, runtime.Options{Workers: 4, Stdin: iotest.OneByteReader(strings.NewReader(input))})
				outcomes[run] = true
				expectReplay(t, file, run)
			}
			if t.Logf("%d outcomes in %d runs", len(outcomes), n); len(outcomes) < several {
				t.Error("the program does not race")
			}
		})
	}
}

func TestReplayNeedsNoSourceAndRepeatsNoEffect(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	saveAs(t, "input.txt", []byte("caf\xe9"))
	saveAs(t, "Greeting.oz", []byte("functor export text:Text define Text = hello end % caf\xe9"))
	saveAs(t, "main.oz", []byte(`functor import Application Greeting Open OS System define
		{System.showInfo Greeting.text#{Application.getArgs plain}.1#{{New Open.file init(name:'input.txt')} read(list:$ size:all)}}
		Out = {New Open.file init(name:'written.txt' flags:[write create])}
		{Out write(vs:written)} {Out close}
		{OS.mkDir made ['S_IRUSR' 'S_IWUSR' 'S_IXUSR']}
		{OS.unlink 'victim.txt'}
		{System.show {OS.system 'echo spoken && echo started > started.txt'}}
		{Application.exit 7}
	end`))
	saveAs(t, "victim.txt", nil)
	run, file := record(t, "main.oz", runtime.Options{Args: []string{"argument"}})
	if run.status != 7 || !strings.Contains(run.stdout, "helloargumentcaf") || !strings.Contains(run.stdout, "spoken") {
		t.Fatalf("the run gave %+v", run)
	}
	for _, name := range []string{"input.txt", "Greeting.oz", "main.oz", "written.txt", "made", "started.txt"} {
		if err := os.Remove(name); err != nil {
			t.Fatal(err)
		}
	}
	saveAs(t, "victim.txt", nil)
	expectReplay(t, file, run)
	expectOnly(t, dir, "victim.txt")
}

func expectOnly(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if err != nil || !slices.Equal(names, want) {
		t.Errorf("the folder holds %v (%v), want %v", names, err, want)
	}
}

// tampering is a recording taken apart, to be put together again with right checksums.
type tampering struct {
	*recording.Recording
	steps []recording.Step
}

func takeApart(t *testing.T, file []byte) *tampering {
	t.Helper()
	r, err := recording.Read(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	parts, cursor := &tampering{Recording: r}, r.Steps()
	for step, ok := cursor.Next(); ok; step, ok = cursor.Next() {
		parts.steps = append(parts.steps, step)
	}
	return parts
}

func (p *tampering) edit(old, replacement string) {
	for path, text := range p.Sources {
		if filepath.Base(path) == filepath.Base(p.Program) {
			p.Sources[path] = strings.Replace(text, old, replacement, 1)
		}
	}
}

func (p *tampering) assemble(t *testing.T) []byte {
	t.Helper()
	var file bytes.Buffer
	w := recording.NewWriter(&file, p.Header)
	for path, text := range p.Sources {
		w.Source(path, text)
	}
	for _, exchange := range p.Answers {
		w.Answer(exchange)
	}
	for _, s := range p.steps {
		w.Step(s.Thread, s.Kind, s.Line, s.Note)
	}
	if err := w.End(*p.End); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestTamperedRecordingDeparts(t *testing.T) {
	t.Chdir(t.TempDir())
	saveAs(t, "p.oz", []byte("declare C = {NewCell 0}\nDone = thread C := 1 unit end in {Wait Done}\nC := {OS.rand}\n{Show @C > 0}\n{Show last}\n"))
	run, file := record(t, "p.oz", runtime.Options{})
	expectReplay(t, takeApart(t, file).assemble(t), run)
	for name, c := range map[string]struct {
		tamper func(*tampering)
		want   string
	}{
		"other operation": {func(p *tampering) { p.edit("C := 1", "_ = @C") }, "p.oz:2 reads, but in the recording it writes at line 2"},
		"other line":      {func(p *tampering) { p.edit("{Show last}", "\n{Show last}") }, "p.oz:6"},
		"other output":    {func(p *tampering) { p.edit("last", "first") }, "p.oz:5"},
		"less code":       {func(p *tampering) { p.edit("{Show last}", "") }, "at line 5, but here it does not get that far"},
		"new exception":   {func(p *tampering) { p.edit("{Show last}", "{Show last} raise oops end") }, "p.oz:5"},
		"lost step":       {func(p *tampering) { p.steps = p.steps[:len(p.steps)-1] }, "after the end of the recording"},
		"unknown thread":  {func(p *tampering) { p.steps[0].Thread = 1 << 60 }, "at step 1"},
		"unknown kind":    {func(p *tampering) { p.steps[0].Kind = 255 }, "at step 1"},
		"lost answer":     {func(p *tampering) { p.Answers = nil }, "`rand`"},
	} {
		t.Run(name, func(t *testing.T) {
			parts := takeApart(t, file)
			c.tamper(parts)
			_, err := replayBytes(t, parts.assemble(t))
			if departure := (*runtime.Departure)(nil); !errors.As(err, &departure) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want a departure with %q", err, c.want)
			}
		})
	}
}

func TestRecordingCutShortReplaysAsFarAsItGoes(t *testing.T) {
	run, file := record(t, "testdata/racy/output.oz", runtime.Options{Workers: 4})
	got, err := replayBytes(t, file[:len(file)-1])
	if err != nil || got.stdout != run.stdout || !strings.Contains(got.reported, "the recording ends here") {
		t.Errorf("the replay gave %v and %+v", err, got)
	}
}

func TestVersion1StillReplays(t *testing.T) {
	want, err := os.ReadFile("testdata/recordings/version1.txt")
	if err != nil {
		t.Fatal(err)
	}
	got, err := observe(t, runtime.Replay, "testdata/recordings/version1.ozrec", runtime.Options{})
	if err != nil || got.status != 1 || got.stdout+got.reported != string(want) {
		t.Errorf("the replay gave %v and %+v", err, got)
	}
}

func TestFailedWriteLetsTheRunGoOn(t *testing.T) {
	from, to := io.Pipe()
	from.CloseWithError(errors.New("the disk is full"))
	run, err := observe(t, runtime.Load, "testdata/racy/lock.oz", runtime.Options{Record: to})
	if run.stdout == "" || !strings.Contains(fmt.Sprint(err), "the disk is full") {
		t.Errorf("the run gave %v and %+v", err, run)
	}
}
