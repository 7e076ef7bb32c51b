package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/format"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// addFormatting adds the formatting requests, and announces them. Oz has one
// layout, so the editor's tab size and other options are not consulted.
func (s *server) addFormatting(capabilities *protocol.ServerCapabilities) {
	capabilities.DocumentFormattingProvider = protocol.Boolean(true)
	onRequest(s, protocol.MethodTextDocumentFormatting, formatDocument)

	capabilities.DocumentRangeFormattingProvider = protocol.Boolean(true)
	onRequest(s, protocol.MethodTextDocumentRangeFormatting, formatRange)

	capabilities.DocumentOnTypeFormattingProvider = protocol.DocumentOnTypeFormattingOptions{
		FirstTriggerCharacter: "\n",
		// Any letter may complete a keyword, or turn one into a longer word.
		MoreTriggerCharacter: strings.Split(")]}abcdefghijklmnopqrstuvwxyz", ""),
	}
	onRequest(s, protocol.MethodTextDocumentOnTypeFormatting, formatOnType)
}

// formatDocument gives no edits for a syntax error, and no failure either: the
// diagnostics show the error, and a failure would interrupt each save.
func formatDocument(_ context.Context, snapshot *workspace.Snapshot, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	return layoutEdits(snapshot, params.TextDocument.URI, func(f *workspace.File) []format.Edit {
		edits, _ := format.Source(f.Source)
		return edits
	}), nil
}

func formatRange(_ context.Context, snapshot *workspace.Snapshot, params *protocol.DocumentRangeFormattingParams) ([]protocol.TextEdit, error) {
	return layoutEdits(snapshot, params.TextDocument.URI, func(f *workspace.File) []format.Edit {
		start, end := f.Mapper.Offsets(params.Range)
		edits, _ := format.Range(f.Source, start, end)
		return edits
	}), nil
}

func formatOnType(_ context.Context, snapshot *workspace.Snapshot, params *protocol.DocumentOnTypeFormattingParams) ([]protocol.TextEdit, error) {
	return layoutEdits(snapshot, params.TextDocument.URI, func(f *workspace.File) []format.Edit {
		return format.OnType(f.Source, f.Mapper.Offset(params.Position))
	}), nil
}

func layoutEdits(snapshot *workspace.Snapshot, document uri.URI, layout func(*workspace.File) []format.Edit) []protocol.TextEdit {
	edits := []protocol.TextEdit{}
	if f := snapshot.File(document); f != nil {
		for _, e := range layout(f) {
			edits = append(edits, protocol.TextEdit{Range: f.Mapper.Range(e.Start, e.End), NewText: e.Text})
		}
	}
	return edits
}
