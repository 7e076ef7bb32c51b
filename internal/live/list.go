package live

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The methods of every run. They take no parameters.
const (
	MethodInfo     = "info"     // gives an Info
	MethodSnapshot = "snapshot" // gives a tracer.Snapshot, perhaps a recent one that is shared
	MethodFindings = "findings" // gives the []finding.Finding so far
)

// Info says what a process is running.
type Info struct {
	PID int `json:"pid"`
	// Program is an absolute path, or empty if code is fed to the run.
	Program string    `json:"program"`
	Args    []string  `json:"args"`
	Started time.Time `json:"started"`
	// Sources are the files read so far, imported and inserted ones too.
	Sources []Source `json:"sources"`
}

// Source is a file with a certain content.
type Source struct {
	Path string `json:"path"` // absolute
	Hash string `json:"hash"`
}

// NewSource identifies a file by its decoded text. Line ends do not count, since an editor may have changed them.
func NewSource(path, text string) Source {
	hash := sha256.Sum256([]byte(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")))
	return Source{Absolute(path), hex.EncodeToString(hash[:])}
}

// entry is the file beside a socket. With it, a run can be listed while it cannot answer.
type entry struct {
	Version int `json:"version"`
	Info
}

const (
	connectTimeout = time.Second
	// startGrace protects the files of a run that is just starting.
	startGrace = time.Minute
)

func connect(socket string) (net.Conn, error) { return net.DialTimeout("unix", socket, connectTimeout) }

func listening(socket string) bool {
	conn, err := connect(socket)
	if err == nil {
		_ = conn.Close()
	}
	return !nobodyListens(err)
}

// List returns this user's runs, oldest first, and clears what dead ones have left.
// It waits for none of them.
func List() (runs []Info, err error) {
	for _, dir := range existingSocketDirs() {
		files, problem := os.ReadDir(dir)
		err = errors.Join(err, problem)
		for _, file := range files {
			if info, found := examine(dir, file); found {
				runs = append(runs, info)
			}
		}
	}
	slices.SortFunc(runs, func(a, b Info) int { return cmp.Or(a.Started.Compare(b.Started), a.PID-b.PID) })
	return slices.CompactFunc(runs, func(a, b Info) bool { return a.PID == b.PID }), err
}

// examine returns the run that a file announces, or removes the file if it is stale.
func examine(dir string, file os.DirEntry) (info Info, found bool) {
	number, kind, _ := strings.Cut(file.Name(), ".")
	pid, err := strconv.Atoi(number)
	if err != nil || pid <= 0 || kind != "sock" && !strings.HasPrefix(kind, "json") {
		return Info{}, false
	}
	path, socket := filepath.Join(dir, file.Name()), socketPath(dir, pid)
	var e entry
	switch {
	case kind != "json":
		if stat, err := file.Info(); err == nil && time.Since(stat.ModTime()) > startGrace && !processExists(pid) && !listening(socket) {
			_ = os.Remove(path)
		}
	case readJSON(path, &e) == nil && e.Version == version && listening(socket):
		return e.Info, e.PID == pid
	case runtime.GOOS != "linux" && processExists(pid):
		// Other systems also refuse a connection when a stopped process has too many waiting.
	case !listening(socket):
		_, _ = os.Remove(path), os.Remove(socket)
	}
	return Info{}, false
}
