package cli

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"
)

// Color reports whether text for a stream may be coloured.
func Color(stream *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(stream.Fd()))
}

// CreateOutput creates the file that a flag names. It refuses to overwrite an input or any Oz source.
func CreateOutput(flag, path string, inputs ...string) (*os.File, error) {
	if existing, err := os.Stat(path); err == nil && existing.Mode().IsRegular() {
		isInput := strings.HasSuffix(path, ".oz")
		for _, input := range inputs {
			info, err := os.Stat(input)
			isInput = isInput || err == nil && os.SameFile(existing, info)
		}
		if isInput {
			what := "the input"
			if strings.HasSuffix(path, ".oz") {
				what = "the program"
			}
			return nil, fmt.Errorf("%s would overwrite %s %s; name another file", flag, what, path)
		}
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return file, nil
}
