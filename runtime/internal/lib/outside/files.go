package outside

import (
	"crypto/rand"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// maxRead bounds the memory that one Read takes.
const maxRead = 1 << 20

// locate joins a path to the working directory. It does not clean the result,
// because what `..` means depends on symbolic links.
func (h *Host) locate(path string) string {
	h.mu.Lock()
	defer h.mu.Unlock()
	if path == "" || h.dir == "" || os.IsPathSeparator(path[0]) || filepath.VolumeName(path) != "" {
		return path
	}
	return h.dir + string(filepath.Separator) + path
}

func (h *Host) atPath(path string, r Request) (Answer, error) {
	switch r.Op {
	case ChangeDir:
		return Answer{}, h.changeDir(path)
	case ListDir:
		entries, err := os.ReadDir(path)
		var names []string
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
		return texts(names...), err
	case MakeDir:
		return Answer{}, os.Mkdir(path, fs.FileMode(r.Mode).Perm())
	case RemoveDir:
		return Answer{}, syscall.Rmdir(path)
	case Unlink:
		return Answer{}, syscall.Unlink(path)
	case Open:
		return h.open(path, r)
	}
	info, err := os.Stat(path)
	if err != nil {
		return Answer{}, err
	}
	return Answer{Kind: kindOf(info.Mode()), Number: info.Size(), Time: timeOf(info.ModTime())}, nil
}

func (h *Host) changeDir(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	} else if !info.IsDir() {
		return syscall.ENOTDIR
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.dir = path
	return nil
}

func kindOf(mode fs.FileMode) Kind {
	switch mode.Type() {
	case 0:
		return Regular
	case fs.ModeDir:
		return Directory
	case fs.ModeDevice | fs.ModeCharDevice:
		return CharDevice
	case fs.ModeDevice:
		return BlockDevice
	case fs.ModeNamedPipe:
		return Pipe
	}
	return Unknown
}

func tempName() string { return filepath.Join(os.TempDir(), "oz"+rand.Text()) }

func (f Flags) native() (native int) {
	for flag, bits := range map[Flags]int{
		WriteOnly: os.O_WRONLY, ReadWrite: os.O_RDWR, Append: os.O_APPEND,
		Create: os.O_CREATE, Exclusive: os.O_EXCL, Truncate: os.O_TRUNC, Sync: os.O_SYNC,
	} {
		if f&flag != 0 {
			native |= bits
		}
	}
	return native
}

func (h *Host) open(path string, r Request) (Answer, error) {
	file, err := os.OpenFile(path, r.Flags.native(), fs.FileMode(r.Mode).Perm())
	if err != nil {
		return Answer{}, err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.down { // opening a pipe can outlast the run
		_ = file.Close()
		return Answer{}, fs.ErrClosed
	}
	h.handles++
	h.files[h.handles] = file
	return Answer{Handle: h.handles}, nil
}

func (h *Host) withFile(r Request) (Answer, error) {
	if r.Handle == Stdin && r.Op == Read {
		return read(h.stdin, r.Number)
	}
	h.mu.Lock()
	file := h.files[r.Handle]
	if r.Op == Close {
		delete(h.files, r.Handle)
	}
	h.mu.Unlock()
	switch {
	case file == nil:
		return Answer{}, syscall.EBADF
	case r.Op == Read:
		return read(file, r.Number)
	case r.Op == Write:
		_, err := file.Write(r.Data)
		return Answer{}, err
	case r.Op == Seek:
		position, err := file.Seek(r.Number, r.Whence)
		return Answer{Number: position}, err
	}
	return Answer{}, file.Close()
}

func read(from io.Reader, most int64) (Answer, error) {
	data := make([]byte, min(max(most, 1), maxRead))
	n, err := io.ReadAtLeast(from, data, 1)
	if err == io.EOF {
		return Answer{}, nil
	}
	return Answer{Data: data[:n]}, err
}
