package feature_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

func TestInferredModes(t *testing.T) {
	const text = "declare proc {Halve N Half} Half = N div 2 end Out in {Halve 8 Out} {Wait Out}"
	name := uri.File(filepath.Join(t.TempDir(), "a.oz"))
	snapshot := workspace.New(workspace.UTF8).Open(name, 1, text)
	d := feature.Open(snapshot, snapshot.File(name))
	offset := func(part string) int32 { return int32(strings.Index(text, part)) }
	end := int32(len(text))
	argument, read := offset("Out} {Wait"), end-int32(len("Out}"))

	if got := d.UnmarkedOutputs(0, end); len(got) != 1 || got[0].Start != offset("Half}") {
		t.Errorf("unmarked outputs are %v", got)
	}
	if got := d.Bindings(read); len(got) != 1 || got[0].Text() != "{Halve 8 Out}" {
		t.Errorf("bindings are %v", got)
	}
	writes := map[int32]bool{}
	for _, r := range d.Highlights(read) {
		writes[r.Start] = r.Writes
	}
	if !writes[argument] || writes[read] {
		t.Errorf("writes are %v", writes)
	}
	var outputs []int32
	for _, token := range d.Tokens(0, end) {
		if token.Meaning != nil && token.Meaning.Output {
			outputs = append(outputs, token.Start)
		}
	}
	if want := []int32{offset("Half}"), offset("Half ="), argument}; !slices.Equal(outputs, want) {
		t.Errorf("outputs are at %v, want %v", outputs, want)
	}
}
