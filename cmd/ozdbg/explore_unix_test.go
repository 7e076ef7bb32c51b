//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/oztools/oztools/internal/live"
)

func TestExploreOnATerminal(t *testing.T) {
	needTmux(t)
	inFolderWith(t, map[string]string{"count.oz": counter, "bad.oz": "declare X in thread X = 1 end\nif {IsDet X} then {Wait _} end"})
	s := screen{t, filepath.Join(filepath.Dir(os.Getenv(live.SocketDirVariable)), "tmux")}
	s.tmux("-u", "new-session", "-d", "-x", "120", "-y", "40", "env", "PS1=ready> ", "LC_ALL=C.UTF-8", "sh")
	defer s.tmux("kill-server")
	s.press("ready>")

	s.pressUntil("[                        ] ", "ozdbg explore --time 1h --steps 100 count.oz", "Enter")
	s.pressUntil("interrupted; no failure in", "C-c")
	s.press("130\nready>", "echo $?", "Enter")

	s.press("ozdbg tui bad.ozrec\nready>", "ozdbg explore --record bad.ozrec bad.oz; rm bad.oz", "Enter")
	s.pressUntil("ended with status 3", "ozdbg tui bad.ozrec", "Enter")
	s.pressUntil("2► if {IsDet X}", "Enter")
	s.press("ready>", "q")
}
