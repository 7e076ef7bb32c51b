//go:build unix

package live

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// temporaryDirs has /tmp as well, for when TMPDIR is too long or cannot be written.
func temporaryDirs() []string {
	name := "oztools-" + strconv.Itoa(os.Geteuid())
	return []string{filepath.Join(Absolute(os.TempDir()), name), filepath.Join("/tmp", name)}
}

func isPrivate(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Geteuid() && info.Mode().Perm()&0o077 == 0
}

func nobodyListens(err error) bool {
	return errors.Is(err, syscall.ECONNREFUSED) || errors.Is(err, syscall.ENOENT) || errors.Is(err, syscall.ENOTSOCK)
}

func processExists(pid int) bool { return syscall.Kill(pid, 0) == nil }
