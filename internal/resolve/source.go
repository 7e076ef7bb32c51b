package resolve

import (
	"path/filepath"
	"strings"

	"github.com/oztools/oztools/internal/syntax"
)

// SourceFile returns the source file that stands for the module at a URL, unless the URL
// is not of a local file. A relative one starts from the folder of importer.
func SourceFile(url, importer string) (path string, isLocal bool) {
	if scheme, _, ok := strings.Cut(url, "://"); ok && len(scheme) > 1 && scheme != "file" { // one letter is a drive
		return "", false
	}
	file := filepath.FromSlash(strings.TrimPrefix(strings.TrimPrefix(url, "file://"), "file:"))
	if !filepath.IsAbs(file) {
		file = filepath.Join(filepath.Dir(importer), file)
	}
	return strings.TrimSuffix(strings.TrimSuffix(file, ".ozf"), ".oz") + ".oz", true
}

// ImportedFile returns the source file that an import names, whether or not it exists.
// It returns "" for a module of the library, and for one that is not a local file.
func ImportedFile(n *syntax.Import) string {
	if SystemModule(n) != nil {
		return ""
	}
	url := n.Module.Name
	if n.At != nil {
		url = n.At.Name
	}
	path, _ := SourceFile(url, n.File.Path)
	return path
}
