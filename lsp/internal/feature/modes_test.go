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

func TestModesOfImportedProcedures(t *testing.T) {
	const text = "functor import Half export Wrap define proc {Wrap N Out} {Half.'of' N Out} end end"
	dir := t.TempDir()
	name, module := uri.File(filepath.Join(dir, "a.oz")), uri.File(filepath.Join(dir, "Half.oz"))
	snapshot := workspace.New(workspace.UTF8).Open(name, 1, text)
	// The importer stays the same while its module changes which argument it binds.
	for _, version := range []struct{ body, output string }{{"B = A div 2", "Out"}, {"A = B * 2", "N"}} {
		snapshot = snapshot.Open(module, 1, "functor export Of define proc {Of A B} "+version.body+" end end")
		d := feature.Open(snapshot, snapshot.File(name))
		if got := d.UnmarkedOutputs(0, int32(len(text))); len(got) != 1 || got[0].Text() != version.output {
			t.Errorf("with %s, unmarked outputs are %v", version.body, got)
		}
		for _, variable := range []string{"N", "Out"} {
			argument := int32(strings.LastIndex(text, variable))
			highlights := d.Highlights(argument)
			if last := highlights[len(highlights)-1]; last.Start != argument || last.Writes != (variable == version.output) {
				t.Errorf("with %s, the highlights of %s are %v", version.body, variable, highlights)
			}
		}
	}
}

func TestAReplySlotIsWritten(t *testing.T) {
	const text = "declare S P = {NewPort S} Arg = 1 Reply in thread for inc(A R) in S do R = A + 1 end end {Send P inc(Arg Reply)}"
	name := uri.File(filepath.Join(t.TempDir(), "a.oz"))
	snapshot := workspace.New(workspace.UTF8).Open(name, 1, text)
	d := feature.Open(snapshot, snapshot.File(name))
	for variable, want := range map[string]bool{"Arg": false, "Reply": true} {
		if got := d.Highlights(int32(strings.LastIndex(text, variable))); len(got) != 2 || got[1].Writes != want {
			t.Errorf("the highlights of %s are %v", variable, got)
		}
	}
}
