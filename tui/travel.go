package tui

import "github.com/oztools/oztools/runtime/debugger"

// reverse pauses a running program first, as a step does.
func (s *state) reverse() {
	if s.stop == nil {
		s.togglePause()
	} else {
		s.resume(debugger.Resumption{Motion: debugger.ReverseContinue})
	}
}

// selectedVariable returns nil unless the cursor is on a value in the pane of variables.
func (s *state) selectedVariable() *variable {
	t, at := s.openDetail(), s.cursors[variablesPane].at
	if s.focused().id != variablesPane || t == nil || at >= len(t.variables) || t.variables[at].depth == 0 {
		return nil
	}
	return &t.variables[at]
}

func originLabel(s *state) string {
	return either(s.stop != nil && s.selectedVariable() != nil, "origin", "")
}

func (s *state) goToOrigin() {
	v := s.selectedVariable()
	if v == nil {
		s.notice = styled(warning, "Select a variable first; Tab leads to their pane.")
		return
	}
	child := debugger.Child{Ref: v.parent, Name: v.Name}
	s.leaveStop(func(d *debugged) error { return d.GoToOrigin(child) })
}
