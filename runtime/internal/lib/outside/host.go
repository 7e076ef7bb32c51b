package outside

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// Host is the real system, as one machine sees it. It has a working directory,
// an environment and random numbers of its own, and never changes the process's.
type Host struct {
	stdin io.Reader

	mu       sync.Mutex
	dir      string
	environ  []string // each NAME=VALUE
	random   generator
	files    map[int]*os.File
	children map[int]*child
	handles  int // the last one given out
	down     bool
}

// NewHost returns a host that starts in dir, or if that is empty, where the
// process is. If stdin is nil, there is nothing to read.
func NewHost(dir string, stdin io.Reader) *Host {
	if stdin == nil {
		stdin = strings.NewReader("")
	}
	h := &Host{stdin: stdin, environ: os.Environ(), files: map[int]*os.File{}, children: map[int]*child{}, handles: Stderr}
	h.dir, _ = os.Getwd() // without it, paths stay relative to wherever the process is
	if dir != "" {
		h.dir = h.locate(dir)
	}
	h.random.seed(1)
	return h
}

// Do carries out a request.
func (h *Host) Do(r Request) Answer { return orFailure(h.do(r)) }

func orFailure(answer Answer, err error) Answer {
	if err != nil {
		return Answer{Error: describe(err)}
	}
	return answer
}

func (h *Host) do(r Request) (Answer, error) {
	switch r.Op {
	case Clock:
		return Answer{Time: timeOf(time.Now())}, nil
	case Usage:
		user, system, err := cpuTime()
		if r.Name == "system" {
			return Answer{Number: system.Milliseconds()}, err
		}
		return Answer{Number: user.Milliseconds()}, err
	case Observe:
		return Answer{Number: r.Number}, nil
	case Platform:
		return texts(runtime.GOOS, runtime.GOARCH), nil
	case Uname:
		return uname()
	case PID:
		return Answer{Number: int64(os.Getpid())}, nil
	case Random, Seed, GetEnv, PutEnv, GetDir:
		return h.ownState(r)
	case ChangeDir, ListDir, MakeDir, RemoveDir, Stat, Unlink, Open:
		return h.atPath(h.locate(r.Name), r)
	case TempName:
		return texts(tempName()), nil
	case Read, Write, Seek, Close:
		return h.withFile(r)
	case Spawn:
		return h.spawn(r.Name)
	case Await:
		return h.await(r.Handle)
	case Shutdown:
		return Answer{}, h.shutDown()
	}
	return Answer{}, syscall.EINVAL
}

func texts(all ...string) Answer { return Answer{Texts: all} }

func timeOf(t time.Time) Time {
	_, offset := t.Zone()
	return Time{t.Unix(), offset, t.IsDST()}
}

// ownState serves the requests that need nothing of the system.
func (h *Host) ownState(r Request) (Answer, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	named := func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return name == r.Name || runtime.GOOS == "windows" && strings.EqualFold(name, r.Name)
	}
	switch r.Op {
	case Random:
		return Answer{Number: h.random.next()}, nil
	case Seed:
		h.random.seed(uint32(r.Number))
	case GetDir:
		return texts(h.dir), nil
	case GetEnv:
		if i := slices.IndexFunc(h.environ, named); i >= 0 {
			_, value, _ := strings.Cut(h.environ[i], "=")
			return texts(value), nil
		}
	case PutEnv:
		if r.Name == "" || strings.ContainsAny(r.Name, "=\x00") || slices.Contains(r.Data, 0) {
			return Answer{}, syscall.EINVAL
		}
		h.environ = append(slices.DeleteFunc(h.environ, named), r.Name+"="+string(r.Data))
	}
	return Answer{}, nil
}

func (h *Host) shutDown() (err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.down = true
	for _, file := range h.files {
		err = errors.Join(err, file.Close())
	}
	for _, c := range h.children {
		c.kill()
	}
	clear(h.files)
	clear(h.children)
	return err
}

// describe gives Windows's common errors their POSIX numbers, which programs test for.
func describe(err error) Error {
	var errno syscall.Errno
	switch isErrno := errors.As(err, &errno); {
	case errno == syscall.EBADF, errors.Is(err, fs.ErrClosed):
		return BadHandle()
	case errno == syscall.EINVAL:
		return Invalid()
	case isErrno && runtime.GOOS != "windows":
	case errors.Is(err, fs.ErrNotExist):
		return Error{2, "No such file or directory"}
	case errors.Is(err, fs.ErrPermission):
		return Error{13, "Permission denied"}
	case errors.Is(err, fs.ErrExist):
		return Error{17, "File exists"}
	case !isErrno:
		return Error{5, err.Error()}
	}
	text := errno.Error()
	return Error{int(errno), strings.ToUpper(text[:1]) + text[1:]}
}
