package lsp_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/lsp/internal/lsptest"
)

// TestDiagnostics has these markers, and allows no diagnostic without one:
//
//	diag TEXT CODE MESSAGE      a diagnostic on TEXT, whose message contains MESSAGE
//	related TEXT MESSAGE        a diagnostic has related information on TEXT
//	fix TEXT TITLE @SECTION     a quick fix that changes these lines, and removes a diagnostic
//	nofix TEXT
func TestDiagnostics(t *testing.T) {
	markers := lsptest.Markers{"diag": diagMarker, "related": relatedMarker, "fix": fixMarker, "nofix": func(m *lsptest.Mark) {
		if actions := fixesAt(m); len(actions) > 0 {
			m.Errorf("got %+v", actions)
		}
	}}
	lsptest.Run(t, "testdata/diagnostics/*.txtar", markers, func(a *lsptest.Archive) {
		for _, name := range a.Names {
			marked := slices.DeleteFunc(slices.Clone(a.Marks), func(m *lsptest.Mark) bool { return m.File != name || m.Marker != "diag" })
			if got := a.Diagnostics(name); len(got) != len(marked) {
				a.T.Errorf("%s has %d diagnostics, want %d: %+v", name, len(got), len(marked), got)
			}
		}
	})
}

func diagMarker(m *lsptest.Mark) {
	got := m.Diagnostics(m.File)
	if !slices.ContainsFunc(got, func(d protocol.Diagnostic) bool {
		return d.Range == m.Range(m.Args[0]) && d.Code == protocol.String(m.Args[1]) && strings.Contains(fmt.Sprint(d.Message), m.Args[2])
	}) {
		m.Errorf("got %+v", got)
	}
}

func relatedMarker(m *lsptest.Mark) {
	for _, d := range m.Diagnostics(m.File) {
		for _, r := range d.RelatedInformation {
			if r.Location == (protocol.Location{URI: m.URI(m.File), Range: m.Range(m.Args[0])}) && strings.Contains(r.Message, m.Args[1]) {
				return
			}
		}
	}
	m.Errorf("got %+v", m.Diagnostics(m.File))
}

func fixesAt(m *lsptest.Mark) (actions []protocol.CodeAction) {
	m.Call(protocol.MethodTextDocumentCodeAction, &protocol.CodeActionParams{TextDocument: m.Document(m.File), Range: m.Range(m.Args[0])}, &actions)
	return actions
}

func fixMarker(m *lsptest.Mark) {
	var titles []string
	for _, action := range fixesAt(m) {
		if titles = append(titles, action.Title); action.Title != m.Args[1] {
			continue
		}
		before, after := m.Text(m.File), m.Applied(m.File, action.Edit.Changes[m.URI(m.File)])
		if got := lineDiff(before, after); got != m.Golden(m.Args[2]) {
			m.Errorf("the changes are\n%s", got)
		}
		had := m.Diagnostics(m.File)
		m.Edit(m.File, 0, len(before), after)
		for _, d := range m.Diagnostics(m.File) {
			mended := action.Diagnostics[0]
			isNew := !slices.ContainsFunc(had, func(old protocol.Diagnostic) bool { return old.Code == d.Code })
			if isNew || d.Message == mended.Message && d.Range == mended.Range {
				m.Errorf("after the fix there is %+v", d)
			}
		}
		m.Edit(m.File, 0, len(after), before)
		return
	}
	m.Errorf("the fixes are %q", titles)
}

// lineDiff lists the lines that went and came.
func lineDiff(before, after string) string {
	var diff strings.Builder
	a, b := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	for len(a)+len(b) > 0 {
		switch {
		case len(a) > 0 && len(b) > 0 && a[0] == b[0]:
			a, b = a[1:], b[1:]
		case len(a) > 0 && !slices.Contains(b, a[0]):
			diff.WriteString("-" + a[0])
			a = a[1:]
		default:
			diff.WriteString("+" + b[0])
			b = b[1:]
		}
	}
	return diff.String()
}

// awaitMessages waits until a file has one diagnostic for each text, whose message contains it.
func awaitMessages(c *lsptest.Client, name string, texts ...string) []protocol.Diagnostic {
	c.T.Helper()
	return c.AwaitDiagnostics(name, func(got []protocol.Diagnostic) bool {
		return slices.EqualFunc(got, texts, func(d protocol.Diagnostic, text string) bool { return strings.Contains(fmt.Sprint(d.Message), text) })
	})
}

func fileChanged(c *lsptest.Client, name string, how protocol.FileChangeType) {
	c.Notify(protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesParams{Changes: []protocol.FileEvent{{URI: c.URI(name), Type: how}}})
}

const (
	stackModule = "functor export Push define fun {Push S X} X|S end end\n"
	stackUser   = "functor import Stack at 'lib/Stack.ozf' define _ = Stack.push end\n"
)

