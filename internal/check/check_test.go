package check_test

import (
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/internal/syntax/syntaxtest"
)

func analyse(f *syntax.File, opts check.Options) (*syntax.Unit, *resolve.Info, []finding.Finding) {
	u := syntax.Parse(f, syntax.Options{ReadFile: func(string) (*syntax.File, error) { return nil, fs.ErrNotExist }})
	info := resolve.Resolve(u, resolve.Options{})
	return u, info, check.Errors(u, info, opts)
}

func source(text string) *syntax.File { return syntax.NewFile("test.oz", []byte(text)) }

func TestMarkedErrors(t *testing.T) {
	for _, pattern := range []string{"testdata/*.oz", "testdata/mistakes/*.oz"} {
		syntaxtest.Run(t, pattern, func(file *syntax.File) (reports []syntaxtest.Report) {
			_, _, findings := analyse(file, check.Options{})
			for _, f := range findings {
				description := fmt.Sprintf("%s: %s; %s", f.Kind, f.Message, f.Hint)
				reports = append(reports, syntaxtest.Report{Line: f.Places[0].Line, Description: description})
			}
			return reports
		})
	}
}

func TestLastPhraseOfAnInput(t *testing.T) {
	for text, want := range map[string]bool{
		"1 + 2": true, "X": true, "{Length nil}": true, "{X get($)}": true, "fun {$} 1 end": true,
		"if X then raise e end else 2 end": true, "local Y = 1 in Y end": true, "for sum:S do skip end": true,
		"X = 1": false, "X := 1": false, "{Show 1}": false, "{X 1}": false, "fun {X} 1 end": false,
		"thread {Show 1} end": false, "case X of a then skip end": false, "X >: 1": false,
	} {
		u, info, findings := analyse(source("declare X in "+text), check.Options{Expression: true})
		if got := check.IsExpression(u.Pieces[0].Body[0], info); got != want || len(findings) > 0 {
			t.Errorf("%s: IsExpression is %v, with findings %v", text, got, findings)
		}
	}
}

func TestTextToEvaluate(t *testing.T) {
	for text, want := range map[string]int{"1 + 2": 0, "{{fun {$} Length end} nil}": 0, "skip": 1, "{Show 1}": 1, "": 1, "declare X": 1} {
		if _, _, findings := analyse(source(text), check.Options{Value: true}); len(findings) != want {
			t.Errorf("%q: findings are %v", text, findings)
		}
	}
}

func FuzzErrors(f *testing.F) {
	for _, pattern := range []string{"testdata/*.oz", "../syntax/testdata/*.oz"} {
		for _, p := range syntaxtest.Programs(f, pattern) {
			f.Add(p.Text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		u, info, findings := analyse(source(text), check.Options{Expression: true})
		for _, f := range findings {
			if err := finding.WriteText(io.Discard, f, false); err != nil {
				t.Fatal(err)
			}
		}
		if len(findings) > 0 {
			return
		}
		for _, piece := range u.Pieces {
			syntax.Walk(piece, func(n syntax.Node) bool {
				v, isVar := n.(*syntax.Var)
				if _, isBad := n.(*syntax.Bad); isBad || isVar && info.Symbol(v) == nil {
					t.Errorf("%q cannot be compiled, but there is no finding", n.Where().Text())
				}
				return true
			})
		}
	})
}

func BenchmarkAnalyse10000Lines(b *testing.B) {
	program := syntaxtest.Programs(b, "../syntax/testdata/valid.oz")[0].Text + "\n"
	f := source(strings.Repeat(program, 10_000/strings.Count(program, "\n")))
	b.ReportAllocs()
	for b.Loop() {
		analyse(f, check.Options{})
	}
}
