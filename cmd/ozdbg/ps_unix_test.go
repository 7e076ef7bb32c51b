//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"syscall"
	"testing"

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
