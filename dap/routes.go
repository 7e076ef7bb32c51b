package dap

import (
	"errors"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
)

// pace says how long a request can take.
type pace int

const (
	quick     pace = iota
	slow           // it runs the user's code for a bounded time, and later requests wait for it
	unbounded      // it goes on beside later requests
)

type route struct {
	serve        func(*request) (any, error)
	pace         pace
	needsProgram bool
	showsErrors  bool // in a dialog, because the user has nowhere else to see them
}

// anytime routes a request that may come before launch or attach.
func anytime[A any](handle func(*request, A) (any, error)) route {
	return route{serve: func(r *request) (any, error) {
		var args A
		if err := decode(r.Arguments, &args); err != nil {
			return nil, err
		}
		return handle(r, args)
	}}
}

// onProgram routes a request about the program.
func onProgram[A any](handle func(*request, A) (any, error)) route {
	r := anytime(handle)
	r.needsProgram = true
	return r
}

func (r route) at(p pace) route {
	r.pace = p
	return r
}

func (r route) loud() route {
	r.showsErrors = true
	return r
}

// none is the arguments of a request that has none.
type none struct{}

func (s *session) newRoutes() map[string]route {
	return map[string]route{
		"initialize":        anytime(s.initialize),
		"launch":            anytime(s.launch).loud(),
		"attach":            anytime(s.attach).loud(),
		"configurationDone": anytime(s.configurationDone),
		"restart":           onProgram(s.restart).loud(),
		"terminate":         onProgram(s.terminate),
		"disconnect":        anytime(s.disconnect),

		"setBreakpoints":          anytime(s.setBreakpoints),
		"setFunctionBreakpoints":  anytime(s.setFunctionBreakpoints),
		"setDataBreakpoints":      anytime(s.setDataBreakpoints),
		"setExceptionBreakpoints": anytime(s.setExceptionBreakpoints),
		"breakpointLocations":     anytime(s.breakpointLocations),
		"dataBreakpointInfo":      onProgram(s.dataBreakpointInfo),

		"continue":        onProgram(s.move(debugger.Continue)).loud(),
		"next":            onProgram(s.move(debugger.StepOver)).loud(),
		"stepIn":          onProgram(s.move(debugger.StepIn)).loud(),
		"stepOut":         onProgram(s.move(debugger.StepOut)).loud(),
		"stepBack":        onProgram(s.move(debugger.StepBack)).loud(),
		"reverseContinue": onProgram(s.move(debugger.ReverseContinue)).loud(),
		"pause":           onProgram(s.pause),
		"stepInTargets":   onProgram(s.stepInTargets),

		"threads":       anytime(s.threads),
		"stackTrace":    onProgram(s.stackTrace),
		"exceptionInfo": onProgram(s.exceptionInfo),
		"loadedSources": onProgram(s.loadedSources),
		"source":        onProgram(s.source),

		"scopes":        onProgram(s.scopes),
		"variables":     onProgram(s.variables),
		"completions":   onProgram(s.completions),
		"evaluate":      onProgram(s.evaluate).at(slow),
		"setVariable":   onProgram(s.setVariable).at(slow).loud(),
		"setExpression": onProgram(s.setExpression).at(slow).loud(),

		"oz/snapshot":         onProgram(s.snapshot),
		"oz/waitGraph":        onProgram(s.waitGraph),
		"oz/threads":          onProgram(s.queryThreads),
		"oz/findings":         onProgram(s.findings),
		"oz/browsed":          onProgram(s.browsed),
		"oz/freeze":           onProgram(s.freeze),
		"oz/goToOrigin":       onProgram(s.goToOrigin).at(slow),
		"oz/terminateThreads": onProgram(s.terminateThreads),
		"oz/feed":             onProgram(s.feed).at(unbounded),
	}
}

func (s *session) initialize(r *request, _ none) (any, error) {
	if s.client != nil {
		return nil, errors.New("the session has been initialized already")
	}
	client := &dap.InitializeRequestArguments{LinesStartAt1: true, ColumnsStartAt1: true}
	if err := decode(r.Arguments, client); err != nil {
		return nil, err
	}
	s.client = client
	s.places.adopt(client)
	if r.trusted {
		s.invite()
	}
	return dap.Capabilities{
		ExceptionBreakpointFilters:            exceptionFilters(),
		CompletionTriggerCharacters:           []string{".", "@"},
		SupportsBreakpointLocationsRequest:    true,
		SupportsCancelRequest:                 true,
		SupportsCompletionsRequest:            true,
		SupportsConditionalBreakpoints:        true,
		SupportsConfigurationDoneRequest:      true,
		SupportsDataBreakpoints:               true,
		SupportsDelayedStackTraceLoading:      true,
		SupportsEvaluateForHovers:             true,
		SupportsExceptionInfoRequest:          true,
		SupportsFunctionBreakpoints:           true,
		SupportsHitConditionalBreakpoints:     true,
		SupportsLoadedSourcesRequest:          true,
		SupportsLogPoints:                     true,
		SupportsRestartRequest:                true,
		SupportsSetExpression:                 true,
		SupportsSetVariable:                   true,
		SupportsSingleThreadExecutionRequests: true,
		SupportsStepBack:                      true,
		SupportsStepInTargetsRequest:          true,
		SupportsTerminateRequest:              true,
		SupportTerminateDebuggee:              true,
	}, nil
}

// invite asks the client for its breakpoints, as early as it may send them: some
// clients wait for this before they launch.
func (s *session) invite() {
	if !s.invited {
		s.invited = true
		s.announce("initialized", nil)
	}
}
