//go:build unix

package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteKeepsLinksModesAndTidyFiles(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link.oz")
	if err := errors.Join(os.WriteFile(target, []byte(" skip\n"), 0o600), os.Chmod(target, 0o751), os.Symlink("target", link)); err != nil {
		t.Fatal(err)
	}
	write := func() os.FileInfo {
		err := (&formatter{write: true}).file(link)
		info, statErr := os.Stat(target)
		if err := errors.Join(err, statErr); err != nil {
			t.Fatal(err)
		}
		return info
	}
	first := write()
	if text, err := os.ReadFile(target); err != nil || string(text) != "skip\n" || first.Mode() != 0o751 {
		t.Errorf("the target has %q and mode %v: %v", text, first.Mode(), err)
	}
	if _, err := os.Readlink(link); err != nil {
		t.Error(err)
	}
	if !os.SameFile(first, write()) {
		t.Error("a formatted file was replaced")
	}
	if err := os.Chmod(target, 0o444); err != nil {
		t.Fatal(err)
	}
	if replaceFile(link, nil) == nil {
		t.Error("a read-only file was replaced")
	}
}
