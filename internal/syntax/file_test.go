package syntax_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
)

func TestEveryInputFormGivesTheSamePositions(t *testing.T) {
	const clean = "% café\n\t{Show 'é€' Here}\n% no final newline"
	for _, encoding := range []syntax.Encoding{syntax.UTF8, syntax.UTF8BOM, syntax.UTF16LE, syntax.UTF16BE, syntax.Windows1252} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text := strings.ReplaceAll(clean, "\n", lineEnd)
			data, err := encoding.Encode(text)
			if err != nil {
				t.Fatal(err)
			}
			f := syntax.NewFile("a.oz", data)
			if f.Text != text || f.Encoding != encoding {
				t.Fatalf("encoding %d: read %q as encoding %d", encoding, f.Text, f.Encoding)
			}
			here := syntax.Parse(f, syntax.Options{}).Pieces[0].Body[0].(*syntax.Call).Args[1]
			if line, column := f.Position(here.Where().Start); line != 2 || column != 13 || f.Line(2) != "\t{Show 'é€' Here}" {
				t.Errorf("encoding %d, %q: Here is at %d:%d of %q", encoding, lineEnd, line, column, f.Line(line))
			}
		}
	}
}

func TestEncodedBytes(t *testing.T) {
	for encoding, want := range map[syntax.Encoding]string{
		syntax.UTF8BOM: "\xef\xbb\xbf€", syntax.UTF16LE: "\xff\xfe\xac\x20", syntax.UTF16BE: "\xfe\xff\x20\xac", syntax.Windows1252: "\x80",
	} {
		if got, err := encoding.Encode("€"); err != nil || !bytes.Equal(got, []byte(want)) {
			t.Errorf("encoding %d: got %q, %v", encoding, got, err)
		}
	}
}

func TestFragmentLines(t *testing.T) {
	f := syntax.NewFileAt("a.oz", "one\ntwo", 40)
	if line, column := f.Position(5); line != 41 || column != 2 || f.Line(41) != "two" || f.Line(1) != "" {
		t.Errorf("offset 5 is at %d:%d, in %q", line, column, f.Line(line))
	}
}
