package check_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/internal/syntax/syntaxtest"
)

func TestMarkedWarnings(t *testing.T) {
	for _, pattern := range []string{"testdata/dataflow/*.oz", "testdata/dataflow/healthy/*.oz"} {
		syntaxtest.Run(t, pattern, func(file *syntax.File) (reports []syntaxtest.Report) {
			u, info, _ := analyse(file, check.Options{})
			for _, p := range check.Problems(u, info, nil) {
				if p.Severity != finding.Hint {
					reports = append(reports, syntaxtest.Report{Line: p.Places[0].Line, Description: fmt.Sprintf("%s: %s", p.Kind, p.Message)})
				}
			}
			return reports
		})
	}
}

// expectMarks requires one finding, which has a place on every line that is marked with its kind.
func expectMarks(t *testing.T, file *syntax.File, mark *regexp.Regexp) {
	t.Helper()
	u, info, _ := analyse(file, check.Options{})
	problems := check.Problems(u, info, nil)
	if len(problems) != 1 || !mark.MatchString(file.Text) {
		t.Fatalf("findings are %v in\n%s", problems, file.Text)
	}
	for i, line := range strings.Split(file.Text, "\n") {
		onLine := func(at finding.Place) bool { return at.Line == i+1 }
		if m := mark.FindStringSubmatch(line); m != nil && (string(problems[0].Kind) != m[1] || !slices.ContainsFunc(problems[0].Places, onLine)) {
			t.Errorf("%q is not named by %v", line, problems[0].Finding)
		}
	}
}

func TestDataflowMistakes(t *testing.T) {
	for _, p := range syntaxtest.Programs(t, "testdata/dataflow/mistakes/*.oz") {
		t.Run(filepath.Base(p.Path), func(t *testing.T) { expectMarks(t, p.File, regexp.MustCompile(`%! ([a-z-]+)`)) })
	}
}

func TestDocumentedExamples(t *testing.T) {
	page, err := os.ReadFile("../../docs/dataflow.md")
	examples := regexp.MustCompile("(?s)```oz\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if err != nil || len(examples) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, example := range examples {
		expectMarks(t, source(example[1]), regexp.MustCompile(`% <- ([a-z-]+)`))
	}
}

// The binary tree and naive reverse of Ueda and Morita's paper on Moded Flat GHC.
const paperPrograms = `declare
proc {Node Cs K1 V1 L R}
   case Cs of nil then L = nil R = nil
   [] search(K V)|Cr then
      if K == K1 then V = V1 {Node Cr K1 V1 L R}
      elseif K < K1 then L1 in L = search(K V)|L1 {Node Cr K1 V1 L1 R}
      else R1 in R = search(K V)|R1 {Node Cr K1 V1 L R1} end
   [] update(K V)|Cr then
      if K == K1 then {Node Cr K V L R}
      elseif K < K1 then L1 in L = update(K V)|L1 {Node Cr K1 V1 L1 R}
      else R1 in R = update(K V)|R1 {Node Cr K1 V1 L R1} end
   end
end
proc {Tree Cs}
   case Cs of nil then skip
   [] search(_ V)|Cr then V = undefined {Tree Cr}
   [] update(K V)|Cr then L R in thread {Node Cr K V L R} end thread {Tree L} end {Tree R}
   end
end
proc {NReverse Xs O}
   case Xs of H|T then O1 in thread {App O1 [H] O} end {NReverse T O1} [] nil then O = nil end
end
proc {App Xs K L}
   case Xs of I|J then M in L = I|M {App J K M} [] nil then K = L end
end`

func TestModesOfThePaper(t *testing.T) {
	const commands = "in[element:in, element search.1:in, element search.2:out, element update.1:in]"
	want := map[string]string{"Node": commands + " in in out out", "Tree": commands, "NReverse": "in out", "App": "in in out"}
	u, info, _ := analyse(source(paperPrograms), check.Options{})
	modes := check.InferModes(u, info, nil)
	direction := map[bool]string{false: "in", true: "out"}
	for _, p := range modes.Program.Procs[1:] {
		var params []string
		for _, param := range p.Params {
			var parts []string
			for _, position := range modes.Inside(param) {
				parts = append(parts, position.Path+":"+direction[position.Out])
			}
			params = append(params, direction[modes.Of(param)&mode.Binds != 0]+strings.TrimSuffix("["+strings.Join(parts, ", ")+"]", "[]"))
		}
		if got := strings.Join(params, " "); got != want[p.Name] {
			t.Errorf("%s has the modes %s, want %s", p.Name, got, want[p.Name])
		}
	}
}

func FuzzWarnings(f *testing.F) {
	for _, pattern := range []string{"testdata/*.oz", "testdata/dataflow/*.oz", "testdata/dataflow/*/*.oz", "../syntax/testdata/*.oz"} {
		for _, p := range syntaxtest.Programs(f, pattern) {
			f.Add(p.Text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		u, info, _ := analyse(source(text), check.Options{})
		check.InferModes(u, info, nil) // the editor asks for them in broken code too
		for _, p := range check.Problems(u, info, nil) {
			if p.Places[0].Line == 0 {
				t.Errorf("%q has no place", p.Message)
			}
		}
	})
}

func BenchmarkProblems(b *testing.B) {
	for _, lines := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			u, info, _ := analyse(source(strings.Repeat(paperPrograms+"\n", lines/(strings.Count(paperPrograms, "\n")+1))), check.Options{})
			b.ReportAllocs()
			for b.Loop() {
				check.Problems(u, info, nil)
			}
		})
	}
}
