package explore

import (
	"os"
	"path/filepath"
	"testing"
)

func TestARunThatOnlySleepsIsCutAtTheStepBound(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sleeper.oz")
	if err := os.WriteFile(path, []byte("declare proc {Sleep} {Delay 10} {Sleep} end {Sleep}"), 0o600); err != nil {
		t.Fatal(err)
	}
	report, err := Explore(t.Context(), path, Options{Runs: 3, Steps: 1000})
	if err != nil || report.Cut != 3 || report.Exhaustive || report.Failure != nil {
		t.Errorf("%+v, %v", report, err)
	}
}
