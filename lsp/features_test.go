package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/lsptest"
)

// TestFeatures runs the annotated files. A marker's first argument is the text
// at which to ask; the rest are as its check says. `loc NAME TEXT` names a range.
func TestFeatures(t *testing.T) {
	lsptest.Run(t, "testdata/features/*.txtar", lsptest.Markers{
		"loc":      func(m *lsptest.Mark) { m.Range(m.Args[1]) },
		"complete": checkCompletion, "accept": checkAccepted, "hover": checkHover, "signature": checkSignature,
		"def": checkDefinition, "refs": checkReferences, "highlight": checkHighlights,
		"rename": checkRename, "norename": checkRenameRefused, "callers": checkCallers, "callees": checkCallees,
		"outline": checkOutline, "search": checkSearch, "tokens": checkTokens, "folds": checkFolds,
		"select": checkSelection, "hints": checkParameterHints, "links": checkLinks, "inline": checkInlineValues,
	})
}

func expectWords(m *lsptest.Mark, got, want []string) {
	m.T.Helper()
	if !slices.Equal(got, want) {
		m.Errorf("got %q", got)
	}
}

func textIn(m *lsptest.Mark, file string, r protocol.Range) string {
	start, end := m.Mapper(file).Offsets(r)
	return m.Text(file)[start:end]
}

func markedLine(m *lsptest.Mark) protocol.Range {
	return m.Mapper(m.File).Range(m.Mapper(m.File).Line(m.Line))
}

// locName returns the name that a `loc` gives to a range, or else its file and line.
func locName(m *lsptest.Mark, file string, r protocol.Range) string {
	for _, loc := range m.Marks {
		if loc.Marker == "loc" && loc.File == file && loc.Range(loc.Args[1]) == r {
			return loc.Args[0]
		}
	}
	return fmt.Sprintf("%s:%d", file, r.Start.Line+1)
}

func completions(m *lsptest.Mark) (items []protocol.CompletionItem, labels []string) {
	var list protocol.CompletionList
	m.Call(protocol.MethodTextDocumentCompletion, &protocol.CompletionParams{TextDocumentPositionParams: m.At(m.Args[0])}, &list)
	for _, item := range list.Items {
		labels = append(labels, item.Label)
	}
	return list.Items, labels
}

// checkCompletion wants labels in the given order, and none that is written -label. With none given, it wants none.
func checkCompletion(m *lsptest.Mark) {
	_, labels := completions(m)
	if len(m.Args) == 1 {
		expectWords(m, labels, nil)
	}
	rest := labels
	for _, want := range m.Args[1:] {
		if unwanted, ok := strings.CutPrefix(want, "-"); ok {
			if slices.Contains(labels, unwanted) {
				m.Errorf("%s is offered", unwanted)
			}
		} else if i := slices.Index(rest, want); i < 0 {
			m.Errorf("%s is missing or out of order in %q", want, labels[:min(len(labels), 30)])
		} else {
			rest = rest[i+1:]
		}
	}
}

// checkAccepted takes a label, and a text that the file must have once it is accepted.
func checkAccepted(m *lsptest.Mark) {
	items, labels := completions(m)
	i := slices.Index(labels, m.Args[1])
	if i < 0 {
		m.Errorf("it is not among %q", labels)
		return
	}
	if got := m.Applied(m.File, append(items[i].AdditionalTextEdits, *items[i].TextEdit.(*protocol.TextEdit))); !strings.Contains(got, m.Args[2]) {
		m.Errorf("got\n%s", got)
	}
}

// checkHover wants each of the given texts, and none that is written -text. With none given, it wants no hover.
func checkHover(m *lsptest.Mark) {
	var hover protocol.Hover
	m.Call(protocol.MethodTextDocumentHover, &protocol.HoverParams{TextDocumentPositionParams: m.At(m.Args[0])}, &hover)
	content, ok := hover.Contents.(*protocol.MarkupContent)
	if ok != (len(m.Args) > 1) {
		m.Errorf("got %v", hover.Contents)
		return
	}
	for _, want := range m.Args[1:] {
		if text, unwanted := strings.CutPrefix(want, "-"); strings.Contains(content.Value, text) == unwanted {
			m.Errorf("got %q", content.Value)
		}
	}
}

// checkSignature wants the labels, with «» around the active parameter.
func checkSignature(m *lsptest.Mark) {
	var help protocol.SignatureHelp
	m.Call(protocol.MethodTextDocumentSignatureHelp, &protocol.SignatureHelpParams{TextDocumentPositionParams: m.At(m.Args[0])}, &help)
	var got []string
	for _, s := range help.Signatures {
		label := utf16.Encode([]rune(s.Label))
		if active, _ := s.ActiveParameter.Get(); int(active) < len(s.Parameters) {
			bounds := s.Parameters[active].Label.(protocol.ParameterInformationLabelTuple)
			label = slices.Insert(slices.Insert(label, int(bounds[1]), '»'), int(bounds[0]), '«')
		}
		got = append(got, string(utf16.Decode(label)))
	}
	expectWords(m, got, m.Args[1:])
}

