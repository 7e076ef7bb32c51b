package workspace_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

// positionAfter is the model: where the client would say that the end of a text is.
func positionAfter(text string, encoding workspace.Encoding) protocol.Position {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	last := lines[len(lines)-1]
	width := len(last)
	if encoding == workspace.UTF16 {
		width = len(utf16.Encode([]rune(last)))
	}
	return protocol.Position{Line: uint32(len(lines) - 1), Character: uint32(width)}
}

// boundaries returns the offsets that a position can name.
func boundaries(text string) (offsets []int) {
	for i := range text + "." {
		if i == 0 || !strings.HasPrefix(text[i-1:], "\r\n") {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

func TestIncrementalSyncEqualsTheFullText(t *testing.T) {
	const u, mark = "untitled:1", "\uFEFF"
	pieces := []string{"a", " X", "é", "€", "😀", "\n", "\r\n", "\r", "\t", mark}
	for seed := range uint64(200) {
		random, encoding := rand.New(rand.NewPCG(seed, 0)), workspace.Encoding(seed%2)
		s, text := workspace.New(encoding).Open(u, 0, ""), ""
		for version := range int32(30) {
			var changes []protocol.TextDocumentContentChangeEvent
			for range 1 + random.IntN(3) {
				var typed string
				for range random.IntN(8) {
					typed += pieces[random.IntN(len(pieces))]
				}
				if random.IntN(30) == 0 {
					changes, text = append(changes, &protocol.TextDocumentContentChangeWholeDocument{Text: typed}), typed
					continue
				}
				offsets := boundaries(text)
				first := random.IntN(len(offsets))
				start, end := offsets[first], offsets[min(first+random.IntN(4), len(offsets)-1)]
				changes = append(changes, &protocol.TextDocumentContentChangePartial{
					Range: protocol.Range{Start: positionAfter(text[:start], encoding), End: positionAfter(text[:end], encoding)}, Text: typed,
				})
				text = text[:start] + typed + text[end:]
			}
			var err error
			if s, err = s.Edit(u, version, changes); err != nil {
				t.Fatal(err)
			}
			if got := s.File(u).Source.Text; got != strings.TrimPrefix(text, mark) {
				t.Fatalf("seed %d: the text is %q, want %q", seed, got, text)
			}
		}
		f := s.File(u)
		skipped := len(text) - len(f.Source.Text)
		for _, offset := range slices.DeleteFunc(boundaries(text), func(offset int) bool { return offset < skipped }) {
			want := positionAfter(text[:offset], encoding)
			if got := f.Mapper.Position(int32(offset - skipped)); got != want || int(f.Mapper.Offset(want)) != offset-skipped {
				t.Fatalf("seed %d: offset %d of %q is at %v, want %v, which is at %d", seed, offset, text, got, want, f.Mapper.Offset(want))
			}
		}
	}
}

func TestAnEditKeepsOtherAnalysesAndOldSnapshots(t *testing.T) {
	old := workspace.New(workspace.UTF16).
		Open("file:///w/main.oz", 1, "declare\n\\insert part\n").Open("file:///w/part.oz", 1, "X = 1").Open("file:///w/other.oz", 1, "skip")
	main, other := old.File("file:///w/main.oz"), old.File("file:///w/other.oz")
	mainUnit, otherUnit := old.Unit(main), old.Unit(other)

	edited := old.Open("file:///w/part.oz", 2, "X = 2")
	if edited.Unit(other) != otherUnit {
		t.Error("an unrelated file was parsed again")
	}
	if got := edited.Unit(main).Tree.Inserted[0].Text; got != "X = 2" {
		t.Errorf("the includer has %q", got)
	}
	if old.Unit(old.File("file:///w/part.oz")) != mainUnit {
		t.Error("the old snapshot changed")
	}
}
