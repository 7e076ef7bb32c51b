package dap

import (
	"os"
	"time"

	"github.com/oztools/oztools/internal/syntax"
)

// recordedFile is a source file as a recording holds it.
type recordedFile struct {
	*syntax.File
	compared time.Time // when the file on disk had last changed, as of the last comparison
	same     bool
}

func (p *places) useRecorded(sources map[string]string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.recorded = map[string]*recordedFile{}
	for path, text := range sources {
		p.recorded[path] = &recordedFile{File: &syntax.File{Path: path, Text: text}}
	}
}

// onDisk reports whether a client that opens a path sees the text that is being run.
func (p *places) onDisk(path string) bool {
	info, err := os.Stat(path)
	p.mu.Lock()
	defer p.mu.Unlock()
	recorded := p.recorded[path]
	if err != nil || recorded == nil {
		return err == nil
	}
	if info.Mode().IsRegular() && !recorded.compared.Equal(info.ModTime()) {
		file, err := syntax.ReadFile(path)
		recorded.compared, recorded.same = info.ModTime(), err == nil && file.Text == recorded.Text
	}
	return recorded.same
}
