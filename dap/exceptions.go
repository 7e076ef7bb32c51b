package dap

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
)

const (
	uncaughtFilter = "uncaught"
	caughtFilter   = "caught"
	deadlockFilter = "deadlock"
	raceFilter     = "race"

	raceNeedsHazards = "races are looked for only with `\"hazards\": true` in the launch configuration"
)

func exceptionFilters() []dap.ExceptionBreakpointsFilter {
	return []dap.ExceptionBreakpointsFilter{
		{Filter: uncaughtFilter, Label: "Uncaught exceptions", Default: true, Description: "Stop where an exception that will end its thread is raised."},
		{Filter: caughtFilter, Label: "Caught exceptions", Description: "Stop where an exception is raised inside a try."},
		{Filter: deadlockFilter, Label: "Deadlocked or stuck threads", Default: true, Description: "Stop when a thread can never run again."},
		{Filter: raceFilter, Label: "Races", Description: "Stop at a race or a lock-order inversion. The run needs hazards turned on."},
	}
}

func defaultFilters() (on []string) {
	for _, f := range exceptionFilters() {
		if f.Default {
			on = append(on, f.Filter)
		}
	}
	return on
}

func (s *session) setExceptionBreakpoints(_ *request, args dap.SetExceptionBreakpointsArguments) (any, error) {
	s.filters = args.Filters
	for _, option := range args.FilterOptions {
		s.filters = append(s.filters, option.FilterId)
	}
	return object{"breakpoints": mapped(s.filters, func(id string) breakpoint {
		switch {
		case !slices.ContainsFunc(exceptionFilters(), func(f dap.ExceptionBreakpointsFilter) bool { return f.Filter == id }):
			return breakpoint{Message: fmt.Sprintf("there is no filter %q", id)}
		case id == raceFilter && s.missesRaces():
			return breakpoint{Message: raceNeedsHazards}
		}
		return breakpoint{Verified: true}
	})}, s.applyFilters()
}

func (s *session) missesRaces() bool {
	return s.target != nil && !s.target.attached && !s.target.config.Hazards
}

func (s *session) applyFilters() error {
	if s.target == nil {
		return nil
	}
	on := func(id string) bool { return !s.target.config.NoDebug && slices.Contains(s.filters, id) }
	switch {
	case on(raceFilter) && s.missesRaces():
		s.announce("output", output{Category: "console", Output: raceNeedsHazards + "\n"})
	case on(raceFilter) && s.target.attached:
		s.announce("output", output{Category: "console", Output: "races are looked for only if the program was run with --hazards\n"})
	}
	return s.target.SetFilters(debugger.Filters{Uncaught: on(uncaughtFilter), Caught: on(caughtFilter), Hang: on(deadlockFilter), Hazard: on(raceFilter)})
}

func (s *session) exceptionInfo(*request, dap.ExceptionInfoArguments) (any, error) {
	status, err := s.target.Status()
	if err != nil {
		return nil, err
	}
	if status.Stop == nil || status.Stop.Finding == nil {
		return nil, errors.New("the program has not stopped at an exception, a hang or a race")
	}
	f := *status.Stop.Finding
	body := dap.ExceptionInfoResponseBody{
		ExceptionId: string(f.Kind), Description: f.Message, BreakMode: "always",
		Details: &dap.ExceptionDetails{Message: f.Message, TypeName: string(f.Kind), StackTrace: strings.TrimSpace(findingText(f))},
	}
	if status.Stop.Reason == debugger.AtException && !status.Stop.Caught {
		body.BreakMode = "unhandled"
	}
	return body, nil
}
