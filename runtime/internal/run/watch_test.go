package run

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// watched is a run whose {Input} waits until the test lets it go on.
type watched struct {
	*Run
	input *io.PipeWriter
	found chan finding.Finding
}

const prelude = "declare class In from Open.file Open.text end proc {Input} {{New In init(name:stdin)} getS(_)} end proc {Spin} {Spin} end "

func startWatched(t *testing.T, source string) watched {
	t.Helper()
	loader := NewLoader()
	script, err := loader.Compile(syntax.NewFile("test.oz", []byte(prelude+source)), Mode{})
	if err != nil {
		t.Fatal(err)
	}
	stdin, input := io.Pipe()
	w := watched{input: input, found: make(chan finding.Finding, 100)}
	w.Run = New(loader, Options{Options: vm.Options{Workers: 2}, Stdin: stdin, OnFinding: func(f finding.Finding) { w.found <- f }})
	w.Start(script, Mode{})
	t.Cleanup(func() { _, _ = w.Close() })
	return w
}

func (w watched) until(holds func(*tracer.Snapshot) bool) *tracer.Snapshot {
	for ; ; time.Sleep(time.Millisecond) {
		if s := w.Snapshot(); holds(s) {
			return s
		}
	}
}

func (w watched) expectNoMore(t *testing.T) {
	t.Helper()
	w.look()
	if w.look(); len(w.found) > 0 {
		t.Errorf("reported: %s", (<-w.found).Message)
	}
}

func TestHangIsReportedOnceWhileTheRestRuns(t *testing.T) {
	w := startWatched(t, "X Y in thread X = Y + 1 end thread Y = X + 1 end {Spin}")
	if f := <-w.found; f.Kind != finding.Deadlock || w.Snapshot().AtRest {
		t.Errorf("got %v", f)
	}
	w.expectNoMore(t)
}

func TestWarningBecomesAnError(t *testing.T) {
	w := startWatched(t, "X Y in thread {Spin} end thread Y = X + 1 end {Input} {Wait Y}")
	first := <-w.found
	w.expectNoMore(t)
	_ = w.input.Close()
	second := <-w.found
	w.expectNoMore(t)
	if first.Severity != finding.Warning || second.Severity != finding.Error || len(w.findingsSoFar()) != 1 {
		t.Errorf("got %v, then %v, and kept %v", first, second, w.findingsSoFar())
	}
}

func TestWaitThatCanEndIsNotReported(t *testing.T) {
	for name, source := range map[string]string{
		"thread":       "proc {Count N} if N < 0 then X = 1 else {Count N + 1} end end in thread {Count 0} end",
		"timer":        "in thread {Delay 10000000} X = 1 end",
		"alarm":        "in X = {Alarm 10000000}",
		"input":        "in thread {Input} X = 1 end",
		"cell":         "C = {NewCell X} in thread {Input} @C = 1 end",
		"message":      "S P = {NewPort S} in thread for go in S do X = 1 end end thread {Input} {Send P go} end",
		"lazy":         "L = {ByNeed fun {$} X = 1 end} in thread {Input} {Wait L} end",
		"lock holder":  "L = {NewLock} Inside in thread lock L then Inside = unit {Input} end end thread {Wait Inside} lock L then X = 1 end end",
		"finalizer":    "C = {NewCell 0} in {Finalize.register C proc {$ _} X = 1 end} thread {Input} {Wait @C} end",
		"handle":       "T in thread T = {Thread.this} try {Wait _} finally X = 1 end end thread {Input} {Thread.terminate T} end",
		"future piece": "in thread {Wait X} end {Spin} declare Y in X = Y Y = 1",
	} {
		t.Run(name, func(t *testing.T) {
			w := startWatched(t, "X "+source+"\n{Wait X}")
			w.until(func(s *tracer.Snapshot) bool {
				for _, thread := range s.Threads {
					if thread.Wait != nil && thread.Wait.Name == "X" {
						return s.Counts[tracer.Running]+s.Counts[tracer.Runnable] <= 1
					}
				}
				return false
			})
			w.expectNoMore(t)
		})
	}
}

func TestPortsShowTheirBacklogs(t *testing.T) {
	w := startWatched(t, `Slow Quick
		P = {NewPort Slow}
		Q = {NewPort Quick}
		proc {Lag Ms} case Ms of _|Mr then {Input} {Lag Mr} end end
		in thread {Lag Slow} end thread for _ in Quick do skip end end
		for I in 1..50 do {Send P I} {Send Q I} end`)
	s := w.until(func(s *tracer.Snapshot) bool {
		return s.Counts[tracer.Idle] == 1 && s.Counts[tracer.Waiting] == 1 && len(s.Threads) == 2
	})
	if len(s.Ports) != 2 {
		t.Fatalf("got %+v", s.Ports)
	}
	slow, quick := s.Ports[0], s.Ports[1]
	if slow.Name != "Slow" || slow.Backlog != 49 || slow.Declared.Line != 2 || !strings.HasPrefix(slow.Reader.Name, "Lag#") || quick.Backlog != 0 || quick.Declared.Line != 3 {
		t.Errorf("got %+v", s.Ports)
	}
}
