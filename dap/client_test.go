package dap_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	protocol "github.com/google/go-dap"

	"github.com/oztools/oztools/dap"
	"github.com/oztools/oztools/internal/live/livetest"
)

type object = map[string]any

// patience only turns a hang into a failure.
const patience = time.Minute

type message struct {
	Seq        int
	Type       string
	Command    string
	Event      string
	RequestSeq int `json:"request_seq"`
	Success    bool
	Message    string
	Body       json.RawMessage
}

// client talks to an adapter over the wire. It keeps each message until a test takes it.
type client struct {
	testing.TB
	conn     io.WriteCloser
	incoming chan message
	unread   []message
	seq      int
	output   strings.Builder
}

func newClient(t testing.TB, in io.Reader, out io.WriteCloser) *client {
	c := &client{TB: t, conn: out, incoming: make(chan message, 10_000)}
	go func() {
		defer close(c.incoming)
		for reader := bufio.NewReader(in); ; {
			content, err := protocol.ReadBaseMessage(reader)
			if err != nil {
				return
			}
			var m message
			err = json.Unmarshal(content, &m)
			// What is standard must also suit go-dap's own types.
			if err == nil && !strings.HasPrefix(m.Command+m.Event, "oz/") {
				_, err = protocol.DecodeProtocolMessage(content)
			}
			if err != nil {
				m = message{Type: "invalid", Message: fmt.Sprintf("%v in %s", err, content)}
			}
			c.incoming <- m
		}
	}()
	return c
}

