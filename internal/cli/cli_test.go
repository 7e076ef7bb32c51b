package cli_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/finding"
)

func TestSize(t *testing.T) {
	for text, want := range map[string]cli.Size{"512": 512, "2kb": 2 << 10, "256MB": 256 << 20, "1.5G": 3 << 29, "4 GiB": 4 << 30} {
		var got cli.Size
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%q gave %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "MB", "0", "-1GB", "lots", "NaN", "Inf", "1e30", "3PB"} {
		if got := new(cli.Size); got.Set(text) == nil {
			t.Errorf("%q was read as %d", text, *got)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCreateOutputSparesPrograms(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"other.oz", "./input"} {
		if err := os.WriteFile(path, []byte("skip"), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := cli.CreateOutput("--findings", path, "input"); err == nil || read(t, path) != "skip" {
			t.Errorf("%s was overwritten", path)
		}
	}
}

func TestReportWritesPlainTextAndJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	stream, err := os.Create("text")
	if err != nil {
		t.Fatal(err)
	}
	report, err := cli.NewReport(stream, "json")
	if err != nil {
		t.Fatal(err)
	}
	f := finding.Finding{Kind: finding.Stuck, Severity: finding.Warning, Message: "it waits"}
	report.Print(f)
	report.Print(f)
	if err := errors.Join(report.Save([]finding.Finding{f}), stream.Close()); err != nil {
		t.Fatal(err)
	}
	if got, want := read(t, "text"), "warning: it waits\n\nwarning: it waits\n"; got != want {
		t.Errorf("the text is %q, want %q", got, want)
	}
	if got := read(t, "json"); !strings.Contains(got, `"kind": "stuck"`) {
		t.Errorf("the JSON is %s", got)
	}
}
