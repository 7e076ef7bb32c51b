package dap

import (
	"fmt"
	"strings"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
)

func (s *session) scopes(_ *request, args dap.ScopesArguments) (any, error) {
	scopes, err := s.target.Scopes(args.FrameId)
	return dap.ScopesResponseBody{Scopes: mapped(scopes, func(v debugger.Variable) dap.Scope {
		scope := dap.Scope{Name: v.Name, VariablesReference: v.Ref, NamedVariables: v.Named}
		if v.Name == "Locals" {
			scope.PresentationHint = "locals"
		}
		return scope
	})}, err
}

func (s *session) variables(_ *request, args dap.VariablesArguments) (any, error) {
	part := debugger.Part(args.Filter)
	if part != debugger.AllChildren && part != debugger.NamedChildren && part != debugger.IndexedChildren {
		return nil, fmt.Errorf("there is no filter %q", args.Filter)
	}
	children, err := s.target.Variables(debugger.Page{Ref: args.VariablesReference, Part: part, Start: max(args.Start, 0), Count: max(args.Count, 0)})
	return dap.VariablesResponseBody{Variables: mapped(children, func(v debugger.Variable) dap.Variable {
		return dap.Variable{
			Name: v.Name, Value: v.Value, Type: v.Type, EvaluateName: v.Expression,
			VariablesReference: v.Ref, NamedVariables: v.Named, IndexedVariables: v.Indexed,
		}
	})}, err
}

func (s *session) evaluate(r *request, args dap.EvaluateArguments) (any, error) {
	console := args.Context == "repl"
	v, err := s.target.Evaluate(debugger.Expression{Frame: args.FrameId, Text: args.Expression, Console: console})
	body := dap.EvaluateResponseBody{Result: v.Value, Type: v.Type, VariablesReference: v.Ref, NamedVariables: v.Named, IndexedVariables: v.Indexed}
	// A slow request does not hold events back, so its response is sent here, ahead of the event.
	if s.answer(r, body, err); console {
		s.invalidateValues()
	}
	return body, err
}

func (s *session) setVariable(r *request, args dap.SetVariableArguments) (any, error) {
	return s.set(r, debugger.Child{Ref: args.VariablesReference, Name: args.Name}, args.Value)
}

func (s *session) setExpression(r *request, args dap.SetExpressionArguments) (any, error) {
	return s.set(r, debugger.Child{Frame: args.FrameId, Name: args.Expression}, args.Value)
}

func (s *session) set(r *request, child debugger.Child, value string) (any, error) {
	v, err := s.target.Set(child, value)
	body := dap.SetVariableResponseBody{Value: v.Value, Type: v.Type, VariablesReference: v.Ref, NamedVariables: v.Named, IndexedVariables: v.Indexed}
	if s.answer(r, body, err); err == nil {
		s.invalidateValues()
	}
	return body, err
}

// invalidateValues has the client look again: binding one variable changes every value that holds it.
func (s *session) invalidateValues() {
	if s.client.SupportsInvalidatedEvent {
		s.announce("invalidated", dap.InvalidatedEventBody{Areas: []dap.InvalidatedAreas{"variables"}})
	}
}

type completionsArguments struct {
	dap.CompletionsArguments
	Line *int `json:"line"`
}

type completion struct {
	Label  string `json:"label"`
	Type   string `json:"type"`
	Start  int    `json:"start"`
	Length int    `json:"length"`
}

func (s *session) completions(_ *request, args completionsArguments) (any, error) {
	lines, row := strings.Split(args.Text, "\n"), 0
	if args.Line != nil {
		row = min(max(*args.Line+s.places.lineShift-1, 0), len(lines)-1)
	}
	lines[row] = s.places.before(lines[row], args.Column)
	typed := []rune(lines[row])
	found, err := s.target.Complete(debugger.Expression{Frame: args.FrameId, Text: strings.Join(lines[:row+1], "\n")})
	return object{"targets": mapped(found, func(c debugger.Completion) completion {
		kept := max(len(typed)-c.Replaces, 0)
		return completion{c.Label, c.Kind, utf16Length(typed[:kept]) + 1 - s.places.columnShift, utf16Length(typed[kept:])}
	})}, err
}
