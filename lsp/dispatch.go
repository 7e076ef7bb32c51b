package lsp

import (
	"context"
	"errors"
	"runtime/debug"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

// handler starts on the read loop, so it sees the effect of every earlier message.
type handler func(ctx context.Context, req *jsonrpc2.Request) (any, error)

// onRequest adds a request that only reads. It is answered from the snapshot that was
// current when it arrived, while later messages are taken. ctx ends if the client cancels.
func onRequest[P, R any](s *server, method string, answer func(ctx context.Context, snapshot *workspace.Snapshot, params *P) (R, error)) {
	s.handlers[method] = func(recycled context.Context, req *jsonrpc2.Request) (any, error) {
		params, err := decode[P](req)
		if err != nil {
			return nil, err
		}
		// The connection reuses its contexts, so one derived from them can panic on a goroutine of its own.
		ctx, cancel := context.WithCancel(s.lifetime)
		defer cancel()
		s.pending.Store(req.ID(), cancel)
		defer s.pending.Delete(req.ID())
		snapshot := s.snapshot.Load()
		jsonrpc2.Async(recycled)
		result, err := answer(ctx, snapshot, params)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return result, err
	}
}

func (s *server) cancelRequest(params *protocol.CancelParams) error {
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(given))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(given))
	}
	if cancel, ok := s.pending.Load(id); ok {
		cancel.(context.CancelFunc)()
	}
	return nil
}

// onNotification adds a notification. No other message is taken until it is done.
func onNotification[P any](s *server, method string, apply func(params *P) error) {
	inOrder(s, method, func(params *P) (any, error) { return nil, apply(params) })
}

// inOrder adds a request that is answered before any other message is taken.
func inOrder[P any](s *server, method string, answer func(*P) (any, error)) {
	s.handlers[method] = func(_ context.Context, req *jsonrpc2.Request) (any, error) {
		params, err := decode[P](req)
		if err != nil {
			return nil, err
		}
		return answer(params)
	}
}

func decode[P any](req *jsonrpc2.Request) (*P, error) {
	var params P
	if raw := req.Params(); len(raw) > 0 {
		if err := protocol.Unmarshal(raw, &params); err != nil {
			return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "bad parameters of %s: %v", req.Method(), err)
		}
	}
	return &params, nil
}

// handle is the connection's handler. The connection would close after a panic
// or a notification's error, so neither gets that far.
func (s *server) handle(ctx context.Context, req *jsonrpc2.Request) (result any, err error) {
	if !s.survive(req.Method(), func() { result, err = s.dispatch(ctx, req) }) {
		err = jsonrpc2.Errorf(jsonrpc2.InternalError, "ozls has a bug in %s; its log has the details", req.Method())
	}
	switch {
	case err == nil:
		return result, nil
	case !req.IsCall():
		s.log.Warn("notification ignored", "method", req.Method(), "reason", err)
		return nil, nil
	case errors.Is(err, context.Canceled):
		return nil, protocol.ErrRequestCancelled
	}
	return nil, err
}

func (s *server) dispatch(ctx context.Context, req *jsonrpc2.Request) (any, error) {
	if err := s.phase.admit(req.Method()); err != nil {
		return nil, err
	}
	if h := s.handlers[req.Method()]; h != nil {
		return h(ctx, req)
	}
	if !req.IsCall() {
		return nil, nil // clients send many that a server is free to ignore
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "ozls has no method %q", req.Method())
}

// survive runs work and reports whether it came to its end. A panic is logged.
func (s *server) survive(what string, work func()) (finished bool) {
	defer func() {
		if fault := recover(); fault != nil {
			s.log.Error("panic", "in", what, "fault", fault, "stack", string(debug.Stack()))
		}
	}()
	work()
	return true
}

// codec encodes the protocol's union types, which the connection's own cannot.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