func expectLocations(m *lsptest.Mark, method string, params any) {
	var locations []protocol.Location
	m.Call(method, params, &locations)
	var got []string
	for _, l := range locations {
		got = append(got, locName(m, m.Name(l.URI), l.Range))
	}
	expectWords(m, got, m.Args[1:])
}

func checkDefinition(m *lsptest.Mark) {
	expectLocations(m, protocol.MethodTextDocumentDefinition, &protocol.DefinitionParams{TextDocumentPositionParams: m.At(m.Args[0])})
}

// checkReferences does not ask for the declaration.
func checkReferences(m *lsptest.Mark) {
	expectLocations(m, protocol.MethodTextDocumentReferences, &protocol.ReferenceParams{TextDocumentPositionParams: m.At(m.Args[0])})
}

// checkHighlights wants lines, each after r for a read or w for a write.
func checkHighlights(m *lsptest.Mark) {
	var highlights []protocol.DocumentHighlight
	m.Call(protocol.MethodTextDocumentDocumentHighlight, &protocol.DocumentHighlightParams{TextDocumentPositionParams: m.At(m.Args[0])}, &highlights)
	var got []string
	for _, h := range highlights {
		got = append(got, fmt.Sprintf("%c%d", "?trw"[h.Kind], h.Range.Start.Line+1))
	}
	expectWords(m, got, m.Args[1:])
}

func tryRename(m *lsptest.Mark) (edit protocol.WorkspaceEdit, err error) {
	var prepared protocol.PrepareRenamePlaceholder
	at := m.At(m.Args[0])
	if err = m.Try(protocol.MethodTextDocumentPrepareRename, &protocol.PrepareRenameParams{TextDocumentPositionParams: at}, &prepared); err != nil {
		return edit, err
	}
	if got := textIn(m, m.File, prepared.Range); got != prepared.Placeholder || prepared.Range.Start != at.Position {
		m.Errorf("prepared %q as %q", got, prepared.Placeholder)
	}
	err = m.Try(protocol.MethodTextDocumentRename, &protocol.RenameParams{TextDocumentPositionParams: at, NewName: m.Args[1]}, &edit)
	return edit, err
}

// checkRename takes the new name, and then every line that changes, as it becomes.
func checkRename(m *lsptest.Mark) {
	edit, err := tryRename(m)
	if err != nil {
		m.Errorf("%v", err)
		return
	}
	var got []string
	for _, name := range m.Names {
		before := strings.Split(m.Text(name), "\n")
		for i, line := range strings.Split(m.Applied(name, edit.Changes[m.URI(name)]), "\n") {
			if line != before[i] {
				got = append(got, strings.TrimSpace(line))
			}
		}
	}
	expectWords(m, got, m.Args[2:])
}

// checkRenameRefused takes the new name and a part of the reason.
func checkRenameRefused(m *lsptest.Mark) {
	if _, err := tryRename(m); err == nil || !strings.Contains(err.Error(), m.Args[2]) {
		m.Errorf("got the error %v", err)
	}
}

func callItem(m *lsptest.Mark) protocol.CallHierarchyItem {
	var items []protocol.CallHierarchyItem
	m.Call(protocol.MethodTextDocumentPrepareCallHierarchy, &protocol.CallHierarchyPrepareParams{TextDocumentPositionParams: m.At(m.Args[0])}, &items)
	if len(items) != 1 {
		m.T.Fatalf("%s:%d: got the items %v", m.File, m.Line+1, items)
	}
	return items[0]
}

// checkCallers wants each caller as name*calls.
func checkCallers(m *lsptest.Mark) {
	var calls []protocol.CallHierarchyIncomingCall
	m.Call(protocol.MethodCallHierarchyIncomingCalls, &protocol.CallHierarchyIncomingCallsParams{Item: callItem(m)}, &calls)
	var got []string
	for _, c := range calls {
		got = append(got, fmt.Sprintf("%s*%d", c.From.Name, len(c.FromRanges)))
	}
	expectWords(m, got, m.Args[1:])
}

func checkCallees(m *lsptest.Mark) {
	var calls []protocol.CallHierarchyOutgoingCall
	m.Call(protocol.MethodCallHierarchyOutgoingCalls, &protocol.CallHierarchyOutgoingCallsParams{Item: callItem(m)}, &calls)
	var got []string
	for _, c := range calls {
		got = append(got, fmt.Sprintf("%s*%d", c.To.Name, len(c.FromRanges)))
	}
	expectWords(m, got, m.Args[1:])
}

// checkOutline wants the file's symbols, each as the path to it.
func checkOutline(m *lsptest.Mark) {
	var symbols []protocol.DocumentSymbol
	m.Call(protocol.MethodTextDocumentDocumentSymbol, &protocol.DocumentSymbolParams{TextDocument: m.Document(m.File)}, &symbols)
	var got []string
	var list func(string, []protocol.DocumentSymbol)
	list = func(parents string, symbols []protocol.DocumentSymbol) {
		for _, s := range symbols {
			got = append(got, parents+textIn(m, m.File, s.SelectionRange))
			list(parents+s.Name+"/", s.Children)
		}
	}
	list("", symbols)
	expectWords(m, got, m.Args)
}

