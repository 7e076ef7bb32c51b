package lsp_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp"
	"github.com/oztools/oztools/lsp/internal/lsptest"
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func rawRequest(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":1,"method":%q,"params":%s}`, method, params))
}

func rawNotification(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

func TestBadInputNeverEndsTheSession(t *testing.T) {
	const unknown = `{"textDocument":{"uri":"file:///no/such.oz"},"position":{"line":9,"character":9}}`
	wire, ended := lsptest.Connect(t, nil)
	replies := bufio.NewReader(wire)
	// An empty reply means none: the next step would read it instead of its own.
	for _, step := range []struct{ name, send, reply string }{
		{"too early", rawRequest("textDocument/hover", unknown), "-32002"},
		{"an early notification", rawNotification("textDocument/didClose", unknown), ""},
		{"initialize", rawRequest("initialize", `{"processId":null,"rootUri":null,"capabilities":{}}`), `"positionEncoding":"utf-16"`},
		{"initialize again", rawRequest("initialize", `{}`), "-32600"},
		{"not JSON", frame(`{"jsonrpc":`), "-32700"},
		{"empty", frame(``), `"id":null`},
		{"not a message", frame(`[1,2]`), `"error"`},
		{"a stray response", frame(`{"jsonrpc":"2.0","id":99,"result":1}`), ""},
		{"no header", "hello\r\n\r\n" + strings.Repeat("x", 200_000), ""},
		{"a bad length", "Content-Length: many\r\n\r\n{}", ""},
		{"a huge length", "Content-Length: 99999999999999\r\n\r\n{}", ""},
		{"an unknown method", rawRequest("oz/unknown", "null"), "-32601"},
		{"an unknown notification", rawNotification("oz/unknown", "{}"), ""},
		{"bad parameters", rawRequest("textDocument/hover", `{"position":"here"}`), "-32602"},
		{"a bad notification", rawNotification("textDocument/didOpen", `{"textDocument":7}`), ""},
		{"a bad cancellation", rawNotification("$/cancelRequest", `{"id":{}}`), ""},
		{"a late cancellation", rawNotification("$/cancelRequest", `{"id":1}`), ""},
		{"an edit of a closed file", rawNotification("textDocument/didChange", `{"textDocument":{"uri":"file:///x.oz","version":1},"contentChanges":[{"text":""}]}`), ""},
		{"a file that is not there", rawRequest("textDocument/codeAction", unknown), `"result":[]`},
		{"broken UTF-8 and half a surrogate pair", rawNotification("textDocument/didOpen", `{"textDocument":{"uri":"untitled:1","version":1,"text":"% \ud83d `+"\xff"+`\n{Show Lenght}"}}`), ""},
		{"that file is open", rawRequest("textDocument/codeAction", `{"textDocument":{"uri":"untitled:1"},"range":{"start":{"line":1,"character":0},"end":{"line":1,"character":0}}}`), "Length"},
		{"shutdown", frame(`{"jsonrpc":"2.0","id":1,"method":"shutdown"}`), `"result":null`},
		{"too late", rawRequest("textDocument/hover", unknown), "-32600"},
		{"exit", frame(`{"jsonrpc":"2.0","method":"exit"}`), ""},
	} {
		if _, err := io.WriteString(wire, step.send); err != nil {
			t.Fatalf("%s: %v", step.name, err)
		}
		if step.reply == "" {
			continue
		}
		var length int
		if _, err := fmt.Fscanf(replies, "Content-Length: %d\r\n\r\n", &length); err != nil {
			t.Fatalf("%s: %v", step.name, err)
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(replies, body); err != nil || !strings.Contains(string(body), step.reply) {
			t.Fatalf("%s: the reply is %s (%v)", step.name, body, err)
		}
	}
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestExitWithoutShutdown(t *testing.T) {
	wire, ended := lsptest.Connect(t, nil)
	if _, err := io.WriteString(wire, rawNotification("exit", "null")); err != nil {
		t.Fatal(err)
	}
	if err := <-ended; !errors.Is(err, lsp.ErrNoShutdown) {
		t.Errorf("Serve returned %v", err)
	}
}

func TestEditsKeepTheirOrderAndMayBeOutOfRange(t *testing.T) {
	c := lsptest.Start(t, lsptest.Config{})
	c.Open("a.oz", "{Show V}")
	name := "V"
	for i := range 2000 {
		c.Edit("a.oz", len("{Show ")+len(name), len("{Show ")+len(name), fmt.Sprint(i%10))
		name += fmt.Sprint(i % 10)
	}
	awaitMessages(c, "a.oz", name+" is not declared")

	far := protocol.Range{Start: protocol.Position{Line: 1<<31 - 1, Character: 7}, End: protocol.Position{Line: 99, Character: 1<<31 - 1}}
	c.Notify(protocol.MethodTextDocumentDidChange, &protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: c.Document("a.oz"), Version: 2001},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{&protocol.TextDocumentContentChangePartial{Range: far, Text: " {Show Last}"}},
	})
	awaitMessages(c, "a.oz", name, "Last")
}
