package oztools_test

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/catalog"
)

const interfaceFile = "testdata/interface.txt"

var extend = flag.Bool("extend", false, "add what is new to "+interfaceFile)

type names map[string]bool

// TestNothingPublicDisappears holds today's product to everything that an earlier one offered.
func TestNothingPublicDisappears(t *testing.T) {
	offered := names{}
	offered.addGo(t)
	offered.addCommands(t)
	offered.addProtocol(t)
	for _, m := range catalog.Modules() {
		for _, f := range m.Features {
			offered["oz "+f.FullName()] = true
		}
	}
	text, err := os.ReadFile(interfaceFile)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); !offered[line] {
			t.Errorf("no longer offered: %s", line)
		}
	}
	if *extend && !t.Failed() {
		if err := os.WriteFile(interfaceFile, []byte(strings.Join(slices.Sorted(maps.Keys(offered)), "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func outputOf(t *testing.T, command ...string) string {
	t.Helper()
	output, err := exec.Command(command[0], command[1:]...).Output()
	if err != nil {
		t.Fatal(command, err)
	}
	return string(output)
}

func (n names) addGo(t *testing.T) {
	exports := map[string]string{}
	for line := range strings.Lines(outputOf(t, "go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./runtime/...", "./tracer/...", "./dap", "./lsp", "./tui")) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	imports := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for path := range exports {
		if strings.Contains(path, "/internal") {
			continue
		}
		pkg, err := imports.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				n.addObject("go "+strings.TrimPrefix(path, module)+"."+name, object)
			}
		}
	}
}

func (n names) addObject(name string, object types.Object) {
	n[name] = true
	if _, isType := object.(*types.TypeName); !isType {
		return
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			n[name+"."+method.Obj().Name()] = true
		}
	}
	fields, _ := object.Type().Underlying().(*types.Struct)
	for i := 0; fields != nil && i < fields.NumFields(); i++ {
		if field := fields.Field(i); field.Exported() {
			n[name+"."+field.Name()] = true
			if key, _, _ := strings.Cut(reflect.StructTag(fields.Tag(i)).Get("json"), ","); key != "" && key != "-" {
				n[fmt.Sprintf("%s.%s json:%s", name, field.Name(), key)] = true
			}
		}
	}
}

// addCommands asks the built commands what a shell would.
func (n names) addCommands(t *testing.T) {
	bin := os.Getenv(binVariable)
	var visit func(words ...string)
	visit = func(words ...string) {
		for _, start := range []string{"", "--"} {
			for line := range strings.Lines(outputOf(t, slices.Concat([]string{filepath.Join(bin, words[0]), "__complete"}, words[1:], []string{start})...)) {
				if word, _, described := strings.Cut(line, "\t"); described && word != "help" {
					next := append(slices.Clone(words), word)
					if n["command "+strings.Join(next, " ")] = true; !strings.HasPrefix(word, "-") {
						visit(next...)
					}
				}
			}
		}
	}
	visit("ozdbg")
	visit("ozls")
}

// addProtocol finds the debug adapter's custom requests and events, and its JSON fields.
func (n names) addProtocol(t *testing.T) {
	paths, _ := filepath.Glob("dap/*.go")
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`"(oz/\w+)"|json:"(\w+)`).FindAllStringSubmatch(string(text), -1) {
			n["dap "+match[1]+match[2]] = true
		}
	}
}
