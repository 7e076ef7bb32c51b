//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
)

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
