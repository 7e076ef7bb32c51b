//go:build unix

package live_test

import (
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/live/livetest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// abandonSocket leaves what a killed process does.
func abandonSocket(t *testing.T, path string) {
	t.Helper()
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: path})
	must(t, err)
	listener.SetUnlinkOnClose(false)
	must(t, listener.Close())
}

func TestListShowsTheLivingAndClearsTheDead(t *testing.T) {
	s := serve(t)
	dir := os.Getenv(live.SocketDirVariable)
	info := live.Info{PID: os.Getpid(), Program: "/a.oz", Args: []string{"x"}, Started: time.Unix(1e9, 0).UTC(), Sources: []live.Source{live.NewSource("/a.oz", "skip")}}
	must(t, s.Announce(info))
	abandonSocket(t, filepath.Join(dir, "99999999.sock"))
	must(t, os.WriteFile(filepath.Join(dir, "99999999.json"), []byte(`{"version":1,"pid":99999999}`), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "99999998.json"), []byte("{"), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "notes.json"), nil, 0o600))
	if runs, err := live.List(); err != nil || !reflect.DeepEqual(runs, []live.Info{info}) {
		t.Errorf("got %v and %v", runs, err)
	}
	if (&live.Server{}).Listen() == nil {
		t.Error("a second server took the first one's socket")
	}
	s.Close()
	if left, _ := os.ReadDir(dir); len(left) != 1 || left[0].Name() != "notes.json" {
		t.Errorf("left behind: %v", left)
	}
}

func TestListenReplacesAnAbandonedSocket(t *testing.T) {
	s := serve(t)
	sockets, _ := filepath.Glob(filepath.Join(os.Getenv(live.SocketDirVariable), "*.sock"))
	s.Close()
	abandonSocket(t, sockets[0])
	again := &live.Server{}
	must(t, again.Listen())
	again.Close()
}

func TestUnsafeDirectoriesAreRefused(t *testing.T) {
	for name, prepare := range map[string]func(dir string){
		"open":   func(dir string) { must(t, os.Mkdir(dir, 0o700)); must(t, os.Chmod(dir, 0o755)) },
		"a link": func(dir string) { must(t, os.Mkdir(dir+"2", 0o700)); must(t, os.Symlink(dir+"2", dir)) },
		"a file": func(dir string) { must(t, os.WriteFile(dir, nil, 0o600)) },
		"long":   func(dir string) { t.Setenv(live.SocketDirVariable, dir+strings.Repeat("s", 100)) },
	} {
		livetest.Isolate(t)
		prepare(os.Getenv(live.SocketDirVariable))
		s := &live.Server{}
		if s.Listen() == nil {
			t.Errorf("a directory that is %s was used", name)
		}
		s.Close()
	}
}
