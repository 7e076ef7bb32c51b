// Package lsptest drives the language server over the wire, as an editor would.
package lsptest

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/live/livetest"
	"github.com/oztools/oztools/lsp"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// patience is how long a test waits before it calls the server hung.
const patience = time.Minute

// DefaultCapabilities are those of a capable editor that counts in UTF-16.
const DefaultCapabilities = `{
	"workspace": {"workspaceFolders": true, "inlayHint": {"refreshSupport": true}, "didChangeWatchedFiles": {"dynamicRegistration": true}},
	"textDocument": {
		"publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"completion": {"completionItem": {"snippetSupport": true, "documentationFormat": ["markdown"]}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"rename": {"prepareSupport": true}}}`

// Config describes a session.
type Config struct {
	// Files are written under a new folder. Names are relative, with slashes.
	Files map[string]string
	// Capabilities is the client's, as JSON. If empty, it is DefaultCapabilities.
	Capabilities string
	// NoFolder keeps the folder out of the workspace, so that its files are lone ones.
	NoFolder bool
	// Rested is as in the server's options.
	Rested func()
}

// Client is an editor with a server of its own. A fault that the server logs fails the test.
type Client struct {
	T      testing.TB
	Dir    string
	Conn   jsonrpc2.Conn
	Server protocol.ServerCapabilities

	texts    map[string]string // of the open buffers
	versions map[string]int32

	mu          sync.Mutex
	arrived     chan struct{} // closed, and replaced, at each message from the server
	diagnostics map[uri.URI]*protocol.PublishDiagnosticsParams
	received    map[string]int
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

type failOnWrite struct{ t testing.TB }

func (w failOnWrite) Write(p []byte) (int, error) {
	w.t.Errorf("the server logged a fault: %s", bytes.ReplaceAll(p, []byte(`\n`), []byte("\n")))
	return len(p), nil
}

type duplex struct {
	io.Reader
	io.WriteCloser
}

// Connect starts a server that has heard nothing yet, and returns the client's end of its
// wire. The channel gives what Serve returned.
func Connect(t testing.TB, rested func()) (io.ReadWriteCloser, <-chan error) {
	livetest.Isolate(t)
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	log := slog.New(slog.NewTextHandler(failOnWrite{t}, &slog.HandlerOptions{Level: slog.LevelError}))
	result := make(chan error, 1)
	var serving sync.WaitGroup
	serving.Go(func() {
		result <- lsp.Serve(context.Background(), serverIn, serverOut, lsp.Options{Log: log, Rested: rested})
		_, _ = serverOut.Close(), serverIn.Close()
	})
	t.Cleanup(func() {
		_, _ = clientOut.Close(), clientIn.Close()
		serving.Wait()
	})
	return duplex{clientIn, clientOut}, result
}

// Start returns a client whose session is initialized. It ends with the test.
func Start(t testing.TB, config Config) *Client {
	t.Helper()
	c := &Client{
		T: t, Dir: t.TempDir(), texts: map[string]string{}, versions: map[string]int32{},
		arrived: make(chan struct{}), diagnostics: map[uri.URI]*protocol.PublishDiagnosticsParams{}, received: map[string]int{},
	}
	for name, text := range config.Files {
		c.WriteFile(name, text)
	}
	wire, _ := Connect(t, config.Rested)
	c.Conn = jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(wire), jsonrpc2.WithCodec(codec{}))
	c.Conn.Go(context.Background(), c.receive)

	var params protocol.InitializeParams
	if config.Capabilities == "" {
		config.Capabilities = DefaultCapabilities
	}
	c.must(protocol.Unmarshal([]byte(config.Capabilities), &params.Capabilities))
	if !config.NoFolder {
		params.WorkspaceFolders = protocol.NewNullable([]protocol.WorkspaceFolder{{URI: uri.File(c.Dir), Name: "test"}})
	}
	var result protocol.InitializeResult
	c.Call(protocol.MethodInitialize, &params, &result)
	c.Server = result.Capabilities
	c.Notify(protocol.MethodInitialized, &protocol.InitializedParams{})
	return c
}

func (c *Client) must(err error) {
	c.T.Helper()
	if err != nil {
		c.T.Fatal(err)
	}
}

func (c *Client) receive(_ context.Context, req *jsonrpc2.Request) (any, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.received[strings.Clone(req.Method())]++
	close(c.arrived)
	c.arrived = make(chan struct{})
	if req.Method() != protocol.MethodTextDocumentPublishDiagnostics {
		return nil, nil
	}
	var params protocol.PublishDiagnosticsParams
	err := protocol.Unmarshal(bytes.Clone(req.Params()), &params)
	c.diagnostics[params.URI] = &params
	return nil, err
}

// Try sends a request and returns the server's error, if any.
func (c *Client) Try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	_, err := c.Conn.Call(ctx, method, params, result)
	return err
}

// Call sends a request that must succeed.
func (c *Client) Call(method string, params, result any) {
	c.T.Helper()
	if err := c.Try(method, params, result); err != nil {
		c.T.Fatalf("%s: %v", method, err)
	}
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.T.Helper()
	c.must(c.Conn.Notify(context.Background(), method, params))
}

// Path returns where a file of the test is.
func (c *Client) Path(name string) string { return filepath.Join(c.Dir, filepath.FromSlash(name)) }

