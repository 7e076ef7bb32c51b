package dap

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf16"

	"github.com/google/go-dap"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/tracer"
)

// places owns all conversion of paths and positions. The debugger counts lines
// and code points from 1; a client counts lines and UTF-16 units from 0 or 1.
type places struct {
	// Set by initialize, before there is anything to convert.
	lineShift, columnShift int // 1 for a client that counts from 0
	uris                   bool

	mu         sync.Mutex
	dir        string // where relative paths start
	files      map[string]savedFile
	recorded   map[string]*recordedFile
	fed        map[fileLine]string // what may never have been saved
	references []string            // the files that a client must ask for
}

type savedFile struct {
	*syntax.File
	modified time.Time
}

type fileLine struct {
	path string
	line int
}

// location has pointers where go-dap's types would leave out a line or column 0.
type location struct {
	Source *dap.Source `json:"source,omitempty"`
	Line   *int        `json:"line,omitempty"`
	Column *int        `json:"column,omitempty"`
}

func (p *places) adopt(client *dap.InitializeRequestArguments) {
	if !client.LinesStartAt1 {
		p.lineShift = 1
	}
	if !client.ColumnsStartAt1 {
		p.columnShift = 1
	}
	p.uris = client.PathFormat == "uri"
}

func (p *places) startFrom(dir string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.dir, p.fed, p.recorded = dir, map[fileLine]string{}, nil
}

func (p *places) noteFed(path string, firstLine int, text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for i, line := range strings.Split(text, "\n") {
		p.fed[fileLine{path, firstLine + i}] = line
	}
}

// hasScheme is true of an editor's name for a buffer, such as untitled:Untitled-1, and not of C:\a.oz.
func hasScheme(path string) bool {
	return strings.IndexByte(path, ':') > 1 && path[strings.IndexAny(path, `:/\`)] == ':'
}

// pathOf accepts a path or a file URI, whichever the client said that it would send.
func pathOf(name string) string {
	uri, err := url.Parse(name)
	if err != nil || uri.Scheme != "file" {
		return name
	}
	path := uri.Path
	if uri.Host != "" && uri.Host != "localhost" {
		path = "//" + uri.Host + path
	} else if drive := strings.TrimPrefix(path, "/"); filepath.VolumeName(drive) != "" {
		path = drive
	}
	return filepath.FromSlash(path)
}

func uriOf(path string) string {
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return uri.String()
}

func (p *places) absolute(path string) string {
	if path == "" || filepath.IsAbs(path) || hasScheme(path) || strings.HasPrefix(path, "<") {
		return path
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	return filepath.Join(p.dir, path)
}

// path returns the file that a client means, or "".
func (p *places) path(source dap.Source) string {
	p.mu.Lock()
	if n := source.SourceReference; n > 0 && n <= len(p.references) {
		source.Path = p.references[n-1]
	}
	p.mu.Unlock()
	return p.absolute(pathOf(source.Path))
}

func (p *places) source(path string) *dap.Source {
	path = p.absolute(path)
	source := &dap.Source{Name: filepath.Base(path), Path: path}
	if hasScheme(path) {
		return source
	}
	if p.uris {
		source.Path = uriOf(path)
	}
	if !p.onDisk(path) {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !slices.Contains(p.references, path) {
			p.references = append(p.references, path)
		}
		source.SourceReference = slices.Index(p.references, path) + 1
	}
	return source
}

func (p *places) lineText(path string, line int) string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if text, fed := p.fed[fileLine{path, line}]; fed {
		return text
	}
	if recorded := p.recorded[path]; recorded != nil {
		return recorded.Line(line)
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	saved := p.files[path]
	if saved.File == nil || !saved.modified.Equal(info.ModTime()) {
		file, err := syntax.ReadFile(path)
		if err != nil {
			return ""
		}
		if saved = (savedFile{file, info.ModTime()}); p.files == nil {
			p.files = map[string]savedFile{}
		}
		p.files[path] = saved
	}
	return saved.Line(line)
}

// position returns a place's line and column as the client counts them.
func (p *places) position(place tracer.Place) (line, column int) {
	column = max(place.Column, 1)
	before := []rune(place.Source)
	before = before[:min(column-1, len(before))]
	column += utf16Length(before) - len(before)
	return place.Line - p.lineShift, column - p.columnShift
}

func (p *places) locate(place tracer.Place) location {
	if place.Line == 0 {
		return location{}
	}
	line, column := p.position(place)
	return location{p.source(place.File), &line, &column}
}

// fromClient is the reverse of position. A column of 0 stays so: it means the whole line.
func (p *places) fromClient(path string, clientLine, clientColumn int) (line, column int) {
	if line = clientLine + p.lineShift; clientColumn <= 0 {
		return line, 0
	}
	before := []rune(p.before(p.lineText(path, line), clientColumn))
	return line, clientColumn + p.columnShift - (utf16Length(before) - len(before))
}

// before returns the part of a line that is before a client's column.
func (p *places) before(line string, clientColumn int) string {
	units := clientColumn + p.columnShift - 1
	for offset, r := range line {
		if units -= utf16.RuneLen(r); units < 0 {
			return line[:offset]
		}
	}
	return line
}

func utf16Length(text []rune) int { return len(utf16.Encode(text)) }
