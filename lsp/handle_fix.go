package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/check"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

func (s *server) addQuickFixes(capabilities *protocol.ServerCapabilities) {
	capabilities.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}}
	onRequest(s, protocol.MethodTextDocumentCodeAction, quickFixes)
}

// quickFixes mends the problems that have a place on the lines of a range. They are taken
// from the snapshot, since the diagnostics that the client sends may be of an older text.
func quickFixes(ctx context.Context, snapshot *workspace.Snapshot, p *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	actions := []protocol.CodeAction{}
	f := snapshot.File(p.TextDocument.URI)
	if only := p.Context.Only; f == nil || len(only) > 0 && !slices.Contains(only, protocol.CodeActionKindQuickFix) {
		return actions, nil
	}
	inRange := func(place finding.Place) bool {
		return place.File == f.Path && int(p.Range.Start.Line) < place.Line && place.Line-1 <= int(p.Range.End.Line)
	}
	for _, problem := range snapshot.Problems(f) {
		if ctx.Err() != nil || !slices.ContainsFunc(slices.Concat(problem.Places, problem.Related), inRange) {
			continue
		}
		for i, fix := range problem.Fixes(snapshot.Load) {
			actions = append(actions, protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(i == 0),
				Diagnostics: diagnose(snapshot, f, problem.Finding, fromChecker), Edit: fixEdit(snapshot, fix),
			})
		}
	}
	return actions, nil
}

func fixEdit(snapshot *workspace.Snapshot, fix check.Fix) *protocol.WorkspaceEdit {
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, edit := range fix.Edits {
		at := snapshot.Location(edit.Span)
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: edit.NewText})
	}
	return &protocol.WorkspaceEdit{Changes: changes}
}
