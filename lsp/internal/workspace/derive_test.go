package workspace_test

import (
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"testing"

	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// versions holds the texts that each file goes through. What is found in one depends on all after it.
var versions = []struct {
	name  string
	texts []string
}{
	{"Main.oz", []string{
		"functor import Middle define {Wait {Middle.ask}} end",
		"functor import Middle Leaf define {Leaf.give _} {Middle.ask _} end",
		"functor import Middle define {Wait {Middle.ask 1}} end",
	}},
	{"Middle.oz", []string{
		"functor import Leaf export Ask define proc {Ask R} {Leaf.give R} end end",
		"functor import Leaf Main export Ask define fun {Ask} {Leaf.give} + Main.size end end",
		"functor export Other define Other = 1 end",
	}},
	{"Leaf.oz", []string{
		"functor export Give define\n\\insert 'part.oz'\nend",
		"functor export Give define proc {Give R} R = 1 end end",
		"functor export Give define proc {Give R",
	}},
	{"part.oz", []string{"proc {Give R} skip end", "proc {Give R} R = 2 end", "proc {Give} skip end"}},
}

func findingsOf(s *workspace.Snapshot, file uri.URI) (findings []finding.Finding) {
	if f := s.File(file); f != nil {
		for _, p := range s.Problems(f) {
			findings = append(findings, p.Finding)
		}
	}
	return findings
}

func TestRememberedProblemsEqualFreshOnes(t *testing.T) {
	dir, kinds := t.TempDir(), map[finding.Kind]bool{}
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		history := []*workspace.Snapshot{workspace.New(workspace.UTF8)}
		for step := range 40 {
			changed := versions[random.IntN(len(versions))]
			name, latest := uri.File(filepath.Join(dir, changed.name)), history[len(history)-1]
			if random.IntN(8) == 0 {
				history = append(history, latest.Close(name))
			} else {
				history = append(history, latest.Open(name, 1, changed.texts[random.IntN(len(changed.texts))]))
			}

			// A slow request may still be reading an older snapshot.
			asked, fresh := history[len(history)-1-random.IntN(2)], workspace.New(workspace.UTF8)
			for _, f := range asked.Files() {
				fresh = fresh.Open(f.URI, 1, f.Source.Text)
			}
			file := uri.File(filepath.Join(dir, versions[random.IntN(len(versions))].name))
			got, want := findingsOf(asked, file), findingsOf(fresh, file)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, step %d: %s has %v, want %v", seed, step, file, got, want)
			}
			for _, f := range got {
				kinds[f.Kind] = true
			}
		}
	}
	if !kinds[finding.NeverBound] || !kinds[finding.Arity] || !kinds[finding.Undefined] {
		t.Errorf("the edits gave only %v", kinds)
	}
}
