package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/workspace"
)

// liveHints returns the inlay hints that running programs give to a range of a file.
func (s *server) liveHints(_ *workspace.Snapshot, _ *workspace.File, _ protocol.Range) []protocol.InlayHint {
	return nil
}

// liveHover returns what running programs say of the lock or variable at an offset,
// as lines of plain text, for the hover to escape and append.
func (s *server) liveHover(_ *workspace.Snapshot, _ *workspace.File, _ int32) []string {
	return nil
}
