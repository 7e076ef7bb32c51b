package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/feature"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// addFeatures adds the language features, and announces them.
func (s *server) addFeatures(capabilities *protocol.ServerCapabilities) {
	s.addAssistance(capabilities)
	s.addNavigation(capabilities)
	s.addStructure(capabilities)
	s.addSemanticTokens(capabilities)
}

// document is the file that a request is about.
type document struct {
	*feature.Document
	*workspace.Mapper
	file     *workspace.File
	snapshot *workspace.Snapshot
}

func (d document) rangeOf(span syntax.Span) protocol.Range { return d.Range(span.Start, span.End) }

// onDocument adds a request about one file. A file that cannot be read has the empty answer.
func onDocument[P, R any](s *server, method string, target func(*P) uri.URI, answer func(context.Context, document, *P) (R, error)) {
	onRequest(s, method, func(ctx context.Context, snapshot *workspace.Snapshot, params *P) (none R, _ error) {
		f := snapshot.File(target(params))
		if f == nil {
			return none, nil
		}
		return answer(ctx, document{feature.Open(snapshot, f), f.Mapper, f, snapshot}, params)
	})
}

// convert maps a slice. Its result is never nil.
func convert[From, To any](items []From, each func(From) To) []To {
	converted := make([]To, 0, len(items))
	for _, item := range items {
		converted = append(converted, each(item))
	}
	return converted
}

// orZero reads one of the client's optional groups of capabilities.
func orZero[T any](group *T) (zero T) {
	if group == nil {
		return zero
	}
	return *group
}

// addAssistance adds what helps while typing and reading.
func (s *server) addAssistance(capabilities *protocol.ServerCapabilities) {
	capabilities.CompletionProvider = &protocol.CompletionOptions{TriggerCharacters: []string{".", "@", ","}}
	capabilities.HoverProvider = protocol.Boolean(true)
	capabilities.SignatureHelpProvider = &protocol.SignatureHelpOptions{TriggerCharacters: []string{" ", "("}, RetriggerCharacters: []string{"}", ")"}}
	capabilities.InlayHintProvider = protocol.Boolean(true)
	capabilities.InlineValueProvider = protocol.Boolean(true)
	onRequest(s, protocol.MethodTextDocumentCompletion, s.completion)
	onDocument(s, protocol.MethodTextDocumentHover, func(p *protocol.HoverParams) uri.URI { return p.TextDocument.URI }, s.hover)
	onDocument(s, protocol.MethodTextDocumentSignatureHelp, func(p *protocol.SignatureHelpParams) uri.URI { return p.TextDocument.URI }, signatureHelp)
	onDocument(s, protocol.MethodTextDocumentInlayHint, func(p *protocol.InlayHintParams) uri.URI { return p.TextDocument.URI }, s.inlayHints)
	onDocument(s, protocol.MethodTextDocumentInlineValue, func(p *protocol.InlineValueParams) uri.URI { return p.TextDocument.URI }, inlineValues)
}

