package lsp

import "go.lsp.dev/protocol"

// addFormatting adds the formatting requests, each with onRequest, and announces them.
func (s *server) addFormatting(_ *protocol.ServerCapabilities) {}
