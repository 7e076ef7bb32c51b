package dap

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/runtime/debugger"
)

const (
	maxListedThreads = 200
	// noThread is the ID of a row that is no thread: the count of those left out,
	// or a stand-in when there are none, without which a client cannot pause or continue.
	noThread = math.MaxInt32
)

func threadID(number uint64) int { return cmp.Or(int(number), noThread) }

func threadNumber(id int) uint64 {
	if id == noThread || id < 0 {
		return 0
	}
	return uint64(id)
}

func (s *session) threads(*request, none) (any, error) {
	var page debugger.Threads
	if s.target != nil {
		var err error
		if page, err = s.target.Threads(debugger.ThreadQuery{Count: maxListedThreads}); err != nil {
			return nil, err
		}
	}
	rows := mapped(page.Threads, func(t debugger.Thread) dap.Thread { return dap.Thread{Id: threadID(t.ID), Name: t.Label} })
	if more := page.Total - len(rows); more > 0 {
		rows = append(rows, dap.Thread{Id: noThread, Name: fmt.Sprintf("(and %d more)", more)})
	} else if len(rows) == 0 {
		rows = append(rows, dap.Thread{Id: noThread, Name: "(no threads)"})
	}
	return dap.ThreadsResponseBody{Threads: rows}, nil
}

func (s *session) stackTrace(_ *request, args dap.StackTraceArguments) (any, error) {
	var stack debugger.Stack
	if args.ThreadId != noThread {
		var err error
		if stack, err = s.target.Stack(threadNumber(args.ThreadId), args.StartFrame, args.Levels); err != nil {
			return nil, err
		}
	}
	return dap.StackTraceResponseBody{TotalFrames: stack.Total, StackFrames: mapped(stack.Frames, func(f debugger.Frame) dap.StackFrame {
		frame := dap.StackFrame{Id: f.ID, Name: f.Name}
		if at := s.places.locate(f.Place); at.Source != nil {
			frame.Source, frame.Line, frame.Column = at.Source, *at.Line, *at.Column
		}
		switch f.Kind {
		case debugger.ElidedFrame, debugger.CoroutineFrame:
			frame.PresentationHint = "label"
		case debugger.OriginFrame:
			frame.PresentationHint = "subtle" // a label could not be clicked
		}
		return frame
	})}, nil
}

// move serves continue and the steps, whose arguments are all among those of stepIn.
func (s *session) move(motion debugger.Motion) func(*request, dap.StepInArguments) (any, error) {
	return func(_ *request, args dap.StepInArguments) (any, error) {
		s.follow(s.target)
		how := debugger.Resumption{Motion: motion, Thread: threadNumber(args.ThreadId), Alone: args.SingleThread, Target: args.TargetId}
		if how.Thread == 0 && motion != debugger.ReverseContinue && (motion != debugger.Continue || how.Alone) {
			return nil, errors.New("choose a thread first")
		}
		if err := s.target.Resume(how); err != nil || motion != debugger.Continue {
			return nil, err
		}
		return dap.ContinueResponseBody{AllThreadsContinued: !how.Alone}, nil
	}
}

func (s *session) pause(_ *request, args dap.PauseArguments) (any, error) {
	if !s.target.followed {
		s.target.config.StopOnEntry = true
		return nil, nil
	}
	return nil, s.target.Pause(threadNumber(args.ThreadId))
}

type stepTarget struct {
	ID    int    `json:"id"`
	Label string `json:"label"`
	location
}

func (s *session) stepInTargets(_ *request, args dap.StepInTargetsArguments) (any, error) {
	targets, err := s.target.StepTargets(args.FrameId)
	return object{"targets": mapped(targets, func(t debugger.StepTarget) stepTarget {
		at := s.places.locate(t.Place)
		at.Source = nil
		return stepTarget{t.ID, t.Label, at}
	})}, err
}

func (s *session) loadedSources(*request, none) (any, error) {
	status, err := s.target.Status()
	return object{"sources": mapped(status.Files, s.places.source)}, err
}

func (s *session) source(_ *request, args dap.SourceArguments) (any, error) {
	text, err := s.target.Source(s.places.path(*cmp.Or(args.Source, &dap.Source{SourceReference: args.SourceReference})))
	return dap.SourceResponseBody{Content: text, MimeType: "text/x-oz"}, err
}
