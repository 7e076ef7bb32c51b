//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live"
)

// family prints once a grandchild of the run has opened the pipe `alive`, whose reader learns when it is gone.
const family = `declare
proc {Count N} {Show N} {Count N+1} end
thread {OS.system "sh -c 'touch started; exec sleep 600' >alive; true" _} end
for until:try {OS.stat started _} true catch _ then false end do {Delay 5} end
{Count 0}`

// watchGrandchild returns a function that waits until no process has the pipe open.
func watchGrandchild(t *testing.T) (awaitEnd func()) {
	t.Helper()
	if err := syscall.Mkfifo("alive", 0o600); err != nil {
		t.Fatal(err)
	}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		_, _ = os.ReadFile("alive")
	}()
	return func() {
		t.Helper()
		select {
		case <-ended:
		case <-time.After(time.Minute):
			t.Error("a process of the program outlives the run")
		}
	}
}

func expectNoSocket(t *testing.T) {
	t.Helper()
	if left, _ := os.ReadDir(os.Getenv(live.SocketDirVariable)); len(left) > 0 {
		t.Errorf("the run left %v", left)
	}
}

// start runs a command with pipes for its standard input and output.
func start(t *testing.T, args ...string) (run *exec.Cmd, in io.WriteCloser, out io.ReadCloser, stderr *strings.Builder) {
	t.Helper()
	run, stderr = exec.CommandContext(t.Context(), "ozdbg", args...), &strings.Builder{}
	run.Stderr = stderr
	in, inErr := run.StdinPipe()
	out, outErr := run.StdoutPipe()
	if err := errors.Join(inErr, outErr, run.Start()); err != nil {
		t.Fatal(err)
	}
	return run, in, out, stderr
}

func closeAfterALine(t *testing.T, args ...string) {
	t.Helper()
	run, _, out, stderr := start(t, args...)
	first, _ := bufio.NewReader(out).ReadString('\n')
	_, _ = out.Close(), run.Wait()
	if status := run.ProcessState.ExitCode(); first != "0\n" || status != statusClosedPipe || stderr.Len() > 0 {
		t.Errorf("it printed %q, and ended with status %d and %q", first, status, stderr)
	}
	expectNoSocket(t)
}

func TestClosedPipe(t *testing.T) {
	inFolderWith(t, map[string]string{"family.oz": family})
	awaitGrandchild := watchGrandchild(t)
	closeAfterALine(t, "run", "--trace", "run.trace", "--record", "run.ozrec", "--findings", "findings.json", "family.oz")
	awaitGrandchild()

	expectOutput(t, `"findings": \[\]`, "cat", "findings.json")
	expectOutput(t, `^digraph(?s:.*)}\n$`, "ozdbg", "trace", "export", "--format", "dot", "run.trace")
	expectOutput(t, `^0\n1\n[\d\n]*$`, "ozdbg", "replay", "run.ozrec")
}

func TestClosedPipeUnderTheRepl(t *testing.T) {
	inFolderWith(t, map[string]string{"count.oz": "for N in 0;N+1 do {Show N} end"})
	closeAfterALine(t, "repl", "count.oz")
}

func TestDebugClientDiesInARequest(t *testing.T) {
	inFolderWith(t, map[string]string{"family.oz": family})
	awaitGrandchild := watchGrandchild(t)
	adapter, in, out, stderr := start(t, "dap")
	for i, request := range []string{`"initialize","arguments":{"adapterID":"oz"}`, `"launch","arguments":{"program":"family.oz"}`, `"configurationDone"`} {
		body := fmt.Sprintf(`{"seq":%d,"type":"request","command":%s}`, i+1, request)
		_, _ = fmt.Fprintf(in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	for replies := bufio.NewReader(out); ; {
		if text, err := replies.ReadString('}'); err != nil {
			t.Fatal("the program printed nothing: ", err)
		} else if strings.Contains(text, `"stdout"`) {
			break
		}
	}
	_, _ = io.WriteString(in, "Content-Length: 100\r\n\r\n{\"seq\":")
	_, _, _ = in.Close(), out.Close(), adapter.Wait()
	if !adapter.ProcessState.Exited() || strings.Contains(stderr.String(), "internal error") {
		t.Errorf("the adapter ended with %v and %q", adapter.ProcessState, stderr)
	}
	awaitGrandchild()
	expectNoSocket(t)
}
