package format_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/oztools/oztools/internal/format"
	"github.com/oztools/oztools/internal/syntax"
)

type golden struct{ name, text, want string }

func goldens(tb testing.TB) []golden {
	tb.Helper()
	constructs, err := os.ReadFile("testdata/constructs.oz")
	if err != nil {
		tb.Fatal(err)
	}
	flat := regexp.MustCompile(`(?m)^ +`).ReplaceAllString(string(constructs), "")
	cases := []golden{{"constructs", flat, string(constructs)}}
	archive, err := txtar.ParseFile("testdata/cases.txtar")
	if err != nil {
		tb.Fatal(err)
	}
	text := func(i int) string { return strings.ReplaceAll(string(archive.Files[i].Data), "¶", "") }
	for i := 0; i < len(archive.Files); i += 2 {
		cases = append(cases, golden{archive.Files[i].Name, text(i), text(i + 1)})
	}
	return cases
}

func fileOf(text string) *syntax.File { return &syntax.File{Path: "a.oz", Text: text} }

func TestGolden(t *testing.T) {
	for _, c := range goldens(t) {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text, want := strings.ReplaceAll(c.text, "\n", lineEnd), strings.ReplaceAll(c.want, "\n", lineEnd)
			if got, err := format.Bytes(c.name, []byte(text)); err != nil || string(got) != want {
				t.Errorf("%s with %q: error %v, got\n%s\nwant\n%s", c.name, lineEnd, err, got, want)
			}
			checkInvariants(t, text)
		}
	}
}

func TestEncodingIsKept(t *testing.T) {
	for _, e := range []syntax.Encoding{syntax.UTF8, syntax.UTF8BOM, syntax.UTF16LE, syntax.UTF16BE, syntax.Windows1252} {
		text, err1 := e.Encode("thread % café € \r\n{Show 'é'}\r\n end")
		want, err2 := e.Encode("thread % café €\r\n   {Show 'é'}\r\nend")
		got, err3 := format.Bytes("a.oz", text)
		if err := errors.Join(err1, err2, err3); err != nil || !bytes.Equal(got, want) {
			t.Errorf("encoding %d: got %q, %v; want %q", e, got, err, want)
		}
	}
}

func TestUndecodableBytesAreNeverLost(t *testing.T) {
	const shiftJIS = "% \x81\x40\x90\x94\n"
	if got, err := format.Bytes("a.oz", []byte(shiftJIS+" skip")); err != nil || string(got) != shiftJIS+"skip" {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := format.Bytes("a.oz", []byte("\xef\xbb\xbf% \xff\n skip")); err == nil {
		t.Errorf("got %q for damaged UTF-8, want an error", got)
	}
}

func TestSyntaxError(t *testing.T) {
	edits, err := format.Source(fileOf("  skip\n  if true then skip\n"))
	if _, ok := errors.AsType[*format.SyntaxError](err); !ok || edits != nil || !strings.HasPrefix(err.Error(), "a.oz:2:3: ") {
		t.Errorf("got %v, %v", edits, err)
	}
}

func TestRangeFitsTheLinesAbove(t *testing.T) {
	const text = "  thread \nskip \nskip\nskip \n end"
	edits, err := format.Range(fileOf(text), int32(strings.Index(text, "kip")), int32(strings.LastIndex(text, "skip")))
	if got, want := format.Apply(text, edits), "  thread \n     skip\n     skip\nskip \n end"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestOnType(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"proc {P}\n‸", "proc {P}\n   "},
		{"proc {P} \r\n‸\r\n", "proc {P}\r\n   \r\n"},
		{"X = f(a\n‸)", "X = f(a\n     )"},
		{"fun {F X}\n   case X of a then\n      1\n      []‸", "fun {F X}\n   case X of a then\n      1\n   []"},
		{"local\n   X\n   in‸", "local\n   X\nin"},
		{"local\n   X\nini‸", "local\n   X\n   ini"},
		{"if A then\n   B\n   else\n‸", "if A then\n   B\nelse\n   "},
		{"thread\n   {Show f(1\n   end‸", "thread\n   {Show f(1\nend"},
		{"class C\n   meth a\n      skip\n      meth‸", "class C\n   meth a\n      skip\n   meth"},
		{"proc {A}\n   skip\nproc {B}\n   skip\nend\n   ‸", "proc {A}\n   skip\nproc {B}\n   skip\nend\n"},
		{"thread\n skip‸", "thread\n skip"},
		{"thread\n   X = \"a \n end‸\"\nend", "thread\n   X = \"a \n end\"\nend"},
		{"/* a\n  ‸\n*/", "/* a\n  \n*/"},
	} {
		before, after, _ := strings.Cut(c.text, "‸")
		if got := format.Apply(before+after, format.OnType(fileOf(before+after), int32(len(before)))); got != c.want {
			t.Errorf("%q: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestOwnSourcesAreFormatted(t *testing.T) {
	for _, root := range []string{"../../examples", "../../runtime/internal/lib/oz"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".oz" {
				return err
			}
			file, err := syntax.ReadFile(path)
			if err != nil {
				return err
			}
			edits, err := format.Source(file)
			if len(edits) > 0 {
				t.Errorf("%s:%d: not formatted; run `ozls fmt -w`", path, file.LineOf(edits[0].Start))
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}
