package tui

import (
	"cmp"
	"errors"
	"slices"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// command does something to the program, away from the screen's goroutine, and says what came of it.
type command func(*debugged) (update, error)

func (s *state) issue(c command) {
	if s.watchOnly {
		s.notice = styled(warning, "Another debugger controls this program; it can only be watched from here.")
		return
	}
	s.commands = append(s.commands, c)
}

// leaveStop clears the stop at once, because the next one may be heard before the command's reply.
func (s *state) leaveStop(move func(*debugged) error) {
	stop := s.stop
	s.stop = nil
	s.issue(func(d *debugged) (update, error) {
		err := move(d)
		return func(s *state) {
			if err != nil {
				s.stop, s.notice = cmp.Or(s.stop, stop), styled(warning, err.Error())
			}
		}, nil
	})
}

func (s *state) resume(how debugger.Resumption) {
	s.leaveStop(func(d *debugged) error { return d.Resume(how) })
}

func (s *state) togglePause() {
	if s.stop != nil {
		s.resume(debugger.Resumption{Motion: debugger.Continue})
		return
	}
	thread := s.selectedThread()
	s.issue(func(d *debugged) (update, error) { return func(*state) {}, d.Pause(thread) })
}

// step moves the selected thread alone. In a running program it pauses first, to show where the step would begin.
func (s *state) step(motion debugger.Motion) {
	thread := s.needThread()
	switch {
	case thread == 0:
	case s.stop == nil:
		s.togglePause()
		s.openThread(thread)
	default:
		s.resume(debugger.Resumption{Motion: motion, Thread: thread, Alone: true})
	}
}

func (s *state) needThread() uint64 {
	thread := s.selectedThread()
	if thread == 0 {
		s.notice = styled(warning, "Select a thread first.")
	}
	return thread
}

func (s *state) toggleFreeze() {
	if thread := s.needThread(); thread != 0 {
		frozen := !s.frozen[thread]
		s.issue(func(d *debugged) (update, error) {
			return func(s *state) { s.frozen[thread] = frozen }, d.Freeze(thread, frozen)
		})
	}
}

func (s *state) toggleBreakpoint() {
	t := s.openDetail()
	if t == nil || len(t.source) == 0 {
		s.notice = styled(warning, "There is no source here to put a breakpoint in.")
		return
	}
	file, number := t.place.File, s.cursors[sourcePane].at+1
	s.issue(func(d *debugged) (update, error) {
		lines, err := d.toggleBreakpoint(file, number)
		return func(s *state) { s.breakpoints[file] = lines }, err
	})
}

// toggleBreakpoint acts on the next line that has code, and returns the file's lines with breakpoints.
func (d *debugged) toggleBreakpoint(file string, number int) ([]int, error) {
	statements, err := d.Statements(file)
	if err != nil {
		return nil, err
	}
	next := slices.IndexFunc(statements, func(p tracer.Place) bool { return p.Line >= number })
	if next < 0 {
		return nil, errors.New("there is no code on or after this line")
	}
	number = statements[next].Line
	lines := slices.DeleteFunc(slices.Clone(d.breakpoints[file]), func(n int) bool { return n == number })
	if len(lines) == len(d.breakpoints[file]) {
		lines = append(lines, number)
	}
	specs := make([]debugger.BreakpointSpec, len(lines))
	for i, n := range lines {
		specs[i].Line = n
	}
	if _, err := d.SetLineBreakpoints(file, specs); err != nil {
		return nil, err
	}
	d.breakpoints[file] = lines
	return lines, nil
}

// evaluate uses the selected frame, or with no thread selected, the globals.
func (s *state) evaluate(text string) {
	thread, frame := s.selectedThread(), 0
	if s.view == threadView {
		frame = s.cursors[stackPane].at
	}
	s.issue(func(d *debugged) (update, error) {
		x := debugger.Expression{Text: text, Console: true}
		if stack, err := d.Stack(thread, frame, 1); err == nil && len(stack.Frames) > 0 {
			x.Frame = stack.Frames[0].ID
		}
		value, err := d.Evaluate(x)
		return func(s *state) {
			result := cmp.Or(value.Value, "done")
			s.notice = join(styled(faint, text+" → "), styled(strong, result))
			s.output.write(debugger.Log, text+" → "+result+"\n")
		}, err
	})
}
