package runtime

import (
	"github.com/oztools/oztools/runtime/internal/recording"
	"github.com/oztools/oztools/runtime/internal/replay"
	"github.com/oztools/oztools/runtime/internal/run"
)

// Departure is the error of [Machine.Wait] for a replay that did not keep to its recording.
type Departure = replay.Departure

// Replay starts the run that a file recorded, again. It gives the same output, findings and
// status, and touches nothing outside. The recording overrides Workers, Seed, MaxHeap, Args and Stdin.
func Replay(path string, options Options) (*Machine, error) {
	r, script, err := run.Replay(path, options.internal(), false)
	if err != nil {
		return nil, err
	}
	return start(r, script), nil
}

// IsRecording reports whether a file begins as a recording does.
func IsRecording(path string) bool { return recording.Is(path) }
