package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("nvim is not on PATH, so the server was not tried with a real editor")
	}
	testscript.Run(t, scripts(t, filepath.Join("testdata", "neovim")))
}
