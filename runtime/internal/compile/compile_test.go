package compile_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/oztest"
)

// numbered repeats a phrase, with N replaced by 0, 1 and so on.
func numbered(count int, phrase string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintln(&text, strings.ReplaceAll(phrase, "N", strconv.Itoa(i)))
	}
	return text.String()
}

func TestLargePrograms(t *testing.T) {
	const (
		many  = 70_000 // more than a frame has registers
		start = "declare fun {Id X} X end One = {Id 1} in "
		tally = "{Show {Length {fun {$} %s end}}}"
	)
	tests := map[string]struct {
		program string
		want    int
	}{
		"constant list":         {fmt.Sprintf(tally, "["+numbered(many, "N")+"]"), many},
		"list of calls":         {fmt.Sprintf(tally, "["+numbered(many, "{Id N}")+"]"), many},
		"list with a few calls": {fmt.Sprintf(tally, "[f({Id 1})"+numbered(many, "One#N")+"{Id 1}]"), many + 2},
		"list onto a call":      {fmt.Sprintf(tally, numbered(many, "N|")+"{Id nil}"), many},
		"constant record":       {"{Show f(" + numbered(many, "aN:N") + ").a777}", 777},
		"record with a call":    {"{Show {fun {$} f(" + numbered(5000, "N") + "{Id 7}) end}.5001}", 7},
		"clauses":               {"{Show case One + 4998 of a then 0 " + numbered(5000, "[] N then N") + "end}", 4999},
		"arguments":             {"{proc {$ " + numbered(5000, "XN") + "} {Show X4999} end " + numbered(5000, "N") + "}", 4999},
		"nested records":        {"{Show {Width " + numbered(900, "f(") + "{Id 1}" + numbered(900, ")") + "}}", 1},
		"nested finally":        {numbered(100, "try {Wait One} finally") + "{Show One}" + numbered(100, "end"), 1},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			oztest.Setting{Workers: 1}.Run(t, start+test.program).Expect(t, fmt.Sprintln(test.want))
		})
	}
}

func TestTooManyRegistersIsALimit(t *testing.T) {
	outcome := oztest.Setting{Workers: 1}.Run(t, "proc {$ "+numbered(70_000, "XN")+"} skip end = _")
	if outcome.Status != 2 || outcome.Findings[0].Kind != finding.Limit {
		t.Errorf("status %d\n%s", outcome.Status, outcome.Report())
	}
}

// Each function below waits for its own result, so it ends only if that is bound before its fields are computed.
func TestResultIsBoundBeforeItsFields(t *testing.T) {
	for _, body := range []string{"a|{Label R}", "'|'(x:{Label R})", "{Label R}|nil", "{Width R}+1|nil", "lock {NewLock} then a|{Label R} end"} {
		for _, setting := range oztest.Settings() {
			t.Run(body+"/"+setting.String(), func(t *testing.T) {
				setting.Run(t, "declare R fun {F} "+body+" end in {F R} {Show {Label R}}").Expect(t, "'|'\n")
			})
		}
	}
}
