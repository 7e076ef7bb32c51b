package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/feature"
)

// addSemanticTokens adds colouring. It covers keywords, literals and comments
// too, since most editors have no grammar for Oz.
func (s *server) addSemanticTokens(capabilities *protocol.ServerCapabilities) {
	legend := protocol.SemanticTokensLegend{
		TokenTypes: []string{
			"variable", "parameter", "function", "class", "namespace", "method", "property",
			"enumMember", "keyword", "number", "string", "comment", "macro",
		},
		TokenModifiers: []string{"declaration", "modification", "defaultLibrary", "deprecated", "output"},
	}
	capabilities.SemanticTokensProvider = &protocol.SemanticTokensOptions{Legend: legend, Full: protocol.Boolean(true), Range: protocol.Boolean(true)}
	onDocument(s, protocol.MethodTextDocumentSemanticTokensFull, func(p *protocol.SemanticTokensParams) uri.URI { return p.TextDocument.URI },
		func(_ context.Context, d document, _ *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
			return d.encodeTokens(legend, d.Tokens(0, int32(len(d.file.Source.Text)))), nil
		})
	onDocument(s, protocol.MethodTextDocumentSemanticTokensRange, func(p *protocol.SemanticTokensRangeParams) uri.URI { return p.TextDocument.URI },
		func(_ context.Context, d document, p *protocol.SemanticTokensRangeParams) (*protocol.SemanticTokens, error) {
			return d.encodeTokens(legend, d.Tokens(d.Offsets(p.Range))), nil
		})
}

// encodeTokens cuts tokens at line ends, which few clients can do without.
func (d document) encodeTokens(legend protocol.SemanticTokensLegend, tokens []feature.Token) *protocol.SemanticTokens {
	data := make([]uint32, 0, 4*len(tokens))
	var previous protocol.Position
	for _, t := range tokens {
		class := slices.Index(legend.TokenTypes, tokenType(t))
		for start := t.Start; class >= 0 && start < t.End; {
			at := d.Position(start)
			_, lineEnd := d.Line(int(at.Line))
			if end := min(t.End, lineEnd); end > start {
				if at.Line != previous.Line {
					previous.Character = 0
				}
				data = append(data, at.Line-previous.Line, at.Character-previous.Character,
					d.Width(d.file.Source.Text[start:end]), uint32(class), tokenModifiers(t.Meaning))
				previous = at
			}
			start, _ = d.Line(int(at.Line) + 1)
		}
	}
	return &protocol.SemanticTokens{Data: data}
}

// tokenModifiers has its bits in the order of the legend.
func tokenModifiers(m *feature.Meaning) (bits uint32) {
	if m == nil {
		return 0
	}
	for i, set := range [...]bool{m.Declares, m.Writes && !m.Declares, m.Library, m.Missing, m.Output} {
		if set {
			bits |= 1 << i
		}
	}
	return bits
}

// tokenType returns a name of the legend, or "" for a token that has no colour.
func tokenType(t feature.Token) string {
	if t.Meaning != nil {
		return nameType(t.Meaning.Kind)
	}
	switch t.Kind {
	case syntax.VariableToken:
		return "variable"
	case syntax.AtomToken:
		return "enumMember"
	case syntax.KeywordToken:
		return "keyword"
	case syntax.NumberToken, syntax.CharToken:
		return "number"
	case syntax.StringToken:
		return "string"
	case syntax.CommentToken:
		return "comment"
	case syntax.DirectiveToken:
		return "macro"
	default:
		return ""
	}
}

func nameType(kind feature.Kind) string {
	switch kind {
	case feature.Parameter:
		return "parameter"
	case feature.Procedure:
		return "function"
	case feature.Class:
		return "class"
	case feature.Module:
		return "namespace"
	case feature.Method:
		return "method"
	case feature.Attribute, feature.ObjectFeature, feature.Field:
		return "property"
	default:
		return "variable"
	}
}
