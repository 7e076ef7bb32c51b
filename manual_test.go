package oztools_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// page is a Markdown file, taken apart.
type page struct {
	path   string
	prose  string
	blocks []block
}

// block is fenced code. Its tags are the words after the opening fence.
type block struct {
	tags []string
	text string
	line int
}

func (b block) is(tag string) bool { return slices.Contains(b.tags, tag) }

func readPage(t *testing.T, path string) page {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p := page{path: path}
	var open *block
	var indent string
	for i, line := range strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n") {
		before, tags, isFence := strings.Cut(line, "```")
		switch isFence = isFence && strings.TrimSpace(before) == ""; {
		case isFence && open == nil:
			open, indent = &block{tags: strings.Fields(tags), line: i + 1}, before
		case isFence:
			p.blocks, open = append(p.blocks, *open), nil
		case open != nil:
			open.text += strings.TrimPrefix(line, indent) + "\n"
		default:
			p.prose += line + "\n"
		}
	}
	if open != nil {
		t.Fatalf("%s:%d: the block is not closed", path, open.line)
	}
	return p
}

func docsPages(t *testing.T) []string {
	paths, _ := filepath.Glob("docs/*.md")
	if len(paths) == 0 {
		t.Fatal("there are no pages")
	}
	return paths
}

func forEachPage(t *testing.T, check func(*testing.T, page)) {
	for _, path := range append(docsPages(t), "README.md", "vscode-extension/README.md") {
		t.Run(filepath.ToSlash(path), func(t *testing.T) { check(t, readPage(t, path)) })
	}
}

type link struct{ path, anchor string }

// links returns those that stay in the repository, with paths from its root.
func (p page) links() (links []link) {
	outsideCode := regexp.MustCompile("`[^`]*`").ReplaceAllString(p.prose, "")
	for _, match := range regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(outsideCode, -1) {
		path := p.path
		if match[1] != "" {
			path = filepath.Join(filepath.Dir(p.path), match[1])
		}
		links = append(links, link{path, match[2]})
	}
	return links
}

func (p page) anchors() (anchors []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, match := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(p.prose, -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestManualLinks(t *testing.T) {
	forEachPage(t, func(t *testing.T, p page) {
		for _, to := range p.links() {
			if _, err := os.Stat(to.path); err != nil {
				t.Error(err)
			} else if to.anchor != "" && !slices.Contains(readPage(t, to.path).anchors(), to.anchor) {
				t.Errorf("%s has no heading for #%s", to.path, to.anchor)
			}
		}
	})
	listed := readPage(t, "README.md").links()
	for _, path := range docsPages(t) {
		if !slices.Contains(listed, link{path: path}) {
			t.Errorf("the README does not list %s", path)
		}
	}
}
