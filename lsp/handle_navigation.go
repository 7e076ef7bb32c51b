package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/feature"
)

// addNavigation adds the requests that lead from a name to its other occurrences.
func (s *server) addNavigation(capabilities *protocol.ServerCapabilities) {
	capabilities.DefinitionProvider = protocol.Boolean(true)
	capabilities.ReferencesProvider = protocol.Boolean(true)
	capabilities.DocumentHighlightProvider = protocol.Boolean(true)
	capabilities.DocumentLinkProvider = &protocol.DocumentLinkOptions{}
	capabilities.CallHierarchyProvider = protocol.Boolean(true)
	capabilities.RenameProvider = protocol.Boolean(true)
	if isSet(orZero(orZero(s.client.TextDocument).Rename).PrepareSupport) {
		capabilities.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	onDocument(s, protocol.MethodTextDocumentDefinition, func(p *protocol.DefinitionParams) uri.URI { return p.TextDocument.URI }, definition)
	onDocument(s, protocol.MethodTextDocumentReferences, func(p *protocol.ReferenceParams) uri.URI { return p.TextDocument.URI }, references)
	capabilities.ImplementationProvider = protocol.Boolean(true)
	onDocument(s, protocol.MethodTextDocumentImplementation, func(p *protocol.ImplementationParams) uri.URI { return p.TextDocument.URI }, bindings)
	onDocument(s, protocol.MethodTextDocumentDocumentHighlight, func(p *protocol.DocumentHighlightParams) uri.URI { return p.TextDocument.URI }, highlights)
	onDocument(s, protocol.MethodTextDocumentDocumentLink, func(p *protocol.DocumentLinkParams) uri.URI { return p.TextDocument.URI }, documentLinks)
	onDocument(s, protocol.MethodTextDocumentPrepareRename, func(p *protocol.PrepareRenameParams) uri.URI { return p.TextDocument.URI }, prepareRename)
	onDocument(s, protocol.MethodTextDocumentRename, func(p *protocol.RenameParams) uri.URI { return p.TextDocument.URI }, rename)
	onDocument(s, protocol.MethodTextDocumentPrepareCallHierarchy, func(p *protocol.CallHierarchyPrepareParams) uri.URI { return p.TextDocument.URI }, prepareCalls)
	onDocument(s, protocol.MethodCallHierarchyIncomingCalls, func(p *protocol.CallHierarchyIncomingCallsParams) uri.URI { return p.Item.URI }, incomingCalls)
	onDocument(s, protocol.MethodCallHierarchyOutgoingCalls, func(p *protocol.CallHierarchyOutgoingCallsParams) uri.URI { return p.Item.URI }, outgoingCalls)
}

func definition(_ context.Context, d document, p *protocol.DefinitionParams) ([]protocol.Location, error) {
	return convert(d.Definition(d.Offset(p.Position)), d.snapshot.Location), nil
}

// bindings answers "Go to Implementation": what implements a dataflow variable is what binds it.
func bindings(_ context.Context, d document, p *protocol.ImplementationParams) ([]protocol.Location, error) {
	return convert(d.Bindings(d.Offset(p.Position)), d.snapshot.Location), nil
}

func references(ctx context.Context, d document, p *protocol.ReferenceParams) ([]protocol.Location, error) {
	found, err := d.References(ctx, d.Offset(p.Position))
	found = slices.DeleteFunc(found, func(r feature.Reference) bool { return r.Declares && !p.Context.IncludeDeclaration })
	return convert(found, func(r feature.Reference) protocol.Location { return d.snapshot.Location(r.Span) }), err
}

func highlights(_ context.Context, d document, p *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	return convert(d.Highlights(d.Offset(p.Position)), func(r feature.Reference) protocol.DocumentHighlight {
		kind := protocol.DocumentHighlightKindRead
		if r.Writes {
			kind = protocol.DocumentHighlightKindWrite
		}
		return protocol.DocumentHighlight{Range: d.rangeOf(r.Span), Kind: kind}
	}), nil
}

func documentLinks(_ context.Context, d document, _ *protocol.DocumentLinkParams) ([]protocol.DocumentLink, error) {
	return convert(d.Links(), func(link feature.Link) protocol.DocumentLink {
		return protocol.DocumentLink{Range: d.rangeOf(link.Span), Target: new(d.snapshot.Location(syntax.Span{File: link.Target}).URI)}
	}), nil
}

func prepareRename(_ context.Context, d document, p *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	span, err := d.PrepareRename(d.Offset(p.Position))
	if err != nil {
		return nil, renameRefusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: d.rangeOf(span), Placeholder: span.Text()}, nil
}

func rename(ctx context.Context, d document, p *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	edits, err := d.Rename(ctx, d.Offset(p.Position), p.NewName)
	if err != nil {
		return nil, renameRefusal(err)
	}
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, e := range edits {
		at := d.snapshot.Location(e.Span)
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: e.NewText})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, nil
}

func renameRefusal(reason error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), "cannot rename: "+reason.Error())
}

func (d document) callItem(s *feature.Symbol) protocol.CallHierarchyItem {
	whole := d.snapshot.Location(s.Span)
	return protocol.CallHierarchyItem{
		Name: s.Name, Kind: symbolKind(s.Kind), Detail: &s.Detail,
		URI: whole.URI, Range: whole.Range, SelectionRange: d.snapshot.Location(s.Selection).Range,
	}
}

// sitesIn returns the ranges of the call sites in a file. The protocol has no way to name the others.
func (d document) sitesIn(f *syntax.File, sites []syntax.Span) []protocol.Range {
	sites = slices.DeleteFunc(sites, func(site syntax.Span) bool { return site.File != f })
	return convert(sites, func(site syntax.Span) protocol.Range { return d.snapshot.Location(site).Range })
}

func prepareCalls(_ context.Context, d document, p *protocol.CallHierarchyPrepareParams) ([]protocol.CallHierarchyItem, error) {
	return convert(d.Callables(d.Offset(p.Position)), d.callItem), nil
}

func incomingCalls(ctx context.Context, d document, p *protocol.CallHierarchyIncomingCallsParams) ([]protocol.CallHierarchyIncomingCall, error) {
	start, end := d.Offsets(p.Item.SelectionRange)
	calls, err := d.IncomingCalls(ctx, start, end)
	return convert(calls, func(c feature.Calls) protocol.CallHierarchyIncomingCall {
		return protocol.CallHierarchyIncomingCall{From: d.callItem(c.Other), FromRanges: d.sitesIn(c.Other.File, c.Sites)}
	}), err
}

func outgoingCalls(_ context.Context, d document, p *protocol.CallHierarchyOutgoingCallsParams) ([]protocol.CallHierarchyOutgoingCall, error) {
	return convert(d.OutgoingCalls(d.Offsets(p.Item.SelectionRange)), func(c feature.Calls) protocol.CallHierarchyOutgoingCall {
		return protocol.CallHierarchyOutgoingCall{To: d.callItem(c.Other), FromRanges: d.sitesIn(d.file.Source, c.Sites)}
	}), nil
}