// checkSearch takes a query, and wants the workspace's symbols as file:name.
func checkSearch(m *lsptest.Mark) {
	var symbols []protocol.SymbolInformation
	m.Call(protocol.MethodWorkspaceSymbol, &protocol.WorkspaceSymbolParams{Query: m.Args[0]}, &symbols)
	var got []string
	for _, s := range symbols {
		got = append(got, m.Name(s.Location.URI)+":"+s.Name)
	}
	expectWords(m, got, m.Args[1:])
}

// checkTokens wants the line's tokens as text:type.modifier, from both requests.
func checkTokens(m *lsptest.Mark) {
	legend := m.Server.SemanticTokensProvider.(*protocol.SemanticTokensOptions).Legend
	for method, params := range map[string]any{
		protocol.MethodTextDocumentSemanticTokensFull:  &protocol.SemanticTokensParams{TextDocument: m.Document(m.File)},
		protocol.MethodTextDocumentSemanticTokensRange: &protocol.SemanticTokensRangeParams{TextDocument: m.Document(m.File), Range: markedLine(m)},
	} {
		var tokens protocol.SemanticTokens
		m.Call(method, params, &tokens)
		var got []string
		var at protocol.Position
		for t := range slices.Chunk(tokens.Data, 5) {
			if t[0] > 0 {
				at.Character = 0
			}
			at.Line, at.Character = at.Line+t[0], at.Character+t[1]
			words := []string{legend.TokenTypes[t[3]]}
			for i, modifier := range legend.TokenModifiers {
				if t[4]&(1<<i) != 0 {
					words = append(words, modifier)
				}
			}
			if end := (protocol.Position{Line: at.Line, Character: at.Character + t[2]}); int(at.Line) == m.Line {
				got = append(got, textIn(m, m.File, protocol.Range{Start: at, End: end})+":"+strings.Join(words, "."))
			}
		}
		expectWords(m, got, m.Args)
	}
}

// checkFolds wants the file's folds as first-last and any kind.
func checkFolds(m *lsptest.Mark) {
	var folds []protocol.FoldingRange
	m.Call(protocol.MethodTextDocumentFoldingRange, &protocol.FoldingRangeParams{TextDocument: m.Document(m.File)}, &folds)
	var got []string
	for _, f := range folds {
		got = append(got, fmt.Sprintf("%d-%d%s", f.StartLine+1, f.EndLine+1, f.Kind))
	}
	expectWords(m, got, m.Args)
}

// checkSelection wants the selections that lie within the line.
func checkSelection(m *lsptest.Mark) {
	var ranges []protocol.SelectionRange
	params := &protocol.SelectionRangeParams{TextDocument: m.Document(m.File), Positions: []protocol.Position{m.At(m.Args[0]).Position}}
	m.Call(protocol.MethodTextDocumentSelectionRange, params, &ranges)
	var got []string
	for r := &ranges[0]; r != nil && r.Range.Start.Line == r.Range.End.Line; r = r.Parent {
		got = append(got, textIn(m, m.File, r.Range))
	}
	expectWords(m, got, m.Args[1:])
}

// checkParameterHints wants the line as it is shown.
func checkParameterHints(m *lsptest.Mark) {
	var hints []protocol.InlayHint
	m.Call(protocol.MethodTextDocumentInlayHint, &protocol.InlayHintParams{TextDocument: m.Document(m.File), Range: markedLine(m)}, &hints)
	var edits []protocol.TextEdit
	for _, h := range hints {
		edits = append(edits, protocol.TextEdit{Range: protocol.Range{Start: h.Position, End: h.Position}, NewText: string(h.Label.(protocol.String))})
	}
	expectWords(m, []string{strings.TrimSpace(strings.Split(m.Applied(m.File, edits), "\n")[m.Line])}, m.Args)
}

// checkLinks wants the file's links as text>target.
func checkLinks(m *lsptest.Mark) {
	var links []protocol.DocumentLink
	m.Call(protocol.MethodTextDocumentDocumentLink, &protocol.DocumentLinkParams{TextDocument: m.Document(m.File)}, &links)
	var got []string
	for _, link := range links {
		got = append(got, textIn(m, m.File, link.Range)+">"+m.Name(*link.Target))
	}
	expectWords(m, got, m.Args)
}

// checkInlineValues stops at the line, and wants the variables as name:line.
func checkInlineValues(m *lsptest.Mark) {
	var values []protocol.InlineValueVariableLookup
	m.Call(protocol.MethodTextDocumentInlineValue, &protocol.InlineValueParams{
		TextDocument: m.Document(m.File), Range: m.Mapper(m.File).Range(0, int32(len(m.Text(m.File)))),
		Context: protocol.InlineValueContext{StoppedLocation: markedLine(m)},
	}, &values)
	var got []string
	for _, v := range values {
		got = append(got, fmt.Sprintf("%s:%d", *v.VariableName, v.Range.Start.Line+1))
	}
	expectWords(m, got, m.Args)
}
