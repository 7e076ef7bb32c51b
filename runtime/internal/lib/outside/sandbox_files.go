package outside

import (
	"bytes"
	"io"
	"io/fs"
	"math"
	"os"
	"syscall"
)

// maxStored is the size of a sandbox's disk.
const maxStored = 256 << 20

// openFile is what a sandbox's handle stands for.
type openFile struct {
	*node
	flags    Flags
	position int64
}

func (f Flags) writes() bool    { return f&(WriteOnly|ReadWrite) != 0 }
func (f Flags) exclusive() bool { return f&Create != 0 && f&Exclusive != 0 }

func (s *sandbox) open(path string, n *node, r Request) (Answer, error) {
	const ownerWrites = 0o200
	switch {
	case n == nil && r.Flags&Create == 0:
		return Answer{}, syscall.ENOENT
	case n == nil:
		n = &node{mode: fs.FileMode(r.Mode).Perm()}
	case r.Flags.exclusive():
		return Answer{}, syscall.EEXIST
	case path == os.DevNull: // the one device that cannot block or vary
	case n.mode.IsDir() && r.Flags.writes():
		return Answer{}, syscall.EISDIR
	case !n.mode.IsDir() && !n.mode.IsRegular():
		return Answer{Error: refusal("open a pipe or a device")}, nil
	case r.Flags.writes() && n.mode&ownerWrites == 0:
		return Answer{}, syscall.EACCES
	case r.Flags.writes() && r.Flags&Truncate != 0:
		s.stored -= int64(len(n.data))
		n.release()
		n.real, n.data = nil, nil
	default:
		if err := n.openReal(); err != nil {
			return Answer{}, err
		}
	}
	if n.mode.IsRegular() {
		s.put(path, n) // so that its handles see each other's writes
	}
	if s.files == nil {
		s.files = map[int]*openFile{}
	}
	s.handles++
	s.files[s.handles] = &openFile{node: n, flags: r.Flags}
	return Answer{Handle: s.handles}, nil
}

func (n *node) openReal() (err error) {
	if n.real != nil && n.file == nil && n.mode.IsRegular() {
		n.file, err = os.Open(n.path)
	}
	return err
}

// release closes the real file, which openReal opens again if another handle needs it.
func (n *node) release() {
	if n.file != nil {
		_ = n.file.Close() // it was only read
		n.file = nil
	}
}

func (s *sandbox) closeFiles() {
	for _, f := range s.files {
		f.release()
	}
	clear(s.files)
}

func (s *sandbox) withFile(r Request) (Answer, error) {
	if r.Handle == Stdin && r.Op == Read {
		return read(s.stdin, min(r.Number, int64(s.stdin.Len())))
	}
	switch f := s.files[r.Handle]; {
	case f == nil, r.Op == Read && f.flags&WriteOnly != 0, r.Op == Write && !f.flags.writes():
		return Answer{}, syscall.EBADF
	case r.Op == Read:
		return f.read(r.Number)
	case r.Op == Write:
		return Answer{}, s.write(f, r.Data)
	case r.Op == Seek:
		return f.seek(r.Number, r.Whence)
	default:
		f.release()
		delete(s.files, r.Handle)
		return Answer{}, nil
	}
}

// content reads no further than the size that the system reports. The files of
// /proc, which vary and may block, are therefore empty.
func (n *node) content() (*io.SectionReader, error) {
	if err := n.openReal(); err != nil {
		return nil, err
	} else if n.file != nil {
		return io.NewSectionReader(n.file, 0, n.size()), nil
	}
	return io.NewSectionReader(bytes.NewReader(n.data), 0, n.size()), nil
}

func (f *openFile) read(most int64) (Answer, error) {
	if f.mode.IsDir() {
		return Answer{}, syscall.EISDIR
	}
	content, err := f.content()
	if err != nil {
		return Answer{}, err
	}
	left := max(f.size()-f.position, 0)
	answer, err := read(io.NewSectionReader(content, f.position, left), min(most, left))
	f.position += int64(len(answer.Data))
	return answer, err
}

func (s *sandbox) write(f *openFile, data []byte) error {
	if !f.mode.IsRegular() || len(data) == 0 {
		return nil
	}
	if f.flags&Append != 0 {
		f.position = f.size()
	}
	size := max(f.size(), min(f.position, maxStored)+int64(len(data)))
	growth := size - int64(len(f.data))
	if growth > maxStored-s.stored {
		return syscall.ENOSPC
	}
	if err := f.load(); err != nil {
		return err
	}
	s.stored += growth
	f.data = append(f.data, make([]byte, size-f.size())...)
	f.position += int64(copy(f.data[f.position:], data))
	return nil
}

// load copies a real file into memory, where it can be changed.
func (n *node) load() error {
	if n.real == nil {
		return nil
	}
	content, err := n.content()
	if err != nil {
		return err
	}
	data, err := io.ReadAll(content)
	if err != nil {
		return err
	}
	n.release()
	n.real, n.data = nil, data
	return nil
}

func (f *openFile) seek(offset int64, whence int) (Answer, error) {
	from, known := map[int]int64{io.SeekStart: 0, io.SeekCurrent: f.position, io.SeekEnd: f.size()}[whence]
	if !known || offset < -from || offset > math.MaxInt64-from {
		return Answer{}, syscall.EINVAL
	}
	f.position = from + offset
	return Answer{Number: f.position}, nil
}
