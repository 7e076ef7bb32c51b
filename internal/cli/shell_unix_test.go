//go:build unix

package cli

import "testing"

func TestShellPath(t *testing.T) {
	for path, want := range map[string]string{
		"/tmp/café-1.ozrec": "/tmp/café-1.ozrec",
		"-x":                "./-x",
		"Ada's $HOME":       `'Ada'\''s $HOME'`,
		"a\x1b[2J'\xff":     `$'a\033[2J\047\377'`,
	} {
		if got := ShellPath(path); got != want {
			t.Errorf("%q is quoted as %s, want %s", path, got, want)
		}
	}
}
