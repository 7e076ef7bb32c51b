package debug

import (
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/tracer"
)

// Method is one request of the debugger, by the name that it has on a run's socket.
type Method[P, R any] struct {
	Name string
	Call func(ctx context.Context, e *Engine, params P) (R, error)
}

func method[P, R any](name string, call func(*Engine, P) (R, error)) Method[P, R] {
	return Method[P, R]{"debug." + name, func(_ context.Context, e *Engine, params P) (R, error) { return call(e, params) }}
}

// Methods is every request, so that a session in this process and one in another do just the same.
type Methods struct {
	Events                                     Method[done, []Event]
	Feed                                       Method[run.Source, Fed]
	Status                                     Method[done, Status]
	Snapshot                                   Method[done, *tracer.Snapshot]
	Source                                     Method[string, string]
	Statements                                 Method[string, []tracer.Place]
	SetLineBreakpoints, SetFunctionBreakpoints Method[Breakpoints, []Breakpoint]
	SetDataBreakpoints                         Method[Breakpoints, []Breakpoint]
	DataTarget                                 Method[Child, DataTarget]
	GoToOrigin                                 Method[Child, done]
	SetFilters                                 Method[Filters, done]
	Pause                                      Method[uint64, done]
	Resume                                     Method[Resumption, done]
	Freeze                                     Method[Freezing, done]
	Terminate, TerminateThreads, Detach        Method[done, done]
	StepTargets                                Method[int, []StepTarget]
	Threads                                    Method[ThreadQuery, Threads]
	Stack                                      Method[StackPage, Stack]
	Scopes                                     Method[int, []Variable]
	Variables                                  Method[Page, []Variable]
	Evaluate                                   Method[Expression, Variable]
	Complete                                   Method[Expression, []Completion]
	Set                                        Method[Setting, Variable]
	Browsed                                    Method[done, []Browsed]
	Survey                                     Method[inspect.SurveyQuery, inspect.Survey]
	RecentEvents                               Method[done, *tracer.History]

	handlers map[string]handler
}

type handler func(ctx context.Context, e *Engine, params json.RawMessage) (any, error)

func register[P, R any](all *Methods, field *Method[P, R], m Method[P, R]) {
	*field = m
	all.handlers[m.Name] = func(ctx context.Context, e *Engine, raw json.RawMessage) (any, error) {
		var params P
		if len(raw) > 0 {
			if err := json.Unmarshal(raw, &params); err != nil {
				return nil, err
			}
		}
		return m.Call(ctx, e, params)
	}
}

func action(name string, act func(*Engine)) Method[done, done] {
	return method(name, func(e *Engine, _ done) (done, error) {
		act(e)
		return done{}, nil
	})
}

// NewMethods returns the table.
func NewMethods() *Methods {
	m := &Methods{handlers: map[string]handler{}}
	register(m, &m.Events, Method[done, []Event]{"debug.events", func(ctx context.Context, e *Engine, _ done) ([]Event, error) {
		return e.Events(ctx), nil
	}})
	register(m, &m.Feed, Method[run.Source, Fed]{"debug.feed", func(ctx context.Context, e *Engine, s run.Source) (Fed, error) {
		return e.Feed(ctx, s)
	}})
	register(m, &m.Status, method("status", (*Engine).Status))
	register(m, &m.Snapshot, method("snapshot", func(e *Engine, _ done) (*tracer.Snapshot, error) { return e.run.Snapshot(), nil }))
	register(m, &m.Source, method("source", (*Engine).Source))
	register(m, &m.Statements, method("statements", (*Engine).Statements))
	register(m, &m.SetLineBreakpoints, method("setLineBreakpoints", (*Engine).SetLineBreakpoints))
	register(m, &m.SetFunctionBreakpoints, method("setFunctionBreakpoints", (*Engine).SetFunctionBreakpoints))
	register(m, &m.SetDataBreakpoints, method("setDataBreakpoints", (*Engine).SetDataBreakpoints))
	register(m, &m.DataTarget, method("dataTarget", (*Engine).DataTarget))
	register(m, &m.SetFilters, method("setFilters", (*Engine).SetFilters))
	register(m, &m.Pause, method("pause", (*Engine).Pause))
	register(m, &m.Resume, method("resume", (*Engine).Resume))
	register(m, &m.Freeze, method("freeze", (*Engine).Freeze))
	register(m, &m.Terminate, action("terminate", (*Engine).Terminate))
	register(m, &m.TerminateThreads, method("terminateThreads", (*Engine).TerminateThreads))
	register(m, &m.GoToOrigin, method("goToOrigin", (*Engine).GoToOrigin))
	register(m, &m.Detach, action("detach", (*Engine).Detach))
	register(m, &m.StepTargets, method("stepTargets", (*Engine).StepTargets))
	register(m, &m.Threads, method("threads", (*Engine).Threads))
	register(m, &m.Stack, method("stack", (*Engine).Stack))
	register(m, &m.Scopes, method("scopes", (*Engine).Scopes))
	register(m, &m.Variables, method("variables", (*Engine).Variables))
	register(m, &m.Evaluate, method("evaluate", (*Engine).Evaluate))
	register(m, &m.Complete, method("complete", (*Engine).Complete))
	register(m, &m.Set, method("set", (*Engine).Set))
	register(m, &m.Browsed, method("browsed", (*Engine).Browsed))
	register(m, &m.Survey, method("survey", (*Engine).Survey))
	register(m, &m.RecentEvents, method("recentEvents", (*Engine).RecentEvents))
	return m
}

// AttachMethod makes its caller the debugger of a run, until it detaches or its connection ends.
const AttachMethod = "debug.attach"

// Serve lets a debugger attach to a published run.
func Serve(r *run.Run) {
	server := r.Server()
	if server == nil {
		return
	}
	var engines sync.Map // by peer
	server.Handle(AttachMethod, func(_ context.Context, peer *live.Peer, _ json.RawMessage) (any, error) {
		e, err := Attach(r, false)
		if err != nil {
			return nil, err
		}
		engines.Store(peer, e)
		peer.OnClose(func() {
			engines.Delete(peer)
			e.Detach()
		})
		return done{}, nil
	})
	for name, handle := range NewMethods().handlers {
		server.Handle(name, func(ctx context.Context, peer *live.Peer, params json.RawMessage) (any, error) {
			if e, attached := engines.Load(peer); attached {
				return handle(ctx, e.(*Engine), params)
			}
			return nil, errors.New("attach first")
		})
	}
}

// Fed is what came of feeding text.
type Fed struct {
	// Errors say why it did not compile, in which case none of it ran.
	Errors []tracer.Finding `json:"errors,omitempty"`
	// Blocked are its top-level threads that wait for later text or another thread.
	Blocked []tracer.Thread `json:"blocked,omitempty"`
}

// Feed runs text in an interactive run, and waits until it has ended or blocked.
func (e *Engine) Feed(ctx context.Context, source run.Source) (Fed, error) {
	if !e.run.Interactive() {
		return Fed{}, errors.New("code can be fed only to an interactive session")
	}
	if e.hasEnded() {
		return Fed{}, ErrEnded
	}
	blocked, err := e.run.Feed(ctx, source)
	if invalid, ok := errors.AsType[*run.CompileError](err); ok {
		return Fed{Errors: invalid.Findings}, nil
	}
	return Fed{Blocked: blocked}, err
}
