package lib

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/catalog"
)

func libraryPage(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile("../../../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(page), "\r\n", "\n")
}

// Error messages send people to this list.
func TestPageListsWhatIsNotOffered(t *testing.T) {
	modules, features := "| module | what it is |\n| --- | --- |\n", "| module | features that are not offered |\n| --- | --- |\n"
	for _, m := range catalog.Modules() {
		var missing []string
		for _, f := range m.Features {
			if f.Missing {
				missing = append(missing, "`"+f.Name+"`")
			}
		}
		if m.Missing != "" {
			modules += "| `" + m.Name + "` | " + m.Missing + " |\n"
		} else if len(missing) > 0 {
			features += "| `" + m.Name + "` | " + strings.Join(missing, ", ") + " |\n"
		}
	}
	if want := modules + "\n" + features; !strings.HasSuffix(libraryPage(t), "\n\n"+want) {
		t.Errorf("docs/library.md should end with:\n%s", want)
	}
}

func TestPageListsEveryProperty(t *testing.T) {
	_, section, _ := strings.Cut(libraryPage(t), "## Properties")
	section, _, _ = strings.Cut(section, "\n## ")
	properties := runtimeProperties()
	for name := range properties {
		if !strings.Contains(section, "`"+name+"`") {
			t.Errorf("docs/library.md lacks the property %s", name)
		}
	}
	for _, match := range regexp.MustCompile("`([a-z]+\\.[a-zA-Z.]+)`").FindAllStringSubmatch(section, -1) {
		if _, found := properties[match[1]]; !found {
			t.Errorf("docs/library.md lists %s, which is no property", match[1])
		}
	}
}
