package check_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/internal/syntax/syntaxtest"
)

func loadModule(path string) (*syntax.Unit, *resolve.Info) {
	f, err := syntax.ReadFile(filepath.Join("testdata/dataflow/modules", filepath.Base(path)))
	if err != nil {
		return nil, nil
	}
	u, info, _ := analyse(f, check.Options{})
	return u, info
}

func TestWarningsAcrossModules(t *testing.T) {
	syntaxtest.Run(t, "testdata/dataflow/modules/importers.oz", func(file *syntax.File) (reports []syntaxtest.Report) {
		u, info, _ := analyse(file, check.Options{})
		for _, p := range check.Problems(u, info, loadModule) {
			reports = append(reports, syntaxtest.Report{Line: p.Places[0].Line, Description: fmt.Sprintf("%s: %s", p.Kind, p.Message)})
		}
		return reports
	})
}

func TestOnlyTheUsedPartOfAModuleIsAnalysed(t *testing.T) {
	var text strings.Builder
	text.WriteString("functor export Forget")
	for i := range 2000 {
		fmt.Fprintf(&text, " Step%d", i)
	}
	text.WriteString(" define proc {Forget _} skip end proc {Step0 R} R = 0 end")
	for i := range 1999 {
		fmt.Fprintf(&text, "\nproc {Step%d R} {Step%d R} {Wait R} {Wait R} end", i+1, i)
	}
	module, moduleInfo, _ := analyse(syntax.NewFile("Large.oz", []byte(text.String()+" end")), check.Options{})
	load := func(string) (*syntax.Unit, *resolve.Info) { return module, moduleInfo }

	u, info, _ := analyse(source("functor import Large define {Wait {Large.step2}} {Wait {Large.forget}} end"), check.Options{})
	if procs := check.InferModes(u, info, load).Program.Procs; len(procs) != 5 {
		t.Errorf("%d procedures are analysed, want the program, Forget and three steps", len(procs))
	}
	if got := check.Problems(u, info, load); len(got) != 1 || got[0].Kind != finding.NeverBound {
		t.Errorf("findings are %v", got)
	}

	u, info, _ = analyse(source("functor import Large define {Wait {Large.step1999}} {Wait {Large.forget}} end"), check.Options{})
	if got := check.Problems(u, info, load); len(got) != 0 {
		t.Errorf("past the limit on imported code, findings are %v", got)
	}
}
