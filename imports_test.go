package oztools_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/oztools/oztools/"

// TestImportRules keeps data flowing one way: source, syntax, resolve, then the
// checker or the compiler, the machine, the tracer and the front ends.
func TestImportRules(t *testing.T) {
	frontEnds := []string{"cmd", "lsp", "dap", "tui", "internal/repl"}
	// What a folder must not import, directly or not.
	forbidden := map[string][]string{
		"internal":                 append([]string{"runtime", "tracer"}, frontEnds...),
		"internal/syntax":          {"internal/resolve", "internal/check", "internal/finding"},
		"internal/resolve":         {"internal/check"},
		"runtime":                  frontEnds,
		"runtime/internal/heap":    {"internal", "runtime/internal/store"},
		"runtime/internal/store":   {"runtime/internal/code"},
		"runtime/internal/space":   {"runtime/internal/vm", "runtime/internal/fd"},
		"runtime/internal/fd":      {"runtime/internal/vm", "runtime/internal/space"},
		"runtime/internal/compile": {"runtime/internal/vm", "tracer"},
		"runtime/internal/vm":      {"runtime/internal/compile", "runtime/internal/lib"},
		"tracer":                   append([]string{"runtime"}, frontEnds...),
		"lsp":                      {"runtime", "dap", "tui"},
		"dap":                      {"lsp", "tui"},
		"tui":                      {"lsp", "dap"},
	}
	imports := readImports(t)
	for pkg, direct := range imports {
		if slices.Contains(direct, "unsafe") && pkg != "runtime/internal/heap" {
			t.Errorf("%s imports unsafe", pkg)
		}
		for _, dependency := range dependencies(imports, pkg) {
			for folder, others := range forbidden {
				isFrontEnd := folder == "internal" && slices.Contains(frontEnds, pkg)
				if within(pkg, folder) && !isFrontEnd && slices.ContainsFunc(others, func(other string) bool { return within(dependency, other) }) {
					t.Errorf("%s depends on %s", pkg, dependency)
				}
			}
		}
	}
}

func within(pkg, folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") }

func dependencies(imports map[string][]string, pkg string) []string {
	all := []string{pkg}
	for i := 0; i < len(all); i++ {
		for _, imported := range imports[all[i]] {
			if own, ok := strings.CutPrefix(imported, module); ok && !slices.Contains(all, own) {
				all = append(all, own)
			}
		}
	}
	return all[1:]
}

// readImports gives each package's imports, under every build tag but without its tests.
func readImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{"node_modules", "testdata", ".git"}, entry.Name()):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imports[path.Dir(name)] = append(imports[path.Dir(name)], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	})
	if err != nil || !slices.Contains(dependencies(imports, "cmd/ozdbg"), "runtime/internal/heap") {
		t.Fatalf("the module's imports were not read: %v", err)
	}
	return imports
}