func (s *server) completion(_ context.Context, snapshot *workspace.Snapshot, p *protocol.CompletionParams) (*protocol.CompletionList, error) {
	s.completing.RLock()
	defer s.completing.RUnlock()
	f := snapshot.File(p.TextDocument.URI)
	if f == nil {
		return nil, nil
	}
	snippets := isSet(orZero(orZero(orZero(s.client.TextDocument).Completion).CompletionItem).SnippetSupport)
	found := feature.Complete(snapshot, f, f.Mapper.Offset(p.Position))
	// Some candidates are offered only once a word is begun, so until then the editor must ask again.
	list := &protocol.CompletionList{IsIncomplete: found.Incomplete || found.Start == found.End, Items: []protocol.CompletionItem{}}
	replaced := f.Mapper.Range(found.Start, found.End)
	for i, c := range found.Candidates {
		edit := &protocol.TextEdit{Range: replaced, NewText: c.Label}
		item := protocol.CompletionItem{
			Label: c.Label, Kind: completionKind(c.Kind), TextEdit: edit,
			SortText: protocol.NewOptional(fmt.Sprintf("%04d", i)),
		}
		if c.Code != "" && c.Code != c.Label {
			item.Detail = protocol.NewOptional(c.Code)
		}
		if len(c.Text) > 0 {
			item.Documentation = protocol.String(strings.Join(c.Text, "\n\n"))
		}
		if c.Snippet != "" && snippets {
			item.Kind, item.InsertTextFormat, edit.NewText = protocol.CompletionItemKindSnippet, protocol.InsertTextFormatSnippet, c.Snippet
		}
		if c.Missing {
			item.Tags = []protocol.CompletionItemTag{protocol.CompletionItemTagDeprecated}
		}
		if c.Import != nil {
			item.AdditionalTextEdits = []protocol.TextEdit{{Range: f.Mapper.Range(c.Import.Start, c.Import.End), NewText: c.Import.NewText}}
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

func completionKind(kind feature.Kind) protocol.CompletionItemKind {
	switch kind {
	case feature.Procedure:
		return protocol.CompletionItemKindFunction
	case feature.Class:
		return protocol.CompletionItemKindClass
	case feature.Module:
		return protocol.CompletionItemKindModule
	case feature.Method:
		return protocol.CompletionItemKindMethod
	case feature.Attribute:
		return protocol.CompletionItemKindProperty
	case feature.Field, feature.ObjectFeature:
		return protocol.CompletionItemKindField
	case feature.Keyword, feature.Snippet:
		return protocol.CompletionItemKindKeyword
	default:
		return protocol.CompletionItemKindVariable
	}
}

func (s *server) hover(_ context.Context, d document, p *protocol.HoverParams) (*protocol.Hover, error) {
	offset := d.Offset(p.Position)
	var description feature.Description
	hover := &protocol.Hover{}
	if h := d.Hover(offset); h != nil {
		description, hover.Range = h.Description, new(d.rangeOf(h.Span))
	}
	if live := s.liveHover(d.snapshot, d.file, offset); len(live) > 0 {
		description.Text = append(description.Text, strings.Join(live, "\n"))
	} else if hover.Range == nil {
		return nil, nil
	}
	formats := orZero(orZero(s.client.TextDocument).Hover).ContentFormat
	if len(formats) == 0 || slices.Contains(formats, protocol.MarkupKindMarkdown) {
		hover.Contents = &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: description.Markdown()}
	} else {
		hover.Contents = &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: description.String()}
	}
	return hover, nil
}

func signatureHelp(_ context.Context, d document, p *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	signatures := d.SignatureHelp(d.Offset(p.Position))
	if len(signatures) == 0 {
		return nil, nil
	}
	infos := convert(signatures, func(s feature.Signature) protocol.SignatureInformation {
		info := protocol.SignatureInformation{Label: s.String(), ActiveParameter: protocol.NewNullable(uint32(s.Active))}
		if s.Doc != "" {
			info.Documentation = protocol.String(s.Doc)
		}
		// Offsets, since a name such as X may also be part of another.
		start := labelWidth(s.Before)
		for _, param := range s.Params {
			end := start + labelWidth(param)
			info.Parameters = append(info.Parameters, protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{start, end}})
			start = end + 1
		}
		return info
	})
	return &protocol.SignatureHelp{Signatures: infos, ActiveSignature: new(uint32(0)), ActiveParameter: infos[0].ActiveParameter}, nil
}

// labelWidth counts in UTF-16, as the protocol does within a label whatever the positions' encoding.
func labelWidth(text string) uint32 { return workspace.NewMapper(text, workspace.UTF16).Width(text) }

func (s *server) inlayHints(_ context.Context, d document, p *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	hints := convert(d.Hints(d.Offsets(p.Range)), func(h feature.Hint) protocol.InlayHint {
		return protocol.InlayHint{
			Position: d.Position(h.Start), Label: protocol.String(h.Parameter + ":"),
			Kind: protocol.InlayHintKindParameter, PaddingRight: new(true),
		}
	})
	for _, output := range d.UnmarkedOutputs(d.Offsets(p.Range)) {
		at := d.Position(output.Start)
		hints = append(hints, protocol.InlayHint{
			Position: at, Label: protocol.String("?"), Kind: protocol.InlayHintKindType,
			TextEdits: []protocol.TextEdit{{Range: protocol.Range{Start: at, End: at}, NewText: "?"}},
		})
	}
	return append(hints, s.liveHints(d.snapshot, d.file, p.Range)...), nil
}

func inlineValues(_ context.Context, d document, p *protocol.InlineValueParams) ([]protocol.InlineValue, error) {
	start, end := d.Offsets(p.Range)
	return convert(d.InlineValues(start, end, d.Offset(p.Context.StoppedLocation.Start)), func(v syntax.Span) protocol.InlineValue {
		return &protocol.InlineValueVariableLookup{Range: d.rangeOf(v), VariableName: new(v.Text()), CaseSensitiveLookup: true}
	}), nil
}
