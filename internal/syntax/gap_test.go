package syntax_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
)

const unevenlyIndented = `functor
define
   fun {Tidy X}
      if X then 1 else 2 end
   end
proc {Flat X}
if X then
{Show X}
end
end
   proc {Ragged X}
      case X of a then skip
         end
      {Show "a string"}
   local Y in
{Show Y}
 end
   end
   class Tin
      meth open skip end
      meth shut(X)
         if X then skip elsecase X of a then skip [] b then skip end
      end
   meth poem
      {Show 'two
lines'}
   end
   end
end
`

// outsideGaps lists the nodes of a tree, but for those within a gap.
func outsideGaps(u *syntax.Unit, gaps []syntax.Gap) (nodes []string) {
	for _, piece := range u.Pieces {
		syntax.Walk(piece, func(n syntax.Node) bool {
			at := n.Where()
			nodes = append(nodes, fmt.Sprintf("%T %d-%d", n, at.Start, at.End))
			return !slices.ContainsFunc(gaps, func(g syntax.Gap) bool { return g.Start == at.Start && g.End == at.End })
		})
	}
	return nodes
}

func TestAnAbridgedTreeEqualsTheWholeOutsideItsGaps(t *testing.T) {
	surveyed := syntax.Gaps(syntax.Parse(&syntax.File{Text: unevenlyIndented}, syntax.Options{}), func(syntax.Node) bool { return true })
	fragments := strings.Split(`end|if X then|proc {P}|local|class C|meth m|declare|{|}|(|]|%|/*|"|'|.|else|X`, "|")
	const trials = 3000
	abridged := 0
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 0))
		text, gaps := unevenlyIndented, surveyed
		for range 1 + random.IntN(2) {
			at := int32(random.IntN(len(text)))
			typed := " " + fragments[random.IntN(len(fragments))] + []string{" ", "\n"}[random.IntN(2)]
			text = text[:at] + typed + text[at:]
			gaps = slices.DeleteFunc(slices.Clone(gaps), func(g syntax.Gap) bool { return g.OwnerStart <= at && at <= g.OwnerEnd })
			for i, g := range gaps {
				if g.OwnerStart > at {
					gaps[i] = g.Shifted(int32(len(typed)))
				}
			}
		}
		f := &syntax.File{Text: text}
		if u := syntax.ParseAbridged(f, gaps); u != nil {
			abridged++
			if got, want := outsideGaps(u, gaps), outsideGaps(syntax.Parse(f, syntax.Options{Whole: true}), gaps); !slices.Equal(got, want) {
				t.Fatalf("seed %d: the nodes are\n%v, want\n%v, in\n%s", seed, got, want, text)
			}
		}
	}
	if len(surveyed) != 4 || abridged < trials/2 {
		t.Errorf("there are %d gaps, and %d of %d texts were abridged", len(surveyed), abridged, trials)
	}
}
