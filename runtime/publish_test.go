package runtime_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/tracer"
)

func writeSource(t *testing.T, path, text string) live.Source {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return live.NewSource(path, text)
}

func TestPublishedRun(t *testing.T) {
	livetest.Isolate(t)
	t.Chdir(t.TempDir())
	main := writeSource(t, "main.oz", "functor import Part define\n\\insert 'wait.oz'\n{Part.crash} end")
	inserted := writeSource(t, "wait.oz", "thread {Wait _} end")
	imported := writeSource(t, "Part.oz", "functor export Crash define proc {Crash} raise oops end end end")
	found := make(chan runtime.Finding, 2)
	m, err := runtime.Load("main.oz", runtime.Options{Publish: true, Args: []string{"x"}, OnFinding: func(f runtime.Finding) { found <- f }})
	if err != nil {
		t.Fatal(err)
	}
	<-found
	<-found
	runs, err := live.List()
	if err != nil || len(runs) != 1 || runs[0].Program != main.Path || len(runs[0].Sources) != 3 || runs[0].Args[0] != "x" {
		t.Fatalf("got %+v and %v", runs, err)
	}
	client, err := live.Dial(runs[0].PID)
	if err != nil {
		t.Fatal(err)
	}
	var info live.Info
	var snapshot tracer.Snapshot
	var findings []finding.Finding
	for method, reply := range map[string]any{live.MethodInfo: &info, live.MethodSnapshot: &snapshot, live.MethodFindings: &findings} {
		if err := client.Call(t.Context(), method, nil, reply); err != nil {
			t.Fatal(err)
		}
	}
	if at := snapshot.Hangs()[0].Finding.Places[0]; at.File != inserted.Path || at.Source != "thread {Wait _} end" || at.EndColumn != 16 {
		t.Errorf("the hang is at %#v", at)
	}
	if len(findings) != 2 || info.Sources[0] != main {
		t.Errorf("got %v and %v", findings, info)
	}
	if _, err := m.Wait(t.Context()); err != nil {
		t.Fatal(err)
	}
	<-client.Done()
	for source, kind := range map[live.Source]finding.Kind{inserted: finding.Stuck, imported: finding.Exception} {
		if last, _ := live.LastFindings(source); len(last.Findings) != 1 || last.Findings[0].Kind != kind {
			t.Errorf("the cache has %v for %s", last.Findings, source.Path)
		}
	}

	writeSource(t, "main.oz", "functor import Part define {Wait Part.crash} end")
	runPublished(t, "main.oz")
	_, stale := live.LastFindings(imported)
	if _, kept := live.LastFindings(inserted); stale || !kept {
		t.Errorf("after a clean run, the file it used has findings: %v, and the other: %v", stale, kept)
	}
}

func runPublished(t *testing.T, path string) runtime.Result {
	t.Helper()
	m, err := runtime.Load(path, runtime.Options{Publish: true})
	if err != nil {
		t.Fatal(err)
	}
	result, err := m.Wait(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRunGoesOnUnpublished(t *testing.T) {
	source := writeSource(t, filepath.Join(t.TempDir(), "main.oz"), "{Wait _}")
	t.Setenv(live.SocketDirVariable, source.Path)
	t.Setenv(live.CacheDirVariable, source.Path)
	if result := runPublished(t, source.Path); result.Status != 3 || len(result.Findings) != 1 {
		t.Errorf("got %+v", result)
	}
}

func TestFindingsOfEarlierTextAreNotCached(t *testing.T) {
	livetest.Isolate(t)
	m := runtime.New(runtime.Options{Publish: true})
	path := filepath.Join(t.TempDir(), "main.oz")
	var source live.Source
	for _, text := range []string{"raise oops end", "skip"} {
		source = writeSource(t, path, text)
		if _, err := m.Feed(t.Context(), runtime.Source{Path: path}); err != nil {
			t.Fatal(err)
		}
	}
	result, _ := m.Close()
	if last, found := live.LastFindings(source); found || len(result.Findings) != 1 {
		t.Errorf("the run found %v, and the cache has %v", result.Findings, last.Findings)
	}
}
