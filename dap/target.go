package dap

import (
	"context"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// target is one run of the program. A restart makes a new one.
type target struct {
	*debugger.Session
	config   configuration
	attached bool
	followed bool
	lastFeed <-chan struct{} // closed when the next feed may begin

	ctx        context.Context // ends when it is closed
	cancel     context.CancelFunc
	terminated atomic.Bool

	browsedMu   sync.Mutex
	lastBrowsed []debugger.Browsed
}

func newTarget(core *debugger.Session, c configuration, attached bool) *target {
	ctx, cancel := context.WithCancel(context.Background())
	return &target{Session: core, config: c, attached: attached, ctx: ctx, cancel: cancel}
}

func (s *session) closeTarget() {
	if t := s.target; t != nil {
		s.target = nil
		t.cancel()
		_ = t.Close() // it fails only if the program has gone already
	}
}

// follow begins to relay a program's events, and reports whether that is new.
func (s *session) follow(t *target) bool {
	if t.followed {
		return false
	}
	t.followed = true
	s.tasks.Go(func() { s.watchBrowsed(t) })
	s.tasks.Go(func() {
		// Until the end this asks the program nothing: it may be waiting for its output to be taken.
		for e := range t.Events() {
			if e.Exit != nil {
				s.checkBrowsed(t)
			}
			s.relay(t, func() { s.translate(t, e) })
		}
	})
	return true
}

// relay sends news of a program in its turn, unless a restart has replaced that program.
func (s *session) relay(t *target, send func()) {
	s.events.pass(func() {
		if t.ctx.Err() == nil {
			send()
		}
	})
}

func (s *session) translate(t *target, e debugger.Event) {
	switch {
	case e.Output != nil:
		category := string(e.Output.Stream)
		if e.Output.Stream == debugger.Log {
			category = "console"
		}
		s.event("output", output{Category: category, Output: e.Output.Text})
	case e.Stop != nil:
		s.event("stopped", s.stoppedBody(e.Stop))
	case e.Finding != nil:
		s.report(*e.Finding)
	case e.Breakpoint != nil:
		if id, known := s.points.clientID(e.Breakpoint.ID); known {
			s.event("breakpoint", changed(s.describeBreakpoint(id, *e.Breakpoint)))
		}
	case e.Exit != nil:
		if e.Exit.Error != "" {
			s.event("output", output{Category: "important", Output: e.Exit.Error + "\n"})
		}
		s.event("exited", dap.ExitedEventBody{ExitCode: e.Exit.Status})
		s.sayTerminated(t)
	}
}

func (s *session) sayTerminated(t *target) {
	if !t.terminated.Swap(true) {
		s.event("terminated", nil)
	}
}

type output struct {
	Category string `json:"category"`
	Output   string `json:"output"`
	location
}

func (s *session) report(f tracer.Finding) {
	body := output{Category: "stderr", Output: findingText(f)}
	if len(f.Places) > 0 {
		body.location = s.places.locate(f.Places[0])
	}
	s.event("output", body)
	s.event("oz/finding", f)
}

func findingText(f tracer.Finding) string {
	var text strings.Builder
	_ = finding.WriteText(&text, f, false) // a Builder cannot fail
	return text.String()
}

func (s *session) stoppedBody(stop *debugger.Stop) dap.StoppedEventBody {
	body := dap.StoppedEventBody{
		Reason: string(stop.Reason), Description: stop.Description, Text: stop.Description,
		ThreadId: threadID(stop.Thread), AllThreadsStopped: true,
	}
	if stop.Finding != nil {
		body.Reason, body.Text = "exception", findingText(*stop.Finding)
	}
	for _, point := range stop.Breakpoints {
		if id, known := s.points.clientID(point); known {
			body.HitBreakpointIds = append(body.HitBreakpointIds, id)
		}
	}
	return body
}

// Looking at browsed values stops the world, so the looks are spaced to take a
// fiftieth of the time, within these bounds.
const (
	minBrowsePeriod = 100 * time.Millisecond
	maxBrowsePeriod = 2 * time.Second
	browseRestRatio = 50
)

func (s *session) watchBrowsed(t *target) {
	for rest := minBrowsePeriod; !t.terminated.Load(); {
		select {
		case <-t.ctx.Done():
			return
		case <-time.After(rest):
		}
		began := time.Now()
		s.checkBrowsed(t)
		rest = min(max(browseRestRatio*time.Since(began), minBrowsePeriod), maxBrowsePeriod)
	}
}

func (s *session) checkBrowsed(t *target) {
	t.browsedMu.Lock()
	defer t.browsedMu.Unlock()
	if values, err := t.Browsed(); err == nil && len(values)+len(t.lastBrowsed) > 0 && !reflect.DeepEqual(values, t.lastBrowsed) {
		t.lastBrowsed = values
		s.relay(t, func() { s.event("oz/browsed", browsedBody(values)) })
	}
}

// mapped converts each item of a list. Its result is never nil, which would be written as null.
func mapped[A, B any](list []A, convert func(A) B) []B {
	result := make([]B, len(list))
	for i, item := range list {
		result[i] = convert(item)
	}
	return result
}
