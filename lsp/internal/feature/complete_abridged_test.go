package feature_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

func completionSamples(t *testing.T) (texts []string) {
	t.Helper()
	archives, _ := filepath.Glob("../../testdata/features/*.txtar")
	for _, path := range archives {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			texts = append(texts, regexp.MustCompile(" ?%@ .*").ReplaceAllString(string(f.Data), ""))
		}
	}
	programs, _ := filepath.Glob("../../../internal/check/testdata/dataflow/*/*.oz")
	for _, path := range append(programs, "testdata/telling_bodies.oz") {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	return texts
}

// typeSomewhere returns a text after a short burst of typing, and the cursor.
func typeSomewhere(random *rand.Rand, text string) (string, int) {
	names := regexp.MustCompile(`\b[A-Z]\w*`).FindAllString(text+" X", -1)
	name := pick(random, names)
	typed := pick(random, []string{
		"", name[:1], name + ".", "{" + name + " ", "{" + name + "}.", "{" + name + " s", name + ", ", "@", "{self ", "{List.ma", "e",
		"if true then ", "local X in ", "end ", "proc {P ", "% ", "/* ", `"`, "'", ".", "(", "} ", "declare ", name + " = r(a:1) " + name + ".",
	})
	start := random.IntN(len(text) + 1)
	if random.IntN(3) > 0 {
		start = strings.LastIndex(text[:start], "\n") + 1
	}
	end := min(len(text), start+random.IntN(3)/2*random.IntN(20))
	return strings.ToValidUTF8(text[:start]+typed+pick(random, []string{"", " ", "\n"})+text[end:], "?"), start + len(typed)
}

func TestAbridgedCompletionEqualsTheWholeOne(t *testing.T) {
	name, samples := uri.File(filepath.Join(t.TempDir(), "a.oz")), completionSamples(t)
	const trials = 2000
	abridged := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 0))
		original := pick(random, []string{pick(random, samples), samples[len(samples)-1]})
		snapshot := workspace.New(workspace.UTF8).Open(name, 1, original)
		feature.PrepareCompletion(snapshot, snapshot.File(name))

		text, cursor := typeSomewhere(random, original)
		switch random.IntN(6) {
		case 0:
			text, cursor = typeSomewhere(random, text)
		case 1:
			text = damage(random, text)
		}
		snapshot = snapshot.Open(name, 2, text)
		f := snapshot.File(name)
		offset := f.Mapper.Offset(f.Mapper.Position(int32(cursor)))
		if u, _ := snapshot.Abridged(f, offset); u != nil {
			abridged++
		}
		got := feature.Complete(snapshot, f, offset)
		if want := feature.Open(snapshot, f).Complete(offset); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: %d candidates, want %d, in\n%s‸%s", seed, len(got.Candidates), len(want.Candidates), text[:offset], text[offset:])
		}
	}
	if abridged < trials/2 {
		t.Errorf("only %d of %d completions had an abridged unit", abridged, trials)
	}
}

func TestWhatBodiesTellSurvivesAbridging(t *testing.T) {
	name, samples := uri.File(filepath.Join(t.TempDir(), "a.oz")), completionSamples(t)
	original := samples[len(samples)-1]
	surveyed := workspace.New(workspace.UTF8).Open(name, 1, original)
	feature.PrepareCompletion(surveyed, surveyed.File(name))
	for typed, want := range map[string]string{"Settings.wi": "width", "Origin.le": "left", "Order.ad": "address", "Lib.getE": "getEnv", "{Order spi": "spin"} {
		snapshot := surveyed.Open(name, 2, original+typed)
		got := feature.Complete(snapshot, snapshot.File(name), int32(len(original+typed))).Candidates
		if len(got) == 0 || got[0].Label != want {
			t.Errorf("after %s, the candidates are %v", typed, got)
		}
	}
}