func TestAnEditRefreshesDependentFiles(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{Files: map[string]string{
		"lib/Stack.oz": stackModule, "User.oz": stackUser,
		"main.oz": "declare Limit = 1\n\\insert part\n", "part.oz": "{Show Limit}\n",
	}})
	c.Open("lib/Stack.oz", stackModule)
	c.Replace("lib/Stack.oz", "export Push", "export add:Push")
	if got := awaitMessages(c, "User.oz", "does not export push"); got[0].Severity != protocol.DiagnosticSeverityWarning {
		t.Errorf("the severity is %v", got[0].Severity)
	}
	c.Close("lib/Stack.oz") // without saving
	awaitMessages(c, "User.oz")

	c.Open("main.oz", "declare Bound = 1\n\\insert part\n")
	awaitMessages(c, "part.oz", "Limit is not declared")
	c.Replace("main.oz", "Bound", "Limit")
	awaitMessages(c, "part.oz")
}

func TestWatchedFiles(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{Files: map[string]string{"User.oz": stackUser}})
	c.AwaitMessages(protocol.MethodClientRegisterCapability, 1)
	awaitMessages(c, "User.oz", "no file Stack.oz")

	c.WriteFile("lib/Stack.oz", stackModule)
	fileChanged(c, "lib", protocol.FileChangeTypeCreated)
	awaitMessages(c, "User.oz")

	c.WriteFile("lib/Stack.oz", "functor define Typo = Tyop end\n")
	fileChanged(c, "lib/Stack.oz", protocol.FileChangeTypeChanged)
	awaitMessages(c, "User.oz", "does not export push")
	awaitMessages(c, "lib/Stack.oz", "Tyop")

	if err := os.RemoveAll(c.Path("lib")); err != nil {
		t.Fatal(err)
	}
	fileChanged(c, "lib", protocol.FileChangeTypeDeleted)
	awaitMessages(c, "User.oz", "no file Stack.oz")
	awaitMessages(c, "lib/Stack.oz")
}

func TestTheDiskIsPolledForAClientThatCannotWatch(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{Capabilities: "{}"})
	c.WriteFile("new.oz", "{Show Typo}")
	awaitMessages(c, "new.oz", "Typo")
}

func TestWorkspaceFolders(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{NoFolder: true, Files: map[string]string{"a b/é.oz": "{Show Typo}"}})
	folders := []protocol.WorkspaceFolder{{URI: uri.File(c.Dir)}, {URI: "memory:/elsewhere"}}
	c.Notify(protocol.MethodWorkspaceDidChangeWorkspaceFolders, &protocol.DidChangeWorkspaceFoldersParams{Event: protocol.WorkspaceFoldersChangeEvent{Added: folders}})
	awaitMessages(c, "a b/é.oz", "Typo")
	c.Notify(protocol.MethodWorkspaceDidChangeWorkspaceFolders, &protocol.DidChangeWorkspaceFoldersParams{Event: protocol.WorkspaceFoldersChangeEvent{Removed: folders}})
	awaitMessages(c, "a b/é.oz")
}

func TestLoneAndUnsavedFiles(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{NoFolder: true, Files: map[string]string{"lib/Stack.oz": "functor define skip end", "part.oz": "{Show Outer#Typo}"}})
	c.Open("User.oz", stackUser)
	awaitMessages(c, "User.oz", "does not export push")
	c.WriteFile("lib/Stack.oz", stackModule) // no editor watches it
	awaitMessages(c, "User.oz")

	c.Open("main.oz", "declare Outer\n\\insert part\n")
	awaitMessages(c, "part.oz", "Typo")
	c.Close("main.oz")
	awaitMessages(c, "part.oz")

	c.Open("untitled:Untitled-1", "\uFEFF{Show Typo}")
	if got := awaitMessages(c, "untitled:Untitled-1", "Typo"); got[0].Range.Start.Character != 7 {
		t.Errorf("after a byte-order mark, the range is %v", got[0].Range)
	}
	c.Close("untitled:Untitled-1")
	awaitMessages(c, "untitled:Untitled-1")
}

func TestEncodingsOnDisk(t *testing.T) {
	files := map[string]string{}
	for _, encoding := range []syntax.Encoding{syntax.UTF8, syntax.UTF8BOM, syntax.UTF16LE, syntax.UTF16BE, syntax.Windows1252} {
		for i, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := encoding.Encode("% é" + lineEnd + "\t{Show 'é€'#Typo} % last")
			if err != nil {
				t.Fatal(err)
			}
			files[fmt.Sprintf("%d-%d.oz", encoding, i)] = string(data)
		}
	}
	c := lsptest.Start(t, lsptest.Config{Files: files})
	want := protocol.Range{Start: protocol.Position{Line: 1, Character: 12}, End: protocol.Position{Line: 1, Character: 16}}
	for name := range files {
		if got := awaitMessages(c, name, "Typo"); got[0].Range != want {
			t.Errorf("%s: the range is %v", name, got[0].Range)
		}
	}
}
