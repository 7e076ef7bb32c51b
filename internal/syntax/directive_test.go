package syntax_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/syntax"
)

// files is a file system in memory.
type files map[string]string

func (m files) read(path string) (*syntax.File, error) {
	text, ok := m[filepath.ToSlash(path)]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return syntax.NewFile(path, []byte(text)), nil
}

func (m files) parse(text string) *syntax.Unit {
	return syntax.Parse(syntax.NewFile("app/main.oz", []byte(text)), syntax.Options{ReadFile: m.read})
}

func TestInsertSearchOrder(t *testing.T) {
	u := files{
		"app/lib/a b.oz":  "\\insert near\n\\insert beside.oz % comment\n\\insert 'working'",
		"app/lib/near.oz": "near", "app/near.oz": "hidden",
		"app/beside.oz": "beside", "beside.oz": "hidden",
		"working.oz": "working % no line end",
	}.parse("[first \\insert 'lib/a b.oz'\nlast]")
	if len(u.Errors) > 0 {
		t.Fatal(u.Errors)
	}
	list := u.Pieces[0].Body[0].(*syntax.List)
	if got, want := shape(list), "(List 'first' 'near' 'beside' 'working' 'last')"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if path := filepath.ToSlash(list.Items[1].Where().File.Path); path != "app/lib/near.oz" || len(u.Inserted) != 4 {
		t.Errorf("near comes from %s, one of %d files", path, len(u.Inserted))
	}
}

func TestInsertCycle(t *testing.T) {
	u := files{"app/a.oz": "\\insert b", "app/b.oz": "\\insert ../app/a"}.parse("\\insert a")
	if len(u.Errors) != 1 || !strings.Contains(u.Errors[0].String(), "b.oz:1:1: '../app/a' ends up inserting itself") {
		t.Errorf("errors are %v", u.Errors)
	}
}

func TestInsertsCannotMultiplyForEver(t *testing.T) {
	m := files{"app/f40.oz": "skip"}
	for i := range 40 {
		m[fmt.Sprintf("app/f%d.oz", i)] = strings.Repeat(fmt.Sprintf("\\insert f%d\n", i+1), 2)
	}
	if u := m.parse("\\insert f0"); len(u.Errors) != 1 || u.Errors[0].Cause != syntax.TooLarge {
		t.Errorf("errors are %v", u.Errors)
	}
}

func TestDefinesOutliveCompleteInputs(t *testing.T) {
	defines := map[string]bool{"OLD": true}
	for _, text := range []string{"\\undef OLD\n\\define NEW", "\\define EARLY\nproc {P}"} {
		syntax.Parse(syntax.NewFile("repl", []byte(text)), syntax.Options{Defines: defines})
	}
	if len(defines) != 1 || !defines["NEW"] {
		t.Errorf("defines are %v", defines)
	}
}
