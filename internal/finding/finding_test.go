package finding_test

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/syntax"
)

// at returns the place of the first occurrence of part in source.
func at(source, part, note string) finding.Place {
	start := int32(strings.Index(source, part))
	return finding.At(syntax.Span{File: syntax.NewFile("a.oz", []byte(source)), Start: start, End: start + int32(len(part))}, note)
}

func text(t *testing.T, f finding.Finding, color bool) string {
	t.Helper()
	var b strings.Builder
	if err := finding.WriteText(&b, f, color); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func deadlock() finding.Finding {
	const source = "lock To then\n   {Wait X}\nend"
	return finding.Finding{
		Kind: finding.Deadlock, Severity: finding.Error, Message: "A and B wait for each other",
		Places:  []finding.Place{at(source, source, "A waits"), at(source, source, "B waits"), at(source, "X", "")},
		Related: []finding.Place{at(source, "end", "main waits")},
		Hint:    "take the locks in one order",
	}
}

func TestText(t *testing.T) {
	const want = `a.oz:1:1: error: A and B wait for each other
   |
 1 | lock To then
   | ^^^^ A waits
   |      B waits
   |
   > a.oz:2:10
 2 |    {Wait X}
   |          ^
   |
   = a.oz:3:1: main waits
   = hint: take the locks in one order
`
	if got := text(t, deadlock(), false); got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
	colored := text(t, deadlock(), true)
	if plain := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored, ""); plain != want || plain == colored {
		t.Errorf("in colour:\n%q", colored)
	}
}

func TestTextWithoutSource(t *testing.T) {
	f := finding.Finding{Severity: finding.Warning, Message: "one\x1b[2J\ntwo"}
	if got, want := text(t, f, false), "warning: one\\x1b[2J\n     two\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	f = finding.Finding{Severity: finding.Hint, Message: "m", Places: []finding.Place{{File: "a.oz", Line: 3, Note: "n"}}}
	if got, want := text(t, f, false), "a.oz:3: hint: m\n   = a.oz:3: n\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCaretLinesUp(t *testing.T) {
	long := strings.Repeat("a", 5000)
	for _, c := range []struct {
		source, shown string
		indent        int
	}{
		{"a\tHERE", "a       HERE", 8},
		{"日本 HERE", "日本 HERE", 5},
		{"e\u0301 HERE", "e\u0301 HERE", 2},
		{"\x1b\u202e HERE", `\x1b\u{202e} HERE`, 13},
		{long + "HERE" + long, "..." + long[:40] + "HERE" + long[:56] + "...", 43},
		{long + "HERE", "..." + long[:96] + "HERE", 99},
	} {
		rows := strings.Split(text(t, finding.Finding{Places: []finding.Place{at(c.source, "HERE", "")}}, false), "\n")
		if rows[2] != " 1 | "+c.shown || rows[3] != "   | "+strings.Repeat(" ", c.indent)+"^^^^" {
			t.Errorf("got:\n%s\n%s", rows[2], rows[3])
		}
	}
}

func TestJSON(t *testing.T) {
	placed := deadlock()
	placed.Places, placed.Related = placed.Places[:1], nil
	for want, findings := range map[string][]finding.Finding{
		`{"findings":[]}`: nil,
		`{"findings":[{"kind":"deadlock","severity":"error","message":"A and B wait for each other",` +
			`"places":[{"file":"a.oz","line":1,"column":1,"note":"A waits"}],"related":[],` +
			`"hint":"take the locks in one order"}]}`: {placed},
	} {
		var indented, got bytes.Buffer
		if err := finding.WriteJSON(&indented, findings); err != nil {
			t.Fatal(err)
		}
		if err := json.Compact(&got, indented.Bytes()); err != nil || got.String() != want {
			t.Errorf("got %s (%v)\nwant %s", &got, err, want)
		}
	}
}

func TestNearest(t *testing.T) {
	candidates := []string{"length", "Longest", "X", "Xs", "foldL", "foldR"}
	for name, want := range map[string]string{
		"lenght": "length", "Longset": "Longest", "foldl": "foldL", "XS": "Xs", "Y": "", "reverse": "", "length": "",
	} {
		if got, ok := finding.Nearest(name, candidates); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", name, got, ok, want)
		}
	}
}
