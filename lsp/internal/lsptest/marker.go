package lsptest

import (
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/protocol"
)

// Archive is a running test: a txtar archive whose files are all on disk and open.
//
// A line may end in markers, each `%@ name arguments`, which the server never sees. An
// argument is a word or a Go string. A section named `@name` is no file but an expected
// text, and one named `capabilities.json` replaces the client's.
type Archive struct {
	*Client
	// Names lists the files, and Marks their markers, in order.
	Names  []string
	Marks  []*Mark
	golden map[string]string
}

// Mark is one marker.
type Mark struct {
	*Archive
	Marker string
	Args   []string
	File   string
	Line   int // from 0
}

// Markers maps the name of each marker to its check.
type Markers map[string]func(*Mark)

// Run runs each archive that a pattern matches, once with UTF-16 positions and once with UTF-8.
// It checks each marker, and then gives the archive to each function of after.
func Run(t *testing.T, pattern string, markers Markers, after ...func(*Archive)) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archive matches %s", pattern)
	}
	for _, path := range paths {
		for _, encoding := range []string{"utf-16", "utf-8"} {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+encoding, func(t *testing.T) {
				a := load(t, path, encoding)
				for _, m := range a.Marks {
					if check := markers[m.Marker]; check != nil {
						check(m)
					} else {
						m.Errorf("no such marker; there are %v", slices.Sorted(maps.Keys(markers)))
					}
				}
				for _, check := range after {
					check(a)
				}
			})
		}
	}
}

func load(t *testing.T, path, encoding string) *Archive {
	parsed, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	a := &Archive{golden: map[string]string{}}
	config := Config{Files: map[string]string{}, Capabilities: DefaultCapabilities}
	for _, section := range parsed.Files {
		switch {
		case strings.HasPrefix(section.Name, "@"):
			a.golden[section.Name[1:]] = string(section.Data)
		case section.Name == "capabilities.json":
			config.Capabilities = string(section.Data)
		default:
			a.Names = append(a.Names, section.Name)
			config.Files[section.Name] = a.takeMarks(t, section.Name, string(section.Data))
		}
	}
	var capabilities protocol.ClientCapabilities
	if err := protocol.Unmarshal([]byte(config.Capabilities), &capabilities); err != nil {
		t.Fatal(err)
	}
	capabilities.General = &protocol.GeneralClientCapabilities{PositionEncodings: []protocol.PositionEncodingKind{protocol.PositionEncodingKind(encoding)}}
	encoded, err := protocol.Marshal(&capabilities)
	if err != nil {
		t.Fatal(err)
	}
	config.Capabilities = string(encoded)
	a.Client = Start(t, config)
	for _, name := range a.Names {
		a.Open(name, config.Files[name])
	}
	return a
}

// takeMarks returns a file's text without its markers, and without one space before them.
func (a *Archive) takeMarks(t *testing.T, name, text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		parts := strings.Split(line, "%@ ")
		for _, part := range parts[1:] {
			words, err := splitWords(part)
			if err != nil || len(words) == 0 {
				t.Fatalf("%s:%d: bad marker %q", name, i+1, part)
			}
			a.Marks = append(a.Marks, &Mark{Archive: a, Marker: words[0], Args: words[1:], File: name, Line: i})
			lines[i] = strings.TrimSuffix(parts[0], " ")
		}
	}
	return strings.Join(lines, "\n")
}

func splitWords(text string) (words []string, err error) {
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimSpace(text) {
		var word string
		if text[0] == '"' || text[0] == '`' {
			if word, err = strconv.QuotedPrefix(text); err != nil {
				return nil, err
			}
			text = text[len(word):]
			word, _ = strconv.Unquote(word)
		} else {
			word, text, _ = strings.Cut(text, " ")
		}
		words = append(words, word)
	}
	return words, nil
}

// Golden returns the text of the section `@name`.
func (a *Archive) Golden(name string) string {
	text, ok := a.golden[strings.TrimPrefix(name, "@")]
	if !ok {
		a.T.Fatalf("the archive has no section %s", name)
	}
	return text
}

// Errorf fails the test, and says at which marker.
func (m *Mark) Errorf(format string, args ...any) {
	m.T.Helper()
	m.T.Errorf("%s:%d: %s %q: "+format, append([]any{m.File, m.Line + 1, m.Marker, m.Args}, args...)...)
}

const caret = "‸"

// find returns the offset of the first occurrence of a text on the marker's line.
func (m *Mark) find(text string) int32 {
	start, end := m.Mapper(m.File).Line(m.Line)
	at := strings.Index(m.Text(m.File)[start:end], text)
	if at < 0 {
		m.T.Fatalf("%s:%d: the line has no %q", m.File, m.Line+1, text)
	}
	return start + int32(at)
}

// Range returns the first occurrence of a text on the marker's line. If the text has
// a ‸, the range starts there, and if it has a second, it ends there.
func (m *Mark) Range(text string) protocol.Range {
	parts := strings.Split(text, caret)
	start := m.find(strings.Join(parts, ""))
	if len(parts) > 1 {
		start, parts = start+int32(len(parts[0])), parts[1:]
	}
	return m.Mapper(m.File).Range(start, start+int32(len(parts[0])))
}

// At returns the start of Range, as a request names it.
func (m *Mark) At(text string) protocol.TextDocumentPositionParams {
	return protocol.TextDocumentPositionParams{TextDocument: m.Document(m.File), Position: m.Range(text).Start}
}
