// Package livetest keeps tests away from the user's own sockets and cache.
package livetest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/oztools/oztools/internal/live"
)

// Isolate gives a test, and the processes that it starts, directories of their own.
func Isolate(t testing.TB) {
	t.Helper()
	Set(t, t.Setenv)
}

// Set is Isolate for another environment than this process's.
func Set(t testing.TB, setenv func(name, value string)) {
	t.Helper()
	dir, err := os.MkdirTemp("", "oz") //nolint:usetesting // a test's own directory can be too long for a socket
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	setenv(live.SocketDirVariable, filepath.Join(dir, "runs"))
	setenv(live.CacheDirVariable, filepath.Join(dir, "cache"))
}
