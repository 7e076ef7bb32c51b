package lsp

import (
	"slices"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

// phase is how far a session has come.
type phase int

const (
	starting phase = iota
	serving
	shutDown
	abandoned // by an exit without a shutdown
)

// admit returns the error for a method that is out of place in this phase.
func (p phase) admit(method string) error {
	switch {
	case method == protocol.MethodExit:
		return nil
	case p == starting && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "initialize must come first")
	case p == serving && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case p > serving:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	}
	return nil
}

func (s *server) addLifecycle() {
	inOrder(s, protocol.MethodInitialize, s.initialize)
	onNotification(s, protocol.MethodCancelRequest, s.cancelRequest)
	start := sync.OnceFunc(func() {
		s.publishDiagnostics()
		s.watchDisk()
		s.watchRuns()
	})
	onNotification(s, protocol.MethodInitialized, func(*any) error {
		start()
		return nil
	})
	onNotification(s, protocol.MethodShutdown, func(*any) error {
		s.phase = shutDown
		return nil
	})
	onNotification(s, protocol.MethodExit, func(*any) error {
		if s.phase != shutDown {
			s.phase = abandoned
		}
		return s.stream.Close()
	})
}

func (s *server) initialize(params *protocol.InitializeParams) (any, error) {
	s.client = params.Capabilities
	capabilities := protocol.ServerCapabilities{PositionEncoding: protocol.PositionEncodingKindUTF16}
	encoding := workspace.UTF16
	if general := s.client.General; general != nil && slices.Contains(general.PositionEncodings, protocol.PositionEncodingKindUTF8) {
		capabilities.PositionEncoding, encoding = protocol.PositionEncodingKindUTF8, workspace.UTF8
	}
	s.snapshot.Store(s.withFolders(workspace.New(encoding), initialFolders(params)))

	s.addSync(&capabilities)
	s.addQuickFixes(&capabilities)
	s.addFeatures(&capabilities)
	s.addFormatting(&capabilities)

	s.phase = serving
	return &protocol.InitializeResult{Capabilities: capabilities, ServerInfo: protocol.ServerInfo{Name: "ozls"}}, nil
}

// isSet reads one of the client's optional flags.
func isSet(flag *bool) bool { return flag != nil && *flag }
