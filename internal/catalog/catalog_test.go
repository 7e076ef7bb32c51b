package catalog

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestRowsAreWellFormed(t *testing.T) {
	variable := regexp.MustCompile(`^[A-Z][A-Za-z0-9]*$`)
	seen := map[string]bool{}
	unique := func(name string) {
		t.Helper()
		if seen[name] {
			t.Errorf("%s is defined twice", name)
		}
		seen[name] = true
	}
	for _, m := range Modules() {
		unique(m.Name)
		if !variable.MatchString(m.Name) || m.Missing == "" && len(m.Features) == 0 {
			t.Errorf("module %q is misnamed or empty", m.Name)
		}
		for _, f := range m.Features {
			unique(f.FullName())
			if !strings.HasSuffix(f.Doc, ".") {
				t.Errorf("%s: the doc %q does not end a sentence", f.FullName(), f.Doc)
			}
			if f.Kind != Procedure && len(f.Params) > 0 {
				t.Errorf("%s has parameters but is no procedure", f.FullName())
			}
			if m.Missing != "" && !f.Missing {
				t.Errorf("%s is offered but its module is not", f.FullName())
			}
			for _, alias := range f.Aliases {
				unique(alias)
			}
			for _, p := range f.Params {
				unique(f.FullName() + " " + p.Name)
				if !variable.MatchString(p.Name) {
					t.Errorf("%s: parameter %q is not a variable", f.FullName(), p.Name)
				}
			}
		}
	}
}

func TestGlobal(t *testing.T) {
	for _, want := range []struct {
		alias, feature           string
		interactiveOnly, missing bool
	}{
		{"Map", "List.map", false, false},
		{"BaseObject", "Object.base", false, false},
		{"Raise", "Exception.raise", false, false},
		{"Show", "System.show", true, false},
		{"SearchAll", "Search.base.all", true, false},
		{"ExploreAll", "Explorer.all", true, true},
	} {
		f, interactiveOnly := Global(want.alias)
		if f == nil || f.FullName() != want.feature || interactiveOnly != want.interactiveOnly || f.Missing != want.missing {
			t.Errorf("Global(%q) = %+v, %v; want %+v", want.alias, f, interactiveOnly, want)
		}
		if !slices.Contains(GlobalNames(), want.alias) {
			t.Errorf("GlobalNames lacks %s", want.alias)
		}
	}
	if f, _ := Global("List"); f != nil {
		t.Errorf("Global(List) = %+v; a module is not an alias", f)
	}
}

func TestModes(t *testing.T) {
	got := FindModule("Cell").Feature("exchange").Params
	if want := []Param{{"C", In}, {"Old", Out}, {"New", Pass}}; !slices.Equal(got, want) {
		t.Errorf("Cell.exchange has %v; want %v", got, want)
	}
}

func TestNesting(t *testing.T) {
	types, values := FindModule("Type"), FindModule("Value")
	if !types.HasPrefix("is") || types.HasPrefix("i") || types.HasPrefix("is.int") || values.HasPrefix("") {
		t.Error("HasPrefix must hold for nested modules only")
	}
	if got := types.Feature("is.int").Path(); !slices.Equal(got, []string{"is", "int"}) {
		t.Errorf("the path of Type.is.int is %q", got)
	}
	if got := values.Feature(".").Path(); !slices.Equal(got, []string{"."}) {
		t.Errorf("the path of Value.'.' is %q", got)
	}
}

func TestMalformedRows(t *testing.T) {
	for _, text := range []string{"is +X ?B | No module.", "[base] M", "[base] M | Doc.\nf :clas | Doc."} {
		if _, err := parse(fstest.MapFS{"tables/t.txt": {Data: []byte(text)}}); err == nil {
			t.Errorf("parse accepted %q", text)
		}
	}
}

// Every run pays for one parse.
func BenchmarkParse(b *testing.B) {
	for b.Loop() {
		if _, err := parse(tables); err != nil {
			b.Fatal(err)
		}
	}
}
