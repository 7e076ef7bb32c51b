package dap

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/google/go-dap"
)

const maxPending = 1024

// errCancelled has the text that the protocol reserves.
var errCancelled = errors.New("cancelled")

type request struct {
	Seq       int             `json:"seq"`
	Type      string          `json:"type"`
	Command   string          `json:"command"`
	Arguments json.RawMessage `json:"arguments"`

	route    route
	trusted  bool // its sender needs no token, or has given it
	ctx      context.Context
	cancel   context.CancelFunc
	answered atomic.Bool
}

// session is the conversation with one client. One goroutine reads requests and
// sees to what cannot wait. Another serves them in order, so a client may send
// `evaluate` and `continue` without waiting between them. A third relays events.
type session struct {
	sender
	in     *bufio.Reader
	routes map[string]route
	events gate
	places places
	points breakpoints
	tasks  sync.WaitGroup

	// The reader's own. admits is nil once the client is trusted.
	admits  func(token string) bool
	greeted bool

	queue     chan *request
	pendingMu sync.Mutex
	pending   map[*request]bool

	// The rest belongs to the goroutine that serves requests.
	client       *dap.InitializeRequestArguments
	invited      bool // the initialized event has been sent
	configured   bool
	filters      []string
	target       *target
	runs         int
	disconnected bool
}

func newSession(in io.Reader, out io.Writer, admits func(string) bool) *session {
	s := &session{
		sender: sender{out: bufio.NewWriter(out)}, in: bufio.NewReader(in), admits: admits,
		queue: make(chan *request, maxPending), pending: map[*request]bool{}, filters: defaultFilters(),
	}
	s.routes = s.newRoutes()
	return s
}

func (s *session) serve(ctx context.Context) error {
	defer s.tasks.Wait()
	defer s.closeTarget()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.lost = cancel
	failure := make(chan error, 1)
	go func() {
		defer close(s.queue)
		failure <- s.read(ctx)
	}()
	for !s.disconnected {
		select {
		case <-ctx.Done():
			return nil
		case r, more := <-s.queue:
			if !more {
				return <-failure
			}
			s.dispatch(r)
		}
	}
	return nil
}

func (s *session) read(ctx context.Context) error {
	for ctx.Err() == nil {
		r := &request{}
		content, err := readMessage(s.in, s.admits != nil)
		switch {
		case err == nil:
			err = r.parse(content)
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			return nil
		case !errors.As(err, new(malformedError)), s.admits != nil:
			return err // a stranger that does not even speak the protocol gets no answer
		}
		r.route = s.routes[r.Command]
		if err == nil {
			err = s.checkToken(r)
		}
		if err == nil {
			err = s.receive(ctx, r)
		}
		if err != nil {
			if s.answer(r, nil, err); s.admits != nil {
				return err
			}
		}
	}
	return nil
}

func (r *request) parse(content []byte) error {
	if err := json.Unmarshal(content, r); err != nil {
		return fmt.Errorf("the message is malformed: %w", err)
	}
	if r.Type != "request" {
		return errors.New(`the message's type must be "request"`)
	}
	return nil
}

// checkToken lets a stranger send one initialize. Editors put a user's own
// fields only in launch and attach, so the token may come as late as that.
func (s *session) checkToken(r *request) error {
	if s.admits == nil {
		r.trusted = true
		return nil
	}
	var args struct{ Token string }
	_ = decode(r.Arguments, &args) // what is malformed has no token
	switch {
	case r.Command == "initialize" && args.Token == "" && !s.greeted:
		s.greeted = true
	case (r.Command == "initialize" || r.Command == "launch" || r.Command == "attach") && s.admits(args.Token):
		s.admits, r.trusted = nil, true
	default:
		return errors.New("give the token that `ozdbg dap --listen` uses, as `token` in the launch or attach configuration")
	}
	return nil
}

// receive queues a request, after doing the part of it that must not wait its turn.
func (s *session) receive(ctx context.Context, r *request) error {
	switch r.Command {
	case "cancel":
		var args dap.CancelArguments
		err := decode(r.Arguments, &args)
		if err == nil {
			s.cancelWhere(func(other *request) bool { return other.Seq == args.RequestId })
		}
		s.answer(r, nil, err)
		return nil
	case "pause", "disconnect", "terminate":
		// An evaluation holds the program still, and is cut off soon. These take effect just after it.
		if len(s.pendingWhere(func(other *request) bool { return other.route.pace == slow })) > 0 {
			if r.Command != "pause" {
				s.cancelWhere(func(other *request) bool { return other.route.pace != quick })
			}
			s.answer(r, nil, nil)
		}
	}
	if r.route.serve == nil {
		return fmt.Errorf("there is no request %q", r.Command)
	}
	s.pendingMu.Lock()
	defer s.pendingMu.Unlock()
	if len(s.pending) >= maxPending {
		return errors.New("too many requests are waiting")
	}
	r.ctx, r.cancel = context.WithCancel(ctx)
	s.pending[r] = true
	s.queue <- r
	return nil
}

func (s *session) pendingWhere(matches func(*request) bool) (found []*request) {
	s.pendingMu.Lock()
	defer s.pendingMu.Unlock()
	for r := range s.pending {
		if matches(r) {
			found = append(found, r)
		}
	}
	return found
}

// cancelWhere leaves a quick request that has begun to finish, and to say what it did.
func (s *session) cancelWhere(matches func(*request) bool) {
	for _, r := range s.pendingWhere(matches) {
		if r.cancel(); r.route.pace == slow {
			s.answer(r, nil, errCancelled)
		}
	}
}

// answer responds to a request, unless that has been done.
func (s *session) answer(r *request, body any, err error) {
	if !r.answered.Swap(true) {
		s.respond(r, body, err)
	}
}

func (s *session) dispatch(r *request) {
	if r.route.pace != slow {
		// The events that a request causes follow its response.
		s.events.shut()
		defer s.events.open()
	}
	s.complete(r, func() (any, error) {
		if r.route.needsProgram && s.target == nil {
			return nil, errors.New("there is no program yet: launch or attach first")
		}
		return r.route.serve(r)
	})
}

// later is a handler's result when the work goes on beside later requests.
type later func() (any, error)

func (s *session) complete(r *request, work later) {
	body, err := attempt(r.ctx, work)
	if rest, unfinished := body.(later); unfinished {
		s.tasks.Go(func() { s.complete(r, rest) })
		return
	}
	s.pendingMu.Lock()
	delete(s.pending, r)
	s.pendingMu.Unlock()
	r.cancel()
	s.answer(r, body, err)
}

func attempt(ctx context.Context, work later) (body any, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			body, err = nil, fmt.Errorf("internal error: %v", fault)
		} else if errors.Is(err, context.Canceled) {
			err = errCancelled
		}
	}()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return work()
}

// gate delays events while it is shut. It never blocks their source, since the
// request that shut it may itself be waiting for the program's output to drain.
type gate struct {
	mu      sync.Mutex
	isShut  bool
	waiting []func()
}

func (g *gate) pass(send func()) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.isShut {
		g.waiting = append(g.waiting, send)
	} else {
		send()
	}
}

func (g *gate) shut() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.isShut = true
}

func (g *gate) open() {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, send := range g.waiting {
		send()
	}
	g.isShut, g.waiting = false, nil
}

// announce sends an event in its turn.
func (s *session) announce(name string, body any) { s.events.pass(func() { s.event(name, body) }) }
