package live

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// These environment variables replace the usual directories.
const (
	SocketDirVariable = "OZTOOLS_RUNTIME_DIR"
	CacheDirVariable  = "OZTOOLS_CACHE_DIR"
)

// maxSocketDir leaves room for a socket's name in the 104 bytes that macOS allows its path.
const maxSocketDir = 103 - len("/4294967295.sock")

// socketDirs returns where sockets may be, best first. A viewer looks in all of
// them, since a run may have had another environment.
func socketDirs() (dirs []string) {
	if dir := os.Getenv(SocketDirVariable); dir != "" {
		return []string{Absolute(dir)}
	}
	if dir := os.Getenv("XDG_RUNTIME_DIR"); filepath.IsAbs(dir) {
		dirs = append(dirs, filepath.Join(dir, "oztools"))
	}
	return slices.Compact(append(dirs, temporaryDirs()...))
}

func existingSocketDirs() []string {
	return slices.DeleteFunc(socketDirs(), func(dir string) bool { return checkPrivate(dir) != nil })
}

func makeSocketDir() (dir string, err error) {
	for _, dir = range socketDirs() {
		if len(dir) > maxSocketDir {
			err = fmt.Errorf("%s is too long a path for a socket", dir)
		} else if err = makePrivate(dir); err == nil {
			break
		}
	}
	return dir, err
}

func socketPath(dir string, pid int) string { return filepath.Join(dir, strconv.Itoa(pid)+".sock") }
func entryPath(dir string, pid int) string  { return filepath.Join(dir, strconv.Itoa(pid)+".json") }

func makePrivate(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, os.ErrExist) {
		return err
	}
	return checkPrivate(dir)
}

// checkPrivate refuses a directory that somebody else could have made or can enter:
// whoever reaches a socket can run code as its user.
func checkPrivate(dir string) error {
	info, err := os.Lstat(dir)
	if err == nil && (!info.IsDir() || !isPrivate(info)) {
		return fmt.Errorf("%s is not a directory that only you can enter", dir)
	}
	return err
}

// writeJSON replaces a file in one step. It does not sync: a reader takes a damaged file as absent.
func writeJSON(path string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name())
	}
	return err
}

func readJSON(path string, value any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	return json.NewDecoder(io.LimitReader(file, maxRequest)).Decode(value)
}
