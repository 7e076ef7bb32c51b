package debugger

import (
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/tracer"
)

type (
	// SurveyQuery says what a Survey gives besides the snapshot: a page of Threads, and Queues.
	SurveyQuery = inspect.SurveyQuery
	// Survey is several views of one moment.
	Survey = inspect.Survey
	// SurveyedThread is a thread with the time at which it entered its state.
	SurveyedThread = inspect.SurveyedThread
	// Queue is a lock with its holder and waiters, or a variable with its waiters and possible binders.
	Queue = inspect.Queue
)

// Survey takes a snapshot and answers the query in one pause, for little more than the snapshot costs.
func (s *Session) Survey(query SurveyQuery) (Survey, error) { return ask(s, s.methods.Survey, query) }

// RecentEvents returns the last few thousand events of each worker.
func (s *Session) RecentEvents() (*tracer.History, error) {
	return ask(s, s.methods.RecentEvents, struct{}{})
}