// connect starts an adapter in this process.
func connect(t testing.TB) *client {
	livetest.Isolate(t)
	ours, theirs := net.Pipe()
	served := make(chan error)
	go func() {
		err := dap.Serve(t.Context(), theirs, theirs)
		_ = theirs.Close()
		served <- err
	}()
	t.Cleanup(func() {
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	return newClient(t, ours, ours)
}

func fixture(t testing.TB, name string) string {
	path, err := filepath.Abs(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func writeProgram(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func (c *client) write(text string) {
	c.Helper()
	if _, err := io.WriteString(c.conn, text); err != nil {
		c.Fatal(err)
	}
}

func framed(content string) string {
	return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(content), content)
}

func (c *client) send(command string, arguments any) int {
	c.Helper()
	c.seq++
	content, err := json.Marshal(object{"seq": c.seq, "type": "request", "command": command, "arguments": arguments})
	if err != nil {
		c.Fatal(err)
	}
	c.write(framed(string(content)))
	return c.seq
}

func (c *client) take(what string, matches func(message) bool) message {
	c.Helper()
	for giveUp := time.After(patience); ; {
		if i := slices.IndexFunc(c.unread, matches); i >= 0 {
			m := c.unread[i]
			c.unread = slices.Delete(c.unread, i, i+1)
			return m
		}
		select {
		case m, open := <-c.incoming:
			if !open || m.Type == "invalid" {
				c.Fatalf("no %s before the stream ended: %s", what, m.Message)
			}
			if c.unread = append(c.unread, m); m.Event == "output" {
				c.output.WriteString(body[protocol.OutputEventBody](c, m).Output)
			}
		case <-giveUp:
			c.Fatalf("no %s; unread: %s", what, describe(c.unread))
		}
	}
}

func describe(messages []message) string {
	var all []string
	for _, m := range messages {
		all = append(all, fmt.Sprintf("%s%s %s", m.Command, m.Event, m.Body))
	}
	return strings.Join(all, "\n")
}

func body[B any](c *client, m message) (b B) {
	c.Helper()
	if err := json.Unmarshal(m.Body, &b); err != nil {
		c.Fatalf("%s%s: %v", m.Command, m.Event, err)
	}
	return b
}

func (c *client) response(seq int) message {
	c.Helper()
	return c.take("response", func(m message) bool { return m.Type == "response" && m.RequestSeq == seq })
}

func (c *client) event(name string) message {
	c.Helper()
	return c.take(name+" event", func(m message) bool { return m.Event == name })
}

// eventWith skips events until one has the given text.
func (c *client) eventWith(name, text string) message {
	c.Helper()
	return c.take(name+" event with "+text, func(m message) bool { return m.Event == name && strings.Contains(string(m.Body), text) })
}

func (c *client) do(command string, arguments any) message {
	c.Helper()
	m := c.response(c.send(command, arguments))
	if !m.Success {
		c.Fatalf("%s failed: %s", command, m.Message)
	}
	return m
}

func ask[B any](c *client, command string, arguments any) B {
	c.Helper()
	return body[B](c, c.do(command, arguments))
}

func (c *client) refused(command string, arguments any, why string) {
	c.Helper()
	c.failure(c.send(command, arguments), why)
}

func (c *client) failure(seq int, why string) {
	c.Helper()
	if m := c.response(seq); m.Success || !strings.Contains(m.Message, why) {
		c.Fatalf("%s gave success %v and %q, want an error with %q", m.Command, m.Success, m.Message, why)
	}
}

func (c *client) equal(got, want any) {
	c.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		c.Fatalf("got %v, want %v", got, want)
	}
}

func (c *client) contains(text, part string) {
	c.Helper()
	if !strings.Contains(text, part) {
		c.Fatalf("%q lacks %q", text, part)
	}
}

func (c *client) initialize() message {
	c.Helper()
	return c.do("initialize", object{"adapterID": "oz", "supportsInvalidatedEvent": true})
}

// launch leaves the program waiting for configurationDone.
func (c *client) launch(config object) {
	c.Helper()
	c.initialize()
	c.do("launch", config)
	c.event("initialized")
}

func (c *client) breakAt(path string, points ...object) []protocol.Breakpoint {
	c.Helper()
	arguments := object{"source": object{"path": path}, "breakpoints": append([]object{}, points...)}
	return ask[protocol.SetBreakpointsResponseBody](c, "setBreakpoints", arguments).Breakpoints
}

// stop is where the program has stopped.
type stop struct {
	protocol.StoppedEventBody
	frame protocol.StackFrame
}

func (c *client) stopped(reason string, line int) stop {
	c.Helper()
	s := stop{StoppedEventBody: body[protocol.StoppedEventBody](c, c.event("stopped"))}
	s.frame = ask[protocol.StackTraceResponseBody](c, "stackTrace", object{"threadId": s.ThreadId}).StackFrames[0]
	if s.Reason != reason || line != anyLine && s.frame.Line != line {
		c.Fatalf("stopped for %q at line %d, want %q at line %d", s.Reason, s.frame.Line, reason, line)
	}
	return s
}

const anyLine = -1

// runTo launches a fixture, runs it to a line and removes the breakpoint.
func (c *client) runTo(name string, line int) stop {
	c.Helper()
	c.launch(object{"program": fixture(c, name)})
	c.breakAt(fixture(c, name), object{"line": line})
	c.do("configurationDone", nil)
	s := c.stopped("breakpoint", line)
	c.breakAt(fixture(c, name))
	return s
}

func (c *client) move(command string, from stop) {
	c.Helper()
	c.do(command, object{"threadId": from.ThreadId})
}

func (c *client) evaluate(at stop, context, text string) protocol.EvaluateResponseBody {
	c.Helper()
	return ask[protocol.EvaluateResponseBody](c, "evaluate", object{"frameId": at.frame.Id, "context": context, "expression": text})
}

func (c *client) scope(at stop, name string) int {
	c.Helper()
	for _, s := range ask[protocol.ScopesResponseBody](c, "scopes", object{"frameId": at.frame.Id}).Scopes {
		if s.Name == name {
			return s.VariablesReference
		}
	}
	c.Fatalf("there is no scope %s", name)
	return 0
}

func (c *client) threads() []protocol.Thread {
	c.Helper()
	return ask[protocol.ThreadsResponseBody](c, "threads", nil).Threads
}

// ends waits for the end of the program, and returns all its output.
func (c *client) ends(status int) string {
	c.Helper()
	exited, terminated := c.event("exited"), c.event("terminated")
	c.equal(body[protocol.ExitedEventBody](c, exited).ExitCode, status)
	c.inOrder(exited, terminated)
	return c.output.String()
}

func (c *client) inOrder(messages ...message) {
	c.Helper()
	if !slices.IsSortedFunc(messages, func(a, b message) int { return a.Seq - b.Seq }) {
		c.Fatalf("these came in another order:\n%s", describe(messages))
	}
}

// hangsUp waits for the adapter to close the stream, and returns what it said first.
func (c *client) hangsUp() (last []message) {
	c.Helper()
	for giveUp := time.After(patience); ; {
		select {
		case m, open := <-c.incoming:
			if !open {
				return last
			}
			last = append(last, m)
		case <-giveUp:
			c.Fatal("the adapter did not hang up")
		}
	}
}
