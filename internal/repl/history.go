package repl

import (
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/oztools/oztools/internal/live"
)

const maxHistory = 1000

// history keeps typed lines between runs, in the user's cache. If that cannot be
// read or written, it lasts for this run only.
type history struct {
	mu    sync.Mutex
	path  string
	lines []string // oldest first
}

func loadHistory() *history {
	h := &history{}
	if cache, err := live.CacheDir(); err == nil {
		h.path = filepath.Join(cache, "history")
		text, _ := os.ReadFile(h.path)
		for line := range strings.Lines(string(text)) {
			h.Add(strings.TrimSuffix(line, "\n"))
		}
	}
	return h
}

func (h *history) Add(line string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if n := len(h.lines); strings.TrimSpace(line) != "" && (n == 0 || h.lines[n-1] != line) {
		h.lines = append(h.lines[max(n+1-maxHistory, 0):], line)
	}
}

func (h *history) Len() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.lines)
}

func (h *history) At(age int) string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.lines[len(h.lines)-1-age]
}

func (h *history) save() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.path != "" && os.MkdirAll(filepath.Dir(h.path), 0o700) == nil {
		_ = os.WriteFile(h.path, []byte(strings.Join(h.lines, "\n")+"\n"), 0o600)
	}
}
