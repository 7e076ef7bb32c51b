package workspace

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/internal/syntax"
)

// File is one version of a source text: an editor's buffer, or a file on disk. It never
// changes, so snapshots share it, and with it all that was worked out from it.
type File struct {
	URI uri.URI
	// Path is absolute and clean. A buffer that is not a file has its URI in angle brackets.
	Path   string
	Source *syntax.File
	Mapper *Mapper
	// Open says that the text is an editor's, and Version is then the editor's number for it.
	Open    bool
	Version int32

	buffer    string      // the editor's text, which may begin with a byte-order mark
	stat      fs.FileInfo // of a file on disk, from before it was read
	mayInsert bool
	hash      func() string

	survey *atomic.Pointer[survey] // shared by all the versions of a buffer

	mu   sync.Mutex
	unit *Unit // the latest with this file at its root
}

// PathOf returns the [File.Path] for a URI.
func PathOf(u uri.URI) string {
	if parsed, err := uri.Parse(string(u)); err == nil && u != "" && parsed.IsFile() {
		return canonical(parsed.FsPath())
	}
	return "<" + string(u) + ">"
}

// canonical gives each path one spelling. Editors and Windows differ over the case of a drive.
func canonical(path string) string {
	if strings.HasPrefix(path, "<") && strings.HasSuffix(path, ">") {
		return path
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if drive := filepath.VolumeName(path); len(drive) == 2 {
		return strings.ToUpper(drive) + path[2:]
	}
	return path
}

func newFile(u uri.URI, source *syntax.File, encoding Encoding) *File {
	return &File{
		URI: u, Path: source.Path, Source: source, Mapper: NewMapper(source.Text, encoding),
		mayInsert: strings.Contains(source.Text, `\in`),
		hash:      sync.OnceValue(func() string { return live.NewSource(source.Path, source.Text).Hash }),
	}
}

// Identity returns the file as a run that had read this text would name it.
func (f *File) Identity() live.Source { return live.Source{Path: f.Path, Hash: f.hash()} }

func newBuffer(u uri.URI, version int32, buffer string, encoding Encoding) *File {
	text, marked := strings.CutPrefix(buffer, byteOrderMark)
	f := newFile(u, &syntax.File{Path: PathOf(u), Text: text}, encoding)
	f.Open, f.Version, f.buffer = true, version, buffer
	if marked {
		f.Mapper.margin = NewMapper(byteOrderMark, encoding).Width(byteOrderMark)
	}
	return f
}

// readFile returns the file at a canonical path: known itself, if it has not changed.
func readFile(path string, known *File, encoding Encoding) (*File, error) {
	stat, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !stat.Mode().IsRegular(): // reading a pipe might never end
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("not a regular file")}
	case known != nil && os.SameFile(stat, known.stat) && stat.Size() == known.stat.Size() && stat.ModTime().Equal(known.stat.ModTime()):
		return known, nil
	}
	source, err := syntax.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f := newFile(uri.File(path), source, encoding)
	f.stat = stat
	return f, nil
}
