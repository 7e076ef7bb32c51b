package lsp

import (
	"context"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// addStructure adds the requests about how a file is built.
func (s *server) addStructure(capabilities *protocol.ServerCapabilities) {
	capabilities.DocumentSymbolProvider = protocol.Boolean(true)
	capabilities.WorkspaceSymbolProvider = protocol.Boolean(true)
	capabilities.FoldingRangeProvider = protocol.Boolean(true)
	capabilities.SelectionRangeProvider = protocol.Boolean(true)
	onRequest(s, protocol.MethodWorkspaceSymbol, workspaceSymbols)
	onDocument(s, protocol.MethodTextDocumentDocumentSymbol, func(p *protocol.DocumentSymbolParams) uri.URI { return p.TextDocument.URI }, s.documentSymbols)
	onDocument(s, protocol.MethodTextDocumentFoldingRange, func(p *protocol.FoldingRangeParams) uri.URI { return p.TextDocument.URI }, foldingRanges)
	onDocument(s, protocol.MethodTextDocumentSelectionRange, func(p *protocol.SelectionRangeParams) uri.URI { return p.TextDocument.URI }, selectionRanges)
}

func symbolKind(kind feature.Kind) protocol.SymbolKind {
	switch kind {
	case feature.Procedure:
		return protocol.SymbolKindFunction
	case feature.Class:
		return protocol.SymbolKindClass
	case feature.Module:
		return protocol.SymbolKindModule
	case feature.Method:
		return protocol.SymbolKindMethod
	case feature.Attribute:
		return protocol.SymbolKindProperty
	case feature.ObjectFeature:
		return protocol.SymbolKindField
	case feature.Thread:
		return protocol.SymbolKindEvent
	case feature.TopLevel:
		return protocol.SymbolKindFile
	default:
		return protocol.SymbolKindVariable
	}
}

func (s *server) documentSymbols(_ context.Context, d document, _ *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	if isSet(orZero(orZero(s.client.TextDocument).DocumentSymbol).HierarchicalDocumentSymbolSupport) {
		return protocol.DocumentSymbolSlice(convert(d.Symbols(), d.symbolTree)), nil
	}
	flat := protocol.SymbolInformationSlice{}
	var add func([]*feature.Symbol)
	add = func(symbols []*feature.Symbol) {
		for _, symbol := range symbols {
			flat = append(flat, symbolInformation(symbol, d.snapshot.Location(symbol.Span)))
			add(symbol.Children)
		}
	}
	add(d.Symbols())
	return flat, nil
}

func (d document) symbolTree(s *feature.Symbol) protocol.DocumentSymbol {
	return protocol.DocumentSymbol{
		Name: s.Name, Detail: &s.Detail, Kind: symbolKind(s.Kind),
		Range: d.rangeOf(s.Span), SelectionRange: d.rangeOf(s.Selection), Children: convert(s.Children, d.symbolTree),
	}
}

func symbolInformation(s *feature.Symbol, at protocol.Location) protocol.SymbolInformation {
	base := protocol.BaseSymbolInformation{Name: s.Name, Kind: symbolKind(s.Kind), ContainerName: &s.Container}
	return protocol.SymbolInformation{BaseSymbolInformation: base, Location: at}
}

func workspaceSymbols(ctx context.Context, snapshot *workspace.Snapshot, p *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	symbols, err := feature.WorkspaceSymbols(ctx, snapshot, p.Query)
	return convert(symbols, func(s *feature.Symbol) protocol.SymbolInformation {
		return symbolInformation(s, snapshot.Location(s.Selection))
	}), err
}

func foldingRanges(_ context.Context, d document, _ *protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	kinds := [...]protocol.FoldingRangeKind{
		feature.CommentFold: protocol.FoldingRangeKindComment,
		feature.ImportFold:  protocol.FoldingRangeKindImports,
	}
	return convert(d.Folds(), func(f feature.Fold) protocol.FoldingRange {
		return protocol.FoldingRange{StartLine: uint32(f.First), EndLine: uint32(f.Last), Kind: kinds[f.Kind]}
	}), nil
}

func selectionRanges(_ context.Context, d document, p *protocol.SelectionRangeParams) ([]protocol.SelectionRange, error) {
	return convert(p.Positions, func(position protocol.Position) (innermost protocol.SelectionRange) {
		spans := d.Selections(d.Offset(position))
		for next := &innermost; ; next = next.Parent {
			if next.Range, spans = d.rangeOf(spans[0]), spans[1:]; len(spans) == 0 {
				return innermost
			}
			next.Parent = &protocol.SelectionRange{}
		}
	}), nil
}
