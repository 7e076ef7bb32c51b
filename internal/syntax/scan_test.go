package syntax

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestPlainScanningEqualsSingleSteps(t *testing.T) {
	fragments := append(strings.Fields(`( ) { } [ ] | # , $ @ + - * / ? . : = ~ 1 _ X a end of é É ' " % & \`),
		" ", "  ", "\t", "\n", "\r", "\u00a0", "\n\\ifdef A\n", "\n\\endif\n")
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 0))
		var text strings.Builder
		for range random.IntN(30) {
			text.WriteString(fragments[random.IntN(len(fragments))])
		}
		f := &File{Text: text.String()}
		stepped := &scanner{source: source{files: []*File{f}}, cursor: cursor{input: f.Text, pending: startsLine}}
		for stepped.pos < len(f.Text) {
			stepped.step()
		}
		if got := scan(f, Options{}, false, nil).tokens; !slices.Equal(got[:len(got)-1], stepped.tokens) {
			t.Fatalf("%q has the tokens %v, want %v", f.Text, got, stepped.tokens)
		}
	}
}
