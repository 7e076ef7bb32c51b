package outside

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

// What a sandbox says of the things that differ from one real run to the next.
const (
	sandboxTime = 1_000_000_000 // seconds since 1970
	sandboxPID  = 1000
)

// sandbox is a World that sees the real one and cannot change it.
type sandbox struct {
	mu    sync.Mutex
	dir   string
	stdin *bytes.Reader
	host  *Host // for random numbers, the environment and the platform; made on first use

	changed   map[string]*node // by resolved path; nil for what was removed
	files     map[int]*openFile
	handles   int // the last one given out
	tempNames int
	stored    int64 // the bytes that files in memory have grown by
}

// NewSandbox returns a world that gives the same answers to the same requests,
// and never blocks. It reads real files and the environment, but keeps every
// change in memory and starts no process. It starts in dir, or if that is empty,
// where the process is.
func NewSandbox(dir string, stdin []byte) World {
	return &sandbox{dir: dir, stdin: bytes.NewReader(stdin), handles: Stderr}
}

// Do carries out a request.
func (s *sandbox) Do(r Request) Answer {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch r.Op {
	case Clock:
		return Answer{Time: Time{Unix: sandboxTime}}
	case Usage:
		return Answer{}
	case Observe:
		return Answer{Number: r.Number}
	case PID:
		return Answer{Number: sandboxPID}
	case Random, Seed, GetEnv, PutEnv, Platform, Uname:
		return s.ownHost().Do(r)
	case GetDir:
		return texts(s.workingDir())
	case TempName:
		s.tempNames++
		return texts(filepath.Join(os.TempDir(), fmt.Sprintf("oz-explored-%d", s.tempNames)))
	case ChangeDir, ListDir, MakeDir, RemoveDir, Stat, Unlink, Open:
		return orFailure(s.atPath(r))
	case Read, Write, Seek, Close:
		return orFailure(s.withFile(r))
	case Spawn:
		return Answer{Error: refusal("start a process")}
	case Await:
		return Answer{Error: BadHandle()}
	case Shutdown:
		s.closeFiles()
		return Answer{}
	}
	return Answer{Error: Invalid()}
}

// refusal is EPERM, with the reason.
func refusal(what string) Error {
	return Error{1, "Operation not permitted: an explored run cannot " + what}
}

func (s *sandbox) ownHost() *Host {
	if s.host == nil {
		s.host = &Host{environ: os.Environ()}
		s.host.random.seed(1)
	}
	return s.host
}

func (s *sandbox) workingDir() string {
	if !filepath.IsAbs(s.dir) {
		if dir, err := filepath.Abs(s.dir); err == nil {
			s.dir = dir
		}
	}
	return s.dir
}
