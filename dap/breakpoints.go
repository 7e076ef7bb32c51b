package dap

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
)

// breakpointSet names the breakpoints that one request replaces.
type breakpointSet struct {
	kind debugger.Reason
	path string
}

type wantedBreakpoint struct {
	id   int
	spec debugger.BreakpointSpec
}

// breakpoints remembers what the client wants, under IDs of its own, because
// they can be set before there is a program and they outlive a restart.
type breakpoints struct {
	sets   map[breakpointSet][]wantedBreakpoint
	lastID int
	ids    sync.Map // from the debugger's to the client's; events read it
}

func (b *breakpoints) clientID(debuggerID int) (int, bool) {
	value, _ := b.ids.Load(debuggerID)
	id, known := value.(int)
	return id, known
}

// replace keeps the ID of each breakpoint that is asked for again.
func (b *breakpoints) replace(set breakpointSet, specs []debugger.BreakpointSpec) {
	if b.sets == nil {
		b.sets = map[breakpointSet][]wantedBreakpoint{}
	}
	old := b.sets[set]
	b.sets[set] = mapped(specs, func(spec debugger.BreakpointSpec) wantedBreakpoint {
		if i := slices.IndexFunc(old, func(w wantedBreakpoint) bool { return w.spec == spec }); i >= 0 {
			kept := old[i]
			old = slices.Delete(old, i, i+1)
			return kept
		}
		b.lastID++
		return wantedBreakpoint{b.lastID, spec}
	})
}

type breakpoint struct {
	ID       int    `json:"id,omitempty"`
	Verified bool   `json:"verified"`
	Message  string `json:"message,omitempty"`
	location
}

func changed(b breakpoint) object { return object{"reason": "changed", "breakpoint": b} }

func (s *session) describeBreakpoint(id int, b debugger.Breakpoint) breakpoint {
	return breakpoint{id, b.Verified, b.Message, s.places.locate(b.Place)}
}

// install gives a set to the program, if there is one to take it.
func (s *session) install(set breakpointSet) (all []breakpoint, err error) {
	t, wanted := s.target, s.points.sets[set]
	if t == nil || t.config.NoDebug {
		why := "the program has not been launched yet"
		if t != nil {
			why = "the program is running without debugging"
		}
		return mapped(wanted, func(w wantedBreakpoint) breakpoint { return breakpoint{ID: w.id, Message: why} }), nil
	}
	specs := mapped(wanted, func(w wantedBreakpoint) debugger.BreakpointSpec { return w.spec })
	var placed []debugger.Breakpoint
	switch set.kind {
	case debugger.AtFunctionBreakpoint:
		placed, err = t.SetFunctionBreakpoints(specs)
	case debugger.AtDataBreakpoint:
		placed, err = t.SetDataBreakpoints(specs)
	default:
		placed, err = t.SetLineBreakpoints(s.places.absolute(set.path), specs)
	}
	for i, b := range placed[:min(len(placed), len(wanted))] {
		s.points.ids.Store(b.ID, wanted[i].id)
		all = append(all, s.describeBreakpoint(wanted[i].id, b))
	}
	return orEmpty(all), err
}

// restoreBreakpoints gives a new program those that were set before it.
func (s *session) restoreBreakpoints() error {
	s.points.ids.Clear()
	for set := range s.points.sets {
		all, err := s.install(set)
		if err != nil {
			return err
		}
		for _, b := range all {
			s.announce("breakpoint", changed(b))
		}
	}
	// What they watched is gone, and the new run will use their IDs for other things.
	delete(s.points.sets, breakpointSet{kind: debugger.AtDataBreakpoint})
	return nil
}

func (s *session) replaceBreakpoints(set breakpointSet, specs []debugger.BreakpointSpec) (any, error) {
	s.points.replace(set, specs)
	all, err := s.install(set)
	return object{"breakpoints": all}, err
}

func (s *session) setBreakpoints(_ *request, args dap.SetBreakpointsArguments) (any, error) {
	path := s.places.path(args.Source)
	if path == "" {
		return nil, errors.New("the source has no path")
	}
	if args.Breakpoints == nil {
		args.Breakpoints = mapped(args.Lines, func(line int) dap.SourceBreakpoint { return dap.SourceBreakpoint{Line: line} })
	}
	return s.replaceBreakpoints(breakpointSet{debugger.AtBreakpoint, path}, mapped(args.Breakpoints, func(b dap.SourceBreakpoint) debugger.BreakpointSpec {
		line, column := s.places.fromClient(path, b.Line, b.Column)
		return debugger.BreakpointSpec{Line: line, Column: column, Condition: b.Condition, Hits: b.HitCondition, Log: b.LogMessage}
	}))
}

func (s *session) setFunctionBreakpoints(_ *request, args dap.SetFunctionBreakpointsArguments) (any, error) {
	return s.replaceBreakpoints(breakpointSet{kind: debugger.AtFunctionBreakpoint}, mapped(args.Breakpoints, func(b dap.FunctionBreakpoint) debugger.BreakpointSpec {
		return debugger.BreakpointSpec{Function: b.Name, Condition: b.Condition, Hits: b.HitCondition}
	}))
}

func (s *session) setDataBreakpoints(_ *request, args dap.SetDataBreakpointsArguments) (any, error) {
	return s.replaceBreakpoints(breakpointSet{kind: debugger.AtDataBreakpoint}, mapped(args.Breakpoints, func(b dap.DataBreakpoint) debugger.BreakpointSpec {
		// An ID from an earlier run keeps its prefix, and so names nothing.
		return debugger.BreakpointSpec{Data: strings.TrimPrefix(b.DataId, s.dataPrefix()), Condition: b.Condition, Hits: b.HitCondition}
	}))
}

func (s *session) dataPrefix() string { return fmt.Sprintf("run%d/", s.runs) }

func (s *session) dataBreakpointInfo(_ *request, args dap.DataBreakpointInfoArguments) (any, error) {
	watched, err := s.target.DataTarget(debugger.Child{Ref: args.VariablesReference, Frame: args.FrameId, Name: args.Name})
	// Clients ask whenever a menu opens, so what cannot be watched is an answer and not an error.
	body := dap.DataBreakpointInfoResponseBody{Description: watched.Description}
	if err != nil {
		body.Description = err.Error()
	} else if watched.ID != "" {
		body.DataId, body.AccessTypes = s.dataPrefix()+watched.ID, []dap.DataBreakpointAccessType{"write"}
	}
	return body, nil
}

func (s *session) breakpointLocations(_ *request, args dap.BreakpointLocationsArguments) (any, error) {
	found := []location{}
	if s.target != nil {
		statements, err := s.target.Statements(s.places.path(args.Source))
		if err != nil {
			return nil, err
		}
		from, to := []int{args.Line, args.Column}, []int{max(args.EndLine, args.Line), cmp.Or(args.EndColumn, math.MaxInt)}
		for _, place := range statements {
			if line := place.Line - s.places.lineShift; line < from[0] || line > to[0] {
				continue
			}
			line, column := s.places.position(place)
			if at := []int{line, column}; slices.Compare(from, at) <= 0 && slices.Compare(at, to) <= 0 {
				found = append(found, location{Line: &line, Column: &column})
			}
		}
	}
	return object{"breakpoints": found}, nil
}
