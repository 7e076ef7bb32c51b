// Package lsp is a language server for Oz. It reads source text and listens to
// running programs, and never runs a program itself.
package lsp

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/running"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// ErrNoShutdown says that the client sent `exit` without `shutdown`, for which
// the protocol asks a server's process to end with status 1.
var ErrNoShutdown = errors.New("the client sent exit without shutdown")

// Options configures [Serve].
type Options struct {
	// Log is told of bad messages, at level Warn, and of the server's own faults, at
	// level Error. If it is nil, nothing is logged.
	Log *slog.Logger
	// Rested, if set, is called after each pass of diagnostics. The least
	// memory is then in use, so it is the best moment to collect garbage.
	Rested func()
}

// Serve speaks the Language Server Protocol with one client, until it sends `exit` or
// its input ends. If ctx ends first, Serve returns and leaves a read of in pending.
func Serve(ctx context.Context, in io.Reader, out io.Writer, opts Options) error {
	ctx, cancel := context.WithCancel(ctx)
	s := &server{log: opts.Log, rested: opts.Rested, lifetime: ctx, handlers: map[string]handler{}, outdated: newSignal()}
	if s.log == nil {
		s.log = slog.New(slog.DiscardHandler)
	}
	s.stream = newStream(in, out, s.log)
	s.conn = jsonrpc2.NewConn(s.stream, jsonrpc2.WithCodec(codec{}))
	s.addLifecycle()
	s.conn.Go(ctx, s.handle)
	defer s.runs.Close()
	defer s.background.Wait()
	defer cancel()
	select {
	case <-s.conn.Done():
		if s.phase == abandoned {
			return ErrNoShutdown
		}
		return s.conn.Err()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// server is one session. Messages are taken in order on the connection's read loop,
// which alone touches phase and handlers.
type server struct {
	log        *slog.Logger
	rested     func()
	stream     *stream
	conn       jsonrpc2.Conn
	lifetime   context.Context
	background sync.WaitGroup

	phase    phase
	handlers map[string]handler
	pending  sync.Map // the ID of each request in progress, to its context.CancelFunc
	// client says what the editor can do. It is set before any handler is added.
	client protocol.ClientCapabilities

	changing sync.Mutex // held while the next snapshot is made
	snapshot atomic.Pointer[workspace.Snapshot]

	runs running.Watcher
	// completing is read-locked by each completion in progress, for the checker to wait its turn.
	completing sync.RWMutex
	outdated   signal // the diagnostics may have changed
}

// change replaces the current snapshot.
func (s *server) change(next func(*workspace.Snapshot) *workspace.Snapshot) {
	s.changing.Lock()
	defer s.changing.Unlock()
	s.snapshot.Store(next(s.snapshot.Load()))
	s.outdated.raise()
}
