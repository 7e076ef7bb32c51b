// Package debugger debugs an Oz program, in this process or another, and knows no protocol.
//
// A [Session] is launched or attached. It reports through [Session.Events], which
// its user must keep reading. All threads stop together. Looking at a program
// works whether it is stopped, running or has ended.
package debugger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/internal/debug"
	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// Config says what to launch.
type Config struct {
	// Program is the file to run. If it is empty, the session is interactive: code is fed to it.
	Program string
	// Recording is a file to replay instead. It overrides Args, Dir, Workers, Seed and MaxHeap.
	Recording string
	Args      []string
	// Dir is where the program starts; by default, where this process is.
	Dir string
	// Workers is 1 by default, so that a session repeats.
	Workers int
	// Seed, Hazards, MaxHeap and Publish are as in runtime.Options.
	Seed    *uint64
	Hazards bool
	MaxHeap int64
	Publish bool
}

// Session is one program under the debugger. Its methods are safe for concurrent use.
type Session struct {
	methods *debug.Methods
	engine  *debug.Engine // for a launched program
	client  *live.Client  // for an attached one
	events  chan Event
	ctx     context.Context // ends at Close
	cancel  context.CancelFunc
	ended   chan struct{} // a launched program has been cleared away
}

func newSession() *Session {
	s := &Session{methods: debug.NewMethods(), events: make(chan Event), ended: make(chan struct{})}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	return s
}

// Launch compiles a program, which waits for the first Resume so that breakpoints
// can be set. If it does not compile, the error is a *runtime.CompileError.
func Launch(config Config) (*Session, error) {
	r, script, err := config.prepare()
	if err != nil {
		return nil, err
	}
	s := newSession()
	s.engine, _ = debug.Attach(r, true) // nobody else knows the run yet
	debug.Serve(r)                      // so that a second debugger is told why it cannot attach
	if script != nil {
		r.Start(script, run.Mode{})
	}
	go func() {
		defer close(s.ended)
		// The engine hears of the result.
		if script != nil {
			_, _ = r.Wait(context.Background())
		} else {
			<-r.Done()
			_, _ = r.Close()
		}
	}()
	go s.pump()
	return s, nil
}

// prepare returns no script for an interactive session.
func (c Config) prepare() (r *run.Run, script *run.Script, err error) {
	options := run.Options{
		Options: vm.Options{Workers: cmp.Or(max(c.Workers, 0), 1), MaxHeap: max(c.MaxHeap, 0)},
		Args:    c.Args, Dir: c.Dir, Hazards: c.Hazards, Publish: c.Publish,
	}
	if c.Recording != "" {
		return run.Replay(c.Recording, options, true)
	}
	options.Virtual = options.Workers == 1 && c.Program != "" && !c.Hazards // so that it can go back
	if c.Seed != nil {
		options.Schedule = vm.Seeded(*c.Seed)
	}
	loader := run.NewLoader()
	if options.Interactive = c.Program == ""; !options.Interactive {
		if script, err = loader.CompileFile(live.Absolute(c.Program)); err != nil {
			return nil, nil, err
		}
	}
	return run.New(loader, options), script, nil
}

const attachTimeout = 10 * time.Second

// Attach joins a program that this user is running in another process, without stopping it.
func Attach(pid int) (*Session, error) {
	client, err := live.Dial(pid)
	if err != nil {
		return nil, err
	}
	s := newSession()
	s.client = client
	ctx, cancel := context.WithTimeout(s.ctx, attachTimeout)
	defer cancel()
	if err := client.Call(ctx, debug.AttachMethod, nil, nil); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot attach to process %d: %w", pid, err), client.Close())
	}
	go s.pump()
	return s, nil
}

func call[P, R any](ctx context.Context, s *Session, m debug.Method[P, R], params P) (reply R, err error) {
	if s.engine != nil {
		return m.Call(ctx, s.engine, params)
	}
	err = s.client.Call(ctx, m.Name, params, &reply)
	return reply, err
}

func ask[P, R any](s *Session, m debug.Method[P, R], params P) (R, error) {
	return call(s.ctx, s, m, params)
}

func tell[P any](s *Session, m debug.Method[P, struct{}], params P) error {
	_, err := ask(s, m, params)
	return err
}

func (s *Session) pump() {
	defer close(s.events)
	for {
		events, err := ask(s, s.methods.Events, struct{}{})
		if s.ctx.Err() != nil {
			return
		}
		if len(events) == 0 {
			events = []Event{{Exit: &Exit{Status: -1, Error: cmp.Or(err, live.ErrGone).Error()}}}
		}
		for _, event := range events {
			select {
			case s.events <- event:
			case <-s.ctx.Done():
				return
			}
			if event.Exit != nil {
				return
			}
		}
	}
}

// Events gives the program's news in order. It is closed after the Exit, or by Close.
func (s *Session) Events() <-chan Event { return s.events }

// Close ends a launched program, and leaves an attached one running.
func (s *Session) Close() error {
	if s.engine != nil {
		s.cancel()
		s.engine.Terminate()
		s.engine.Detach()
		<-s.ended
		return nil
	}
	// The program is released when the connection ends; asking first means that it has been on return.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	s.cancel()
	_, _ = call(ctx, s, s.methods.Detach, struct{}{})
	return s.client.Close()
}

// Terminate ends the program, attached or not. An Exit event follows.
func (s *Session) Terminate() error { return tell(s, s.methods.Terminate, struct{}{}) }

// Feed runs text in an interactive session, and waits until it has ended or
// blocked, through any stops on the way. If ctx ends first, its top-level threads are terminated.
func (s *Session) Feed(ctx context.Context, source runtime.Source) (Fed, error) {
	return call(ctx, s, s.methods.Feed, source)
}
