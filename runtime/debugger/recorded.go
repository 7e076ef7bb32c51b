package debugger

import (
	"fmt"
	"os"

	"github.com/oztools/oztools/runtime/internal/recording"
)

// RecordedSources returns the text of each source file in a recording, by the
// path that a session on it uses. The files on disk may be gone, or have changed.
func RecordedSources(path string) (map[string]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	rec, err := recording.Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rec.Sources, nil
}
