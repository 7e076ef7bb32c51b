package debug

import (
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// Survey takes a snapshot, and what else a live view needs of the same moment.
func (e *Engine) Survey(q inspect.SurveyQuery) (inspect.Survey, error) {
	return paused(e, func(world *vm.World) (inspect.Survey, error) {
		return e.run.Inspector().Survey(world, e.run.Interactive(), q), nil
	})
}

// RecentEvents returns what the event rings still hold.
func (e *Engine) RecentEvents(done) (*tracer.History, error) { return e.run.RecentEvents(), nil }
