package main

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
)

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// TestLimitsOnSourceText has the programs that are too large to write out in limits.txtar.
func TestLimitsOnSourceText(t *testing.T) {
	variables := numbered("X%d ", 66_000)
	for name, c := range map[string]struct {
		program string
		status  int
		want    string
	}{
		"a long list": {"{Show {Length [" + numbered("%d ", 100_000) + "]}}", 0, "100000\n"},
		"size":        {strings.Repeat(" ", syntax.MaxSize) + "skip", statusUsage, "larger than the limit of 16 MB"},
		"nesting":     {"{Show " + strings.Repeat("(", 100_000), statusUsage, "nested more than 4000 levels"},
		"digits":      {"{Show " + strings.Repeat("9", 8_000_000) + "}", statusUsage, "limit of 100,000 digits"},
		"inserts":     {strings.Repeat("\\insert 'part.oz'\n", syntax.MaxInserts+1), statusUsage, "more than 4000 files are inserted"},
		"variables":   {"local " + variables + "in {Show [" + variables + "]} end", statusUsage, "more than 65519 variables"},
	} {
		t.Run(name, func(t *testing.T) {
			inFolderWith(t, map[string]string{"main.oz": c.program, "part.oz": "skip"})
			run := exec.Command("ozdbg", "run", "main.oz")
			output, _ := run.CombinedOutput()
			if status := run.ProcessState.ExitCode(); status != c.status || !strings.Contains(string(output), c.want) || len(output) > 1000 {
				t.Errorf("status %d and\n%.2000s", status, output)
			}
		})
	}
}
