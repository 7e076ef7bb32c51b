package live

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/finding"
)

func findingIn(source Source) finding.Finding {
	return finding.Finding{Kind: finding.Stuck, Places: []finding.Place{{File: source.Path, Line: 1, Source: "{Wait _}"}}}
}

func save(t *testing.T, source Source, findings ...finding.Finding) {
	t.Helper()
	if err := SaveFindings(Info{Args: []string{"secret"}, Sources: []Source{source}}, findings); err != nil {
		t.Fatal(err)
	}
}

func TestCacheIsKeyedByContent(t *testing.T) {
	t.Setenv(CacheDirVariable, t.TempDir())
	source := NewSource("a.oz", "{Wait _}\n")
	save(t, source, findingIn(source))
	last, found := LastFindings(NewSource("a.oz", "{Wait _}\r\n"))
	if !found || last.Info.Args != nil || !slices.Equal(last.Findings[0].Places, findingIn(source).Places) {
		t.Errorf("got %+v", last)
	}
	for _, other := range []Source{NewSource("a.oz", "skip"), NewSource("b.oz", "{Wait _}\n")} {
		if _, found := LastFindings(other); found {
			t.Errorf("%v has findings", other)
		}
	}
	save(t, source)
	if _, found := LastFindings(source); found {
		t.Error("a clean run left the findings")
	}
}

func TestCacheSeesThroughLinks(t *testing.T) {
	dir := t.TempDir()
	t.Setenv(CacheDirVariable, dir)
	ran, edited := NewSource(filepath.Join(dir, "a.oz"), ""), NewSource(filepath.Join(dir, "link.oz"), "")
	if os.WriteFile(ran.Path, nil, 0o600) != nil || os.Symlink(ran.Path, edited.Path) != nil {
		t.Skip("links cannot be made here")
	}
	save(t, ran, findingIn(ran))
	if last, found := LastFindings(edited); !found || last.Findings[0].Places[0].File != edited.Path {
		t.Errorf("got %+v", last)
	}
}

func TestDamagedAndNewerRecordsAreAbsent(t *testing.T) {
	t.Setenv(CacheDirVariable, t.TempDir())
	source := NewSource("a.oz", "")
	save(t, source, findingIn(source))
	dir, _ := FindingsDir()
	path := recordPath(dir, source.Path)
	good, _ := os.ReadFile(path)
	for _, text := range []string{"", string(good[:len(good)/2]), strings.Replace(string(good), `"version":1`, `"version":2`, 1)} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, found := LastFindings(source); found {
			t.Errorf("%q was read", text)
		}
	}
}

func TestCacheIsBounded(t *testing.T) {
	t.Setenv(CacheDirVariable, t.TempDir())
	source := NewSource("many.oz", "")
	save(t, source, slices.Repeat([]finding.Finding{findingIn(source)}, 4000)...)
	dir, _ := FindingsDir()
	last, _ := LastFindings(source)
	if stat, err := os.Stat(recordPath(dir, source.Path)); err != nil || stat.Size() > maxRecordSize || len(last.Findings) == 0 {
		t.Errorf("%d findings were kept: %v", len(last.Findings), err)
	}
	for i := range maxRecords + 5 {
		source = NewSource(fmt.Sprint(i, ".oz"), "")
		save(t, source, findingIn(source))
	}
	files, _ := os.ReadDir(dir)
	if _, found := LastFindings(source); len(files) != maxRecords || !found {
		t.Errorf("there are %d records, and the newest is kept: %v", len(files), found)
	}
}
