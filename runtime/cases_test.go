package runtime_test

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/oztest"
	"github.com/oztools/oztools/tracer"
)

// TestCases runs every program under testdata that says what it should do: by a
// NAME.out beside it, or in a folder named hangs, by `%! KIND` on the lines to blame.
func TestCases(t *testing.T) {
	// Programs write files beside themselves.
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	cases := findCases(t, os.DirFS(root))
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	for _, c := range cases {
		t.Run(strings.TrimSuffix(c.path, ".oz"), func(t *testing.T) {
			t.Chdir(filepath.Join(root, path.Dir(c.path)))
			// The runs of a case overlap, so that their delays do, unless they could share files.
			var runs sync.WaitGroup
			for _, setting := range oztest.Settings() {
				runs.Go(func() { t.Run(setting.String(), func(t *testing.T) { c.check(t, setting, path.Base(c.path)) }) })
				if c.usesFiles {
					runs.Wait()
				}
			}
			runs.Wait()
		})
	}
}

type testCase struct {
	path      string
	usesFiles bool
	check     func(t *testing.T, setting oztest.Setting, file string)
}

func findCases(t *testing.T, files fs.FS) (cases []testCase) {
	t.Helper()
	fileModules := regexp.MustCompile(`\b(Open|OS|Pickle)\b`)
	err := fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		stem, isProgram := strings.CutSuffix(name, ".oz")
		if err != nil || !isProgram {
			return err
		}
		source, err := fs.ReadFile(files, name)
		usesFiles := fileModules.Match(source)
		if want, err := fs.ReadFile(files, stem+".out"); err == nil {
			cases = append(cases, testCase{name, usesFiles, func(t *testing.T, setting oztest.Setting, file string) {
				setting.RunFile(t, file).Expect(t, string(want))
			}})
		} else if marks := marksIn(string(source)); len(marks) > 0 && slices.Contains(strings.Split(name, "/"), "hangs") {
			cases = append(cases, testCase{name, usesFiles, marks.check})
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return cases
}

// mark is a line that a finding of some kind must give as a cause.
type mark struct {
	kind finding.Kind
	line int
}

type marks []mark

func marksIn(source string) (all marks) {
	pattern := regexp.MustCompile(`%! ([a-z-]+)`)
	for i, line := range strings.Split(source, "\n") {
		if m := pattern.FindStringSubmatch(line); m != nil {
			all = append(all, mark{finding.Kind(m[1]), i + 1})
		}
	}
	return all
}

func (all marks) missingFrom(findings []finding.Finding) marks {
	return slices.DeleteFunc(slices.Clone(all), func(m mark) bool {
		return slices.ContainsFunc(findings, func(f finding.Finding) bool {
			return f.Kind == m.kind && slices.ContainsFunc(f.Places, func(p finding.Place) bool { return p.Line == m.line })
		})
	})
}

func (all marks) shownBy(s *tracer.Snapshot) bool {
	var findings []finding.Finding
	for _, hang := range s.Hangs() {
		findings = append(findings, hang.Finding)
	}
	return len(all.missingFrom(findings)) == 0
}

func (all marks) check(t *testing.T, setting oztest.Setting, file string) {
	// In a partial hang, the rest of the program runs for ever.
	endless := strings.HasPrefix(file, "partial_")
	if endless {
		setting.Until = all.shownBy
	}
	outcome := setting.RunFile(t, file)
	if missing := all.missingFrom(outcome.Findings); len(missing) > 0 {
		t.Errorf("no finding names %v", missing)
	}
	for _, f := range outcome.Findings {
		marked := slices.ContainsFunc(all, func(m mark) bool { return m.kind == f.Kind })
		if interruption := endless && f.Kind == finding.Limit; !marked && !interruption && f.Severity != finding.Hint {
			t.Errorf("a finding of the kind %s is not expected", f.Kind)
		}
	}
	statuses := map[finding.Kind]int{finding.Exception: 1, finding.Deadlock: 3, finding.Stuck: 3}
	if !endless && !slices.ContainsFunc(all, func(m mark) bool { return statuses[m.kind] == outcome.Status }) {
		t.Errorf("status %d", outcome.Status)
	}
	if t.Failed() {
		t.Log(outcome.Report())
	}
}