// URI returns a file's URI. A name such as untitled:1 is its own.
func (c *Client) URI(name string) uri.URI {
	if strings.Contains(name, ":") {
		return uri.URI(name)
	}
	return uri.File(c.Path(name))
}

// Name is the inverse of URI.
func (c *Client) Name(u uri.URI) string {
	if name, err := filepath.Rel(c.Dir, workspace.PathOf(u)); err == nil {
		return filepath.ToSlash(name)
	}
	return string(u)
}

// Document names a file in a request.
func (c *Client) Document(name string) protocol.TextDocumentIdentifier {
	return protocol.TextDocumentIdentifier{URI: c.URI(name)}
}

// WriteFile writes a file, and does not tell the server.
func (c *Client) WriteFile(name, text string) {
	c.T.Helper()
	c.must(os.MkdirAll(filepath.Dir(c.Path(name)), 0o700))
	c.must(os.WriteFile(c.Path(name), []byte(text), 0o600))
}

// Open opens a buffer with a text.
func (c *Client) Open(name, text string) {
	c.T.Helper()
	c.texts[name] = text
	c.versions[name]++
	c.Notify(protocol.MethodTextDocumentDidOpen, &protocol.DidOpenTextDocumentParams{
		TextDocument: protocol.TextDocumentItem{URI: c.URI(name), LanguageID: "oz", Version: c.versions[name], Text: text},
	})
}

// Close closes a buffer.
func (c *Client) Close(name string) {
	c.T.Helper()
	delete(c.texts, name)
	c.Notify(protocol.MethodTextDocumentDidClose, &protocol.DidCloseTextDocumentParams{TextDocument: c.Document(name)})
}

// Text returns the text of an open buffer.
func (c *Client) Text(name string) string { return c.texts[name] }

// Mapper converts positions in an open buffer.
func (c *Client) Mapper(name string) *workspace.Mapper {
	if c.Server.PositionEncoding == protocol.PositionEncodingKindUTF8 {
		return workspace.NewMapper(c.texts[name], workspace.UTF8)
	}
	return workspace.NewMapper(c.texts[name], workspace.UTF16)
}

// Edit replaces the bytes between two offsets of an open buffer.
func (c *Client) Edit(name string, start, end int, text string) {
	c.T.Helper()
	change := &protocol.TextDocumentContentChangePartial{Range: c.Mapper(name).Range(int32(start), int32(end)), Text: text}
	c.texts[name] = c.texts[name][:start] + text + c.texts[name][end:]
	c.versions[name]++
	c.Notify(protocol.MethodTextDocumentDidChange, &protocol.DidChangeTextDocumentParams{
		TextDocument:   protocol.VersionedTextDocumentIdentifier{TextDocumentIdentifier: c.Document(name), Version: c.versions[name]},
		ContentChanges: []protocol.TextDocumentContentChangeEvent{change},
	})
}

// Replace replaces the first occurrence of a text in an open buffer.
func (c *Client) Replace(name, old, text string) {
	c.T.Helper()
	start := strings.Index(c.texts[name], old)
	if start < 0 {
		c.T.Fatalf("%s has no %q", name, old)
	}
	c.Edit(name, start, start+len(old), text)
}

// Applied returns what an open buffer's text would be after a server's edits.
func (c *Client) Applied(name string, edits []protocol.TextEdit) string {
	c.T.Helper()
	mapper, text := c.Mapper(name), c.texts[name]
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int {
		return int(mapper.Offset(a.Range.Start) - mapper.Offset(b.Range.Start))
	})
	var result strings.Builder
	done := int32(0)
	for _, edit := range edits {
		start, end := mapper.Offsets(edit.Range)
		if start < done {
			c.T.Fatalf("the edits of %s overlap: %v", name, edits)
		}
		result.WriteString(text[done:start] + edit.NewText)
		done = end
	}
	return result.String() + text[done:]
}

// await waits until a condition on what the server has sent holds, and reports whether it came to.
func (c *Client) await(holds func() bool) bool {
	timeout := time.After(patience)
	for {
		c.mu.Lock()
		done, arrived := holds(), c.arrived
		c.mu.Unlock()
		if done {
			return true
		}
		select {
		case <-arrived:
		case <-timeout:
			return false
		}
	}
}

// AwaitMessages waits until the server has sent a method n times in all.
func (c *Client) AwaitMessages(method string, n int) {
	c.T.Helper()
	if !c.await(func() bool { return c.received[method] >= n }) {
		c.T.Fatalf("the server did not send %s %d times", method, n)
	}
}

// Diagnostics waits for the diagnostics of an open buffer's current version.
func (c *Client) Diagnostics(name string) []protocol.Diagnostic {
	c.T.Helper()
	return c.AwaitDiagnostics(name, func([]protocol.Diagnostic) bool { return true })
}

// AwaitDiagnostics waits until a file has diagnostics, perhaps none, that are as wanted.
func (c *Client) AwaitDiagnostics(name string, wanted func([]protocol.Diagnostic) bool) (last []protocol.Diagnostic) {
	c.T.Helper()
	_, open := c.texts[name]
	if !c.await(func() bool {
		published := c.diagnostics[c.URI(name)]
		if published == nil {
			return false
		}
		last = published.Diagnostics
		version, _ := published.Version.Get()
		return (!open || version == c.versions[name]) && wanted(last)
	}) {
		c.T.Fatalf("the diagnostics of %s stayed %+v", name, last)
	}
	return last
}
