package lsp

import "go.lsp.dev/protocol"

// addFeatures adds the language features, each with onRequest, and announces them.
func (s *server) addFeatures(_ *protocol.ServerCapabilities) {}
