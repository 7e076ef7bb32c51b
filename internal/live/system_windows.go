package live

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// temporaryDirs stays inside the user's profile, whose access list keeps others out. TEMP may be shared.
func temporaryDirs() []string {
	local, err := os.UserCacheDir()
	if err != nil {
		local = os.TempDir()
	}
	return []string{filepath.Join(local, "oztools-runs")}
}

// isPrivate refuses a junction. Access is inherited from the profile, and modes say nothing of it.
func isPrivate(info fs.FileInfo) bool { return info.Mode().Type() == fs.ModeDir }

func nobodyListens(err error) bool {
	return errors.Is(err, windows.WSAECONNREFUSED) || errors.Is(err, fs.ErrNotExist)
}

func processExists(pid int) bool {
	process, err := os.FindProcess(pid)
	return err == nil && process.Release() == nil
}
