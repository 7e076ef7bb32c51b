//go:build unix

package outside

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"

	"pgregory.net/rapid"
)

type fataler interface{ Fatal(...any) }

func must(t fataler, errs ...error) {
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

// plant makes a small tree in a new directory. No name that the tests use leads out of it.
func plant(t fataler, parent string) string {
	dir, err := os.MkdirTemp(parent, "")
	must(t, err)
	dir, err = filepath.EvalSymlinks(dir)
	must(t, err, os.Mkdir(dir+"/d", 0o700), os.WriteFile(dir+"/a", []byte("alpha"), 0o600), os.WriteFile(dir+"/d/a", []byte("inner"), 0o600),
		os.Symlink("d", dir+"/to-d"), os.Symlink(dir+"/b", dir+"/to-b"), os.Symlink("loop", dir+"/loop"))
	return dir
}

func contents(t fataler, dir string) map[string]string {
	files := map[string]string{}
	must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path)
		files[path] = string(data)
		return err
	}))
	return files
}

func TestSandboxAnswersAsTheHostAndChangesNothing(t *testing.T) {
	parent := t.TempDir()
	names := []string{"a", "./a", "b", "d", "d/a", "d/b", "d/../a", "to-d", "to-d/a", "to-b", "b/a", "a/a", "loop", ""}
	flags := []Flags{0, ReadWrite, WriteOnly | Append, ReadWrite | Create, WriteOnly | Create | Truncate, WriteOnly | Create | Exclusive}
	rapid.Check(t, func(t *rapid.T) {
		seen := plant(t, parent)
		before, host, sandbox := contents(t, seen), NewHost(plant(t, parent), strings.NewReader("input")), NewSandbox(seen, []byte("input"))
		defer host.Do(Request{Op: Shutdown})
		defer sandbox.Do(Request{Op: Shutdown})
		for range 100 {
			r := Request{
				Op:   rapid.SampledFrom([]Op{Open, Read, Write, Open, Seek, Close, Stat, Unlink, ListDir, MakeDir, RemoveDir, Random}).Draw(t, "op"),
				Name: rapid.SampledFrom(names).Draw(t, "name"), Flags: rapid.SampledFrom(flags).Draw(t, "flags"), Mode: 0o700,
				Handle: rapid.IntRange(0, 6).Draw(t, "handle"), Number: rapid.Int64Range(-2, 9).Draw(t, "number"),
				Whence: rapid.IntRange(0, 2).Draw(t, "whence"), Data: []byte("xyz"),
			}
			if r.Op == Open && host.Do(Request{Op: Stat, Name: r.Name}).Kind == Directory {
				continue // seeking in a directory differs between file systems
			}
			want, got := host.Do(r), sandbox.Do(r)
			if want.Time, got.Time = (Time{}), (Time{}); want.Kind == Directory {
				got.Number = want.Number
			}
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%+v: got %+v, want %+v", r, got, want)
			}
		}
		if !maps.Equal(contents(t, seen), before) {
			t.Fatal("the real files changed")
		}
	})
}

func TestSandboxesAgreeAndShareNothing(t *testing.T) {
	t.Setenv("OZ_SANDBOX", "real")
	dir := plant(t, t.TempDir())
	requests := []Request{
		{Op: GetEnv, Name: "OZ_SANDBOX"}, {Op: PutEnv, Name: "OZ_SANDBOX", Data: []byte("changed")}, {Op: GetEnv, Name: "OZ_SANDBOX"},
		{Op: ChangeDir, Name: "to-d"}, {Op: GetDir}, {Op: Observe, Number: 7}, {Op: MakeDir, Name: "new"}, {Op: Stat, Name: "new"},
		{Op: Clock}, {Op: Usage}, {Op: PID}, {Op: Random}, {Op: TempName}, {Op: Platform}, {Op: Read, Number: 9},
		{Op: Open, Name: os.DevNull, Flags: WriteOnly}, {Op: Write, Handle: Stderr + 1, Data: []byte("x")},
	}
	var runs [2][]Answer
	for i := range runs {
		s := NewSandbox(dir, []byte("input"))
		for _, r := range requests {
			answer := s.Do(r)
			if runs[i] = append(runs[i], answer); answer.Failed() {
				t.Errorf("%+v: %+v", r, answer)
			}
		}
	}
	want := []Answer{texts("real"), {}, texts("changed"), {}, texts(dir + "/d"), {Number: 7}}
	if !reflect.DeepEqual(runs[0], runs[1]) || !reflect.DeepEqual(runs[0][:len(want)], want) || os.Getenv("OZ_SANDBOX") != "real" {
		t.Errorf("the answers were\n%+v, then\n%+v", runs[0], runs[1])
	}
}

func TestSandboxRefusals(t *testing.T) {
	dir := t.TempDir()
	must(t, syscall.Mkfifo(dir+"/pipe", 0o600), os.WriteFile(dir+"/read-only", nil, 0o400))
	s := NewSandbox(dir, nil)
	handle := s.Do(Request{Op: Open, Name: "big", Flags: WriteOnly | Create}).Handle
	s.Do(Request{Op: Seek, Handle: handle, Number: 1 << 62})
	for want, r := range map[string]Request{
		"cannot start a process":  {Op: Spawn, Name: "touch started"},
		"cannot open a pipe":      {Op: Open, Name: "pipe"},
		"Permission denied":       {Op: Open, Name: "read-only", Flags: WriteOnly},
		"No space left on device": {Op: Write, Handle: handle, Data: []byte("x")},
	} {
		if got := s.Do(r).Error; !strings.Contains(got.Text, want) {
			t.Errorf("%+v: got %+v, want %q", r, got, want)
		}
	}
}
