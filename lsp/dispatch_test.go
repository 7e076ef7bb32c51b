package lsp

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

func TestPanicsAndCancellation(t *testing.T) {
	var log strings.Builder
	s := &server{log: slog.New(slog.NewTextHandler(&log, nil)), lifetime: t.Context(), phase: serving, handlers: map[string]handler{}}
	s.addLifecycle()
	started := make(chan struct{})
	onRequest(s, "slow", func(ctx context.Context, _ *workspace.Snapshot, _ *any) (any, error) {
		close(started)
		<-ctx.Done()
		return "unwanted", nil
	})
	onRequest(s, "faulty", func(context.Context, *workspace.Snapshot, *any) (any, error) { panic("in a request") })
	onNotification(s, "faultier", func(*any) error { panic("in a notification") })

	near, far := net.Pipe()
	conn := jsonrpc2.NewConn(newStream(far, far, s.log), jsonrpc2.WithCodec(codec{}))
	conn.Go(t.Context(), s.handle)
	client := jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(near), jsonrpc2.WithCodec(codec{}))
	client.Go(t.Context(), jsonrpc2.MethodNotFoundHandler)
	codeOf := func(method string) jsonrpc2.Code {
		_, err := client.Call(t.Context(), method, nil, nil)
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			return refusal.Code
		}
		return 0
	}

	slow := make(chan jsonrpc2.Code)
	go func() { slow <- codeOf("slow") }()
	<-started
	if err := client.Notify(t.Context(), "faultier", nil); err != nil {
		t.Fatal(err)
	}
	if code := codeOf("faulty"); code != jsonrpc2.InternalError {
		t.Errorf("a panic gave the code %d", code)
	}
	if err := client.Notify(t.Context(), protocol.MethodCancelRequest, &protocol.CancelParams{ID: protocol.Integer(1)}); err != nil {
		t.Fatal(err)
	}
	if code := <-slow; code != jsonrpc2.Code(protocol.LSPErrorCodesRequestCancelled) {
		t.Errorf("a cancelled request gave the code %d", code)
	}
	_ = near.Close()
	<-conn.Done()
	if !strings.Contains(log.String(), "in a request") || !strings.Contains(log.String(), "in a notification") {
		t.Errorf("the log is %s", log.String())
	}
}
