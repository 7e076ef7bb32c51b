package runtime_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

// The programs in these archives mark every cause of every finding with `%! KIND`,
// and give words of the report after `%=`.

func TestRacy(t *testing.T)      { checkArchive(t, "races", true) }
func TestOrdered(t *testing.T)   { checkArchive(t, "ordered", true) }
func TestLockOrder(t *testing.T) { checkArchive(t, "lock_order", true) }
func TestStories(t *testing.T)   { checkArchive(t, "stories", false) }
func TestHangs(t *testing.T)     { checkArchive(t, "hangs", false) }

func checkArchive(t *testing.T, name string, hazards bool) {
	archive, err := txtar.ParseFile(filepath.Join("testdata", "diagnosis", name+".txtar"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			for _, setting := range oztest.Settings() {
				setting.Hazards = hazards
				if checkReport(t, string(file.Data), setting.Run(t, string(file.Data))); t.Failed() {
					t.Fatal("under", setting)
				}
			}
		})
	}
}

func checkReport(t *testing.T, source string, outcome oztest.Outcome) {
	t.Helper()
	marks, report := marksIn(source), outcome.Report()
	if missing := marks.missingFrom(outcome.Findings); len(missing) > 0 {
		t.Errorf("no finding names %v", missing)
	}
	for _, f := range outcome.Findings {
		for _, place := range f.Places {
			if !slices.Contains(marks, mark{f.Kind, place.Line}) {
				t.Errorf("line %d is blamed for a finding of the kind %s", place.Line, f.Kind)
			}
		}
	}
	for line := range strings.Lines(source) {
		if words, ok := strings.CutPrefix(strings.TrimSpace(line), "%= "); ok && !strings.Contains(report, words) {
			t.Errorf("the report does not say %q", words)
		}
	}
	if t.Failed() {
		t.Log(report)
	}
}

// TestHazardCases looks for hazards in whole programs: those that have one, and the healthy.
func TestHazardCases(t *testing.T) {
	for _, folder := range []string{"hazards", "healthy"} {
		paths, _ := filepath.Glob(filepath.Join("testdata", "cases", folder, "*.oz"))
		if len(paths) == 0 {
			t.Fatalf("there are no cases in %s", folder)
		}
		for _, path := range paths {
			t.Run(folder+"/"+filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				checkHazardCase(t, path)
			})
		}
	}
}

func checkHazardCase(t *testing.T, path string) {
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	marks := marksIn(string(source))
	var runs sync.WaitGroup
	for _, setting := range oztest.Settings() {
		setting.Hazards = true
		runs.Go(func() {
			t.Run(setting.String(), func(t *testing.T) {
				outcome := setting.RunFile(t, path)
				unmarked := slices.ContainsFunc(outcome.Findings, func(f finding.Finding) bool {
					return !slices.ContainsFunc(marks, func(m mark) bool { return m.kind == f.Kind })
				})
				if missing := marks.missingFrom(outcome.Findings); len(missing) > 0 || unmarked || outcome.Status != 0 {
					t.Errorf("status %d, and no finding names %v\n%s", outcome.Status, missing, outcome.Report())
				}
			})
		})
	}
	runs.Wait()
}
