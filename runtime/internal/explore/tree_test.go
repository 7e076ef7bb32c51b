package explore

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/runtime/internal/run"
)

// everyOrder tries every sequence of choices, with no reduction.
type everyOrder struct {
	taken, widths []int
	depth         int
}

func (e *everyOrder) choose(moves []move, _ int) int {
	if e.depth++; e.depth > len(e.taken) {
		e.taken, e.widths = append(e.taken, 0), append(e.widths, len(moves))
	}
	return e.taken[e.depth-1]
}

func (e *everyOrder) next() bool {
	for e.depth = 0; len(e.taken) > 0; e.taken, e.widths = e.taken[:len(e.taken)-1], e.widths[:len(e.widths)-1] {
		last := len(e.taken) - 1
		if e.taken[last]++; e.taken[last] < e.widths[last] {
			return true
		}
	}
	return false
}

// randomProgram has three threads that share two cells, a dictionary, a lock, a port and a variable.
func randomProgram(random *rand.Rand) string {
	var text strings.Builder
	text.WriteString("declare A={NewCell 0} B={NewCell 0} D={NewDictionary} L={NewLock} S P={NewPort S} X\n")
	for thread := range 3 {
		fmt.Fprintf(&text, "R%d = thread [", thread)
		for step := range 2 {
			n := 10*thread + step + 1
			phrases := []string{
				"@A", "@B", fmt.Sprintf("(A := %d)", n), fmt.Sprintf("(B := %d)", n), "{CondSelect D k 0}", "{Dictionary.isEmpty D}",
				fmt.Sprintf("({Dictionary.put D k %d} 0)", n), fmt.Sprintf("({Send P %d} 0)", n), fmt.Sprintf("lock L then A := %d end", n),
				fmt.Sprintf("if @A == 0 then 0 else B := %d end", n),
			}
			text.WriteString(phrases[random.IntN(len(phrases))] + " ")
			if thread == 0 && step == 0 {
				text.WriteString("(X = 1 0) ")
			} else if thread > 0 && random.IntN(4) == 0 {
				text.WriteString("(X + 1) ")
			}
		}
		text.WriteString("] end\n")
	}
	return text.String() + "in for R in [R0 R1 R2] do {ForAll R Wait} end {Show [R0 R1 R2 @A @B S]}\n"
}

func TestTheReducedSearchSeesEveryOutcome(t *testing.T) {
	random, path := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "random.oz")
	var all, reduced, racy int
	for range 40 {
		text := randomProgram(random)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		s := &search{options: Options{Steps: DefaultSteps}, loader: run.NewLoader()}
		var err error
		if s.script, err = s.loader.CompileFile(path); err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		r := &runner{search: s}
		try := func(strategy strategy, outputs map[uint64]bool) outcome {
			o := r.run(t.Context(), strategy, coarse, nil)
			if o.failed() || o.err != nil {
				t.Fatalf("%v %v in\n%s", o.Findings, o.err, text)
			} else if o.end == finished {
				outputs[o.output] = true
			}
			return o
		}
		want, got := map[uint64]bool{}, map[uint64]bool{}
		for every, more := (&everyOrder{}), true; more; more = every.next() {
			try(every, want)
			all++
		}
		tree := &tree{}
		for ; !tree.done; reduced++ {
			tree.backtrack(try(tree, got).exact)
		}
		if tree.incomplete || !maps.Equal(got, want) {
			t.Fatalf("%d of %d outputs (incomplete: %v) for\n%s", len(got), len(want), tree.incomplete, text)
		}
		racy += min(len(want)-1, 1)
	}
	if racy < 20 || reduced*5 > all {
		t.Errorf("%d programs had several outcomes; %d runs stood for %d", racy, reduced, all)
	}
}
