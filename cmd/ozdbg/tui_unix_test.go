//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
)

// expectRestored waits for the shell, and checks that the terminal is as it was at first.
func (s screen) expectRestored(keys ...string) {
	s.Helper()
	s.press("ready>", keys...)
	s.press("status 0, same modes\nready>", `s=$?; [ "$(stty -g)" = "$modes" ] && echo "status $s, same modes"`, "Enter")
	if flags := s.tmux("display-message", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}"); flags != "0 0 1\n" {
		s.Fatalf("alternate screen, mouse and cursor are %q", flags)
	}
}

func startKnot(t *testing.T, name string) *exec.Cmd {
	t.Helper()
	const program = "declare X Y in thread X = Y + 1 end thread Y = X + 1 end {Delay 10000000}"
	if err := os.WriteFile(name, []byte(program), 0o600); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "ozdbg", "run", name)
	report, err := run.StderrPipe()
	if err != nil || run.Start() != nil || !bufio.NewScanner(report).Scan() {
		t.Fatal("the program did not report its deadlock: ", err)
	}
	t.Cleanup(func() { _ = run.Wait() })
	return run
}

func TestTuiOnATerminal(t *testing.T) {
	needTmux(t)
	livetest.Isolate(t)
	philosophers, err := os.ReadFile("../../examples/philosophers.oz")
	t.Chdir(t.TempDir())
	if err != nil || os.WriteFile("philosophers.oz", philosophers, 0o600) != nil {
		t.Fatal("cannot copy the example: ", err)
	}
	s := screen{t, filepath.Join(filepath.Dir(os.Getenv(live.SocketDirVariable)), "tmux")}
	s.tmux("-u", "new-session", "-d", "-x", "80", "-y", "24", "env", "PS1=ready> ", "LC_ALL=C.UTF-8", "sh")
	defer s.tmux("kill-server")
	s.press("ready>")
	s.press("noted\nready>", "modes=$(stty -g); echo noted", "Enter")

	s.pressUntil("╰────╯ waits for lock Right, held by Philosopher#2", "ozdbg tui philosophers.oz", "Enter")
	s.pressUntil("ended with status 3")
	s.pressUntil("12►       lock Right then", "Down", "Enter")
	s.pressUntil("Philosopher#3 holds Left")
	s.pressUntil("[2 Waits]", "-l", "\x1b[<0;16;4M\x1b[<0;16;4m") // a click on the tab
	s.tmux("resize-window", "-x", "160", "-y", "50")
	s.pressUntil("DECLARED")
	s.expectRestored("q")

	first := startKnot(t, "first.oz")
	s.pressUntil(fmt.Sprintf("first.oz (pid %d)", first.Process.Pid), "ozdbg tui --attach", "Enter")
	s.pressUntil("wait for each other")
	s.pressUntil("paused", "Space")
	s.expectRestored("C-c")

	second := startKnot(t, "second.oz")
	s.pressUntil("Attach to", "ozdbg tui --attach", "Enter")
	s.pressUntil("second.oz (pid", "j", "Enter")
	s.pressUntil("wait for each other")
	_ = second.Process.Kill()
	s.pressUntil("This is the last state seen")
	s.pressUntil("wait for each other")
	s.expectRestored("q")

	s.pressUntil("► running", fmt.Sprintf("sh -c 'echo $$ >pid; exec ozdbg tui --attach %d'", first.Process.Pid), "Enter")
	var pid int
	text, _ := os.ReadFile("pid")
	if _, err := fmt.Sscan(string(text), &pid); err != nil || syscall.Kill(pid, syscall.SIGTERM) != nil {
		t.Fatal("cannot signal the UI: ", err)
	}
	s.expectRestored()
}
