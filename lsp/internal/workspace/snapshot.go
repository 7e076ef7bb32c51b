// Package workspace holds the source files that the language server knows, and what
// is worked out from them.
//
// A [Snapshot] is the state of every file at one moment. A change gives a new snapshot,
// which shares the unchanged files and their analyses with the old one. Requests read
// the snapshot that was current when they arrived, and need no lock of their own.
package workspace

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/oztools/oztools/internal/syntax"
)

// Snapshot is an immutable view of the workspace. It is safe for concurrent use.
type Snapshot struct {
	encoding Encoding
	roots    []string         // the workspace's folders, or single files
	disk     map[string]*File // the Oz files under roots
	buffers  map[string]*File // these hide disk
	strays   *strays          // all else that was asked for

	files     func() []*File
	includers func() map[*File][]*File
	units     sync.Map // *File to its own *Unit, once that is known to hold here
}

// New returns an empty workspace.
func New(encoding Encoding) *Snapshot {
	return (&Snapshot{encoding: encoding, strays: &strays{}}).next()
}

// next returns a copy for the caller to change before anybody reads it.
func (s *Snapshot) next() *Snapshot {
	n := &Snapshot{encoding: s.encoding, roots: s.roots, disk: s.disk, buffers: s.buffers, strays: s.strays}
	n.files = sync.OnceValue(n.listFiles)
	n.includers = sync.OnceValue(n.findIncluders)
	return n
}

// Files returns the Oz files of the workspace's folders and the open buffers, ordered by path.
// The caller must not change the slice.
func (s *Snapshot) Files() []*File { return s.files() }

func (s *Snapshot) listFiles() []*File {
	files := slices.AppendSeq(make([]*File, 0, len(s.disk)+len(s.buffers)), maps.Values(s.buffers))
	for path, f := range s.disk {
		if s.buffers[path] == nil {
			files = append(files, f)
		}
	}
	slices.SortFunc(files, byPath)
	return files
}

func byPath(a, b *File) int { return strings.Compare(a.Path, b.Path) }

// File returns the file with a URI, in the workspace or not, or nil if it cannot be read.
func (s *Snapshot) File(u uri.URI) *File { return s.FileAt(PathOf(u)) }

// FileAt is File for a path, such as that of a span's file or of a finding's place.
func (s *Snapshot) FileAt(path string) *File {
	f, _ := s.read(path)
	return f
}

func (s *Snapshot) read(path string) (*File, error) {
	path = canonical(path)
	if f := s.buffers[path]; f != nil {
		return f, nil
	}
	if f := s.disk[path]; f != nil {
		return f, nil
	}
	return s.strays.read(path, s.encoding)
}

// Location returns where a span of one of this snapshot's units is. It is zero for the zero span.
func (s *Snapshot) Location(span syntax.Span) protocol.Location {
	if span.File == nil {
		return protocol.Location{}
	}
	f := s.FileAt(span.File.Path)
	if f == nil {
		return protocol.Location{}
	}
	return protocol.Location{URI: f.URI, Range: f.Mapper.Range(span.Start, span.End)}
}

// Open returns the workspace with an editor's text in place of a file's.
func (s *Snapshot) Open(u uri.URI, version int32, text string) *Snapshot {
	f := newBuffer(u, version, text, s.encoding)
	if f.survey = new(atomic.Pointer[survey]); s.buffers[f.Path] != nil {
		f.survey = s.buffers[f.Path].survey
	}
	n := s.next()
	n.buffers = map[string]*File{}
	maps.Copy(n.buffers, s.buffers)
	n.buffers[f.Path] = f
	return n
}

// Edit returns the workspace after changes to an open buffer, each made to the result of the last.
func (s *Snapshot) Edit(u uri.URI, version int32, changes []protocol.TextDocumentContentChangeEvent) (*Snapshot, error) {
	f := s.buffers[PathOf(u)]
	if f == nil {
		return nil, fmt.Errorf("%s is not open", u)
	}
	text := f.buffer
	for _, change := range changes {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			text = change.Text
		case *protocol.TextDocumentContentChangePartial:
			mapper := f.Mapper
			if mapper.text != text || mapper.margin > 0 {
				mapper = NewMapper(text, s.encoding)
			}
			start, end := mapper.Offsets(change.Range)
			text = text[:start] + change.Text + text[end:]
		}
	}
	return s.Open(f.URI, version, text), nil
}

// Close returns the workspace in which a file is again what the disk holds.
func (s *Snapshot) Close(u uri.URI) *Snapshot {
	n := s.Reread(PathOf(u))
	n.buffers = maps.Clone(s.buffers)
	delete(n.buffers, PathOf(u))
	return n
}
