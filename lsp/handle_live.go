package lsp

import (
	"context"
	"time"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/running"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

const (
	runPollInterval = 500 * time.Millisecond
	// clientTimeout is how long a request to the client is awaited.
	clientTimeout = 10 * time.Second
)

// watchRuns keeps the diagnostics and the inlay hints in step with the user's running programs.
func (s *server) watchRuns() {
	hintsOutdated := newSignal()
	if w := s.client.Workspace; w != nil && w.InlayHint != nil && isSet(w.InlayHint.RefreshSupport) {
		s.whenRaised(hintsOutdated, "refreshing hints", func() { _ = s.ask(protocol.MethodWorkspaceInlayHintRefresh, nil) })
	}
	listener := running.Listener{Findings: s.outdated.raise, Hints: hintsOutdated.raise}
	s.poll(runPollInterval, "watching runs", func() { s.runs.Poll(s.lifetime, s.snapshot.Load(), listener) })
}

// ask sends the client a request whose result does not matter. It must not be called on the read loop.
func (s *server) ask(method string, params any) error {
	ctx, cancel := context.WithTimeout(s.lifetime, clientTimeout)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, nil)
	return err
}

// liveHints returns the inlay hints that running programs give to a range of a file.
func (s *server) liveHints(_ *workspace.Snapshot, f *workspace.File, within protocol.Range) (hints []protocol.InlayHint) {
	for _, hint := range s.runs.Hints(f) {
		_, end := f.Mapper.Line(hint.Line - 1)
		if at := f.Mapper.Position(end); within.Start.Line <= at.Line && at.Line <= within.End.Line {
			hints = append(hints, protocol.InlayHint{Position: at, Label: protocol.String(hint.Text), PaddingLeft: new(true)})
		}
	}
	return hints
}

// liveHover returns what running programs say of the lock or variable at an offset,
// as lines of plain text, for the hover to escape and append.
func (s *server) liveHover(snapshot *workspace.Snapshot, f *workspace.File, offset int32) []string {
	return s.runs.Hover(snapshot, f, offset)
}
