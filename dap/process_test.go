package dap_test

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live/livetest"
)

const binaryVariable = "OZDBG"

// TestMain builds the real command, for the tests that need another process.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "ozdbg")
	binary := filepath.Join(dir, "ozdbg.exe")
	build := exec.Command("go", "build", "-o", binary, "../cmd/ozdbg")
	build.Stderr = os.Stderr
	if err != nil || build.Run() != nil || os.Setenv(binaryVariable, binary) != nil {
		fmt.Fprintln(os.Stderr, "ozdbg could not be built")
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	m.Run()
}

type process struct {
	*exec.Cmd
	stdin          io.WriteCloser
	stdout, stderr *bufio.Reader
}

func ozdbg(t testing.TB, args ...string) process {
	cmd := exec.CommandContext(t.Context(), os.Getenv(binaryVariable), args...)
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	stderr, errErr := cmd.StderrPipe()
	if err := errors.Join(inErr, outErr, errErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	return process{cmd, stdin, bufio.NewReader(stdout), bufio.NewReader(stderr)}
}

func readLine(t testing.TB, from *bufio.Reader) string {
	t.Helper()
	line, err := from.ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(line)
}

func eventually(t testing.TB, holds func() bool) {
	t.Helper()
	for giveUp := time.Now().Add(patience); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatal("it never came to be")
		}
	}
}

// attached runs a program in another process, and stops it at a breakpoint.
func attached(c *client, pid func(int) any) (process, stop) {
	run := ozdbg(c, "run", filepath.Join("testdata", "server.oz"))
	c.equal(readLine(c, run.stdout), "ready")
	c.initialize()
	c.do("attach", object{"pid": pid(run.Process.Pid)})
	c.eventWith("process", "server.oz")
	c.breakAt(fixture(c, "server.oz"), object{"line": 4})
	c.do("configurationDone", nil)
	return run, c.stopped("breakpoint", 4)
}

func asNumber(pid int) any { return pid }

func TestAttachedProgramIsReleased(t *testing.T) {
	for name, leave := range map[string]func(*client){
		"detach":      func(c *client) { c.do("disconnect", nil) },
		"lost client": func(c *client) { _ = c.conn.Close() },
	} {
		t.Run(name, func(t *testing.T) {
			c := connect(t)
			run, at := attached(c, func(pid int) any { return strconv.Itoa(pid) })
			c.equal(at.frame.Source.Path, fixture(t, "server.oz"))
			c.eventWith("capabilities", `"supportsRestartRequest":false`)
			c.refused("restart", nil, "attached")
			c.evaluate(at, "repl", "Stop := true")
			leave(c)
			c.equal(readLine(t, run.stdout), "finished")
			c.equal(run.Wait(), nil)
		})
	}
}

func terminatesAnAttachedProgram(c *client) {
	run, _ := attached(c, asNumber)
	c.do("disconnect", object{"terminateDebuggee": true})
	_ = run.Wait()
	c.equal(run.ProcessState.ExitCode(), 143)
}

func TestAttachedProgramDies(t *testing.T) {
	c := connect(t)
	run, _ := attached(c, asNumber)
	c.equal(run.Process.Kill(), nil)
	c.contains(c.ends(-1), "ended")
}

func TestProgramCannotReachTheProtocolStream(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the program uses a Unix shell")
	}
	livetest.Isolate(t)
	adapter := ozdbg(t, "dap")
	c := newClient(t, adapter.stdout, adapter.stdin)
	c.launch(object{"program": writeProgram(t, "noise.oz", `{System.showInfo "Content-Length: 2\r\n\r"} {OS.system "echo child; cat" _} {System.showError "last"}`)})
	c.do("configurationDone", nil)
	c.contains(c.ends(0), "Content-Length: 2\r\n\r\n")
	c.do("disconnect", nil)
	c.hangsUp()
	c.equal(adapter.Wait(), nil)
}

func TestListen(t *testing.T) {
	livetest.Isolate(t)
	for _, token := range []string{"", "from the environment"} {
		t.Setenv("OZDBG_TOKEN", token)
		adapter := ozdbg(t, "dap", "--listen", "0")
		address := strings.TrimPrefix(readLine(t, adapter.stderr), "listening at ")
		if !strings.HasPrefix(address, "127.0.0.1:") {
			t.Fatalf("it listens at %s", address)
		}
		if token == "" {
			token = strings.TrimPrefix(readLine(t, adapter.stderr), "token: ")
		}
		dial := func() *client {
			conn, err := net.Dial("tcp", address)
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = conn.Close() })
			return newClient(t, conn, conn)
		}
		program := fixture(t, "sum.oz")
		for command, arguments := range map[string]object{
			"launch": {"program": program, "token": token + "x"}, "attach": nil, "threads": {"token": token}, "initialize": nil,
		} {
			c := dial()
			c.initialize()
			c.refused(command, arguments, "token")
			c.equal(len(c.hangsUp())+len(c.unread), 0)
		}

		c := dial()
		c.write("POST / HTTP/1.1\r\nHost: localhost\r\n" + framed(`{"seq":1,"type":"request","command":"initialize"}`))
		c.equal(len(c.hangsUp()), 0)

		c = dial()
		c.launch(object{"program": program, "token": token})
		c.do("configurationDone", nil)
		c.contains(c.ends(0), "55\n")

		c = dial()
		c.inOrder(c.do("initialize", object{"token": token}), c.event("initialized"))
	}
}
