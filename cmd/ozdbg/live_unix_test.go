//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
)

func expectOutput(t *testing.T, pattern string, command ...string) {
	t.Helper()
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil || !regexp.MustCompile(pattern).Match(output) {
		t.Fatalf("%v gave %v and\n%s\nwant %s", command, err, output, pattern)
	}
}

func TestPs(t *testing.T) {
	livetest.Isolate(t)
	t.Chdir(t.TempDir())
	const program = "declare X Y in thread X = Y + 1 end thread Y = X + 1 end {Delay 10000000}"
	if err := os.WriteFile("knot.oz", []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "ozdbg", "run", "knot.oz", "--", "a", "\x1b[2J")
	report, err := run.StderrPipe()
	if err != nil || run.Start() != nil || !bufio.NewScanner(report).Scan() {
		t.Fatal("the program did not report its deadlock: ", err)
	}
	row := func(status string) string {
		return fmt.Sprintf(`\n%d +\w+ +%s +/.*/knot\.oz a "\\x1b\[2J"\n$`, run.Process.Pid, status)
	}
	expectOutput(t, row("1 waiting, 2 deadlocked +1 deadlock"), "ozdbg", "ps")

	expectOutput(t, fmt.Sprintf(`^%d\t/.*/knot\.oz a `, run.Process.Pid), "ozdbg", "__complete", "tui", "--attach", "")

	var status syscall.WaitStatus
	_ = run.Process.Signal(syscall.SIGSTOP)
	_, _ = syscall.Wait4(run.Process.Pid, &status, syscall.WUNTRACED, nil)
	expectOutput(t, row(`not answering +\?`), "ozdbg", "ps")

	_, _ = run.Process.Kill(), run.Wait()
	expectOutput(t, "^no Oz programs are running\n$", "ozdbg", "ps")
	if left, _ := os.ReadDir(os.Getenv(live.SocketDirVariable)); len(left) > 0 {
		t.Errorf("ps left %v", left)
	}
}

// screen is a terminal, on a tmux server of the test's own.
type screen struct {
	*testing.T
	socket string
}

func (s screen) tmux(args ...string) string {
	s.Helper()
	output, err := exec.Command("tmux", append([]string{"-f", os.DevNull, "-S", s.socket}, args...)...).CombinedOutput()
	if err != nil {
		s.Fatalf("tmux %v: %v\n%s", args, err, output)
	}
	return string(output)
}

// press sends keys, and waits until the screen ends with the given text.
func (s screen) press(ending string, keys ...string) {
	s.Helper()
	s.tmux(append([]string{"send-keys"}, keys...)...)
	for giveUp := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		shown := strings.TrimSpace(s.tmux("capture-pane", "-p"))
		if strings.HasSuffix(shown, ending) {
			return
		}
		if time.Now().After(giveUp) {
			s.Fatalf("after %q the screen does not end with %q:\n%s", keys, ending, shown)
		}
	}
}

// needTmux skips a test without tmux, except in CI, where it must then fail.
func needTmux(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("tmux"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("tmux is not installed")
	}
}

func TestReplOnATerminal(t *testing.T) {
	needTmux(t)
	livetest.Isolate(t)
	s := screen{t, filepath.Join(filepath.Dir(os.Getenv(live.SocketDirVariable)), "tmux")}
	s.tmux("new-session", "-d", "-x", "100", "-y", "40", "sh", "-c", "ozdbg repl; echo status $?; ozdbg repl")
	defer s.tmux("kill-server")

	s.press("oz>")
	s.press("X = 6\noz>", "X = 6", "Enter")
	s.press("42\noz>", "X * 7", "Enter")
	s.press("oz> X * 7", "Up")
	s.press("48\noz>", "BSpace", "8", "Enter")

	s.press("...", "local Dropped in", "Enter")
	s.press("... skip", "skip")
	s.press("oz>", "C-c")

	s.press("spinning", "local proc {Spin} {Spin} end in {Show spinning} {Spin} end", "Enter")
	s.press(":stop ends them\noz>", "C-c")
	s.press("7\noz>", "X + 1", "Enter")

	s.press("status 0\nOz Tools. Type :help for help, and Ctrl-D to leave.\noz>", "C-d")
	s.press("oz> X + 1", "Up")
}
