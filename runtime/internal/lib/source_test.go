package lib

import (
	"io/fs"
	"testing"

	"github.com/oztools/oztools/internal/check"
)

func builtInText(_ string, text []byte) []byte { return text }

// The compiler trusts the library's sources, and does not check them at run time.
func TestSourcesHaveNoErrors(t *testing.T) {
	paths, err := fs.Glob(sources, "oz/*.oz")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d sources: %v", len(paths), err)
	}
	for _, path := range paths {
		unit, info := parseSource(path, builtInText)
		for _, f := range check.Errors(unit, info, check.Options{}) {
			t.Errorf("%v: %s", f.Places, f.Message)
		}
	}
}
