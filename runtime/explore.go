package runtime

import (
	"context"

	"github.com/oztools/oztools/runtime/internal/explore"
)

// The types of [Explore]. Their fields are documented in the package that defines them.
type (
	// ExploreOptions bounds a search.
	ExploreOptions = explore.Options
	// Exploration is what a search has covered and found.
	Exploration = explore.Report
	// Failure is a schedule that goes wrong.
	Failure = explore.Failure
	// StoryLine is one step of that schedule.
	StoryLine = explore.StoryLine
)

// Explore runs a program under many schedules, until one ends in a deadlock, a stuck
// top-level thread or an uncaught exception, all have been tried, the budget is spent or ctx
// ends. The runs change no file and start no process. The error may be a *CompileError.
func Explore(ctx context.Context, path string, options ExploreOptions) (Exploration, error) {
	return explore.Explore(ctx, path, options)
}
