package lsp_test

import (
	"testing"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/lsptest"
)

func TestFormatting(t *testing.T) {
	// The first argument of each marker names the section that holds the text after the edits.
	expect := func(m *lsptest.Mark, method string, params any) {
		var edits []protocol.TextEdit
		m.Call(method, params, &edits)
		if got, want := m.Applied(m.File, edits), m.Golden(m.Args[0]); got != want {
			m.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	lsptest.Run(t, "testdata/format/*.txtar", lsptest.Markers{
		"format": func(m *lsptest.Mark) {
			expect(m, protocol.MethodTextDocumentFormatting, protocol.DocumentFormattingParams{TextDocument: m.Document(m.File)})
		},
		"range": func(m *lsptest.Mark) {
			expect(m, protocol.MethodTextDocumentRangeFormatting,
				protocol.DocumentRangeFormattingParams{TextDocument: m.Document(m.File), Range: m.Range(m.Args[1])})
		},
		"typed": func(m *lsptest.Mark) {
			expect(m, protocol.MethodTextDocumentOnTypeFormatting,
				protocol.DocumentOnTypeFormattingParams{TextDocument: m.Document(m.File), Position: m.At(m.Args[1]).Position, Ch: m.Args[2]})
		},
	})
}
