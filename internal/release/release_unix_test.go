//go:build unix

package main

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/oztools/oztools/internal/live/livetest"
)

func mustRun(t *testing.T, env []string, command ...string) {
	t.Helper()
	if err := run(env, command...); err != nil {
		t.Fatal(err)
	}
}

func explainsTheDeadlock(t *testing.T, ozdbg, folder string) {
	t.Helper()
	livetest.Isolate(t)
	cmd := exec.Command(ozdbg, "run", "examples/philosophers.oz")
	cmd.Dir = folder
	if output, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 3 || !strings.Contains(string(output), "wait for each other") {
		t.Errorf("%v: %s", err, output)
	}
}

func TestTheArchiveRunsOutsideTheCheckout(t *testing.T) {
	t.Chdir("../..")
	out, name := t.TempDir(), "oztools-"+runtime.GOOS+"-"+runtime.GOARCH
	if err := release(out, []string{runtime.GOOS + "/" + runtime.GOARCH}, false); err != nil {
		t.Fatal(err)
	}
	archive, _ := os.ReadFile(filepath.Join(out, name+".tar.gz"))
	if sums, _ := os.ReadFile(filepath.Join(out, "SHA256SUMS")); string(sums) != fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), name) {
		t.Errorf("the checksums are %q", sums)
	}
	mustRun(t, nil, "tar", "-xzf", filepath.Join(out, name+".tar.gz"), "-C", out)
	explainsTheDeadlock(t, filepath.Join(out, name, "ozdbg"), filepath.Join(out, name))
	notices, _ := os.ReadFile(filepath.Join(out, name, "third-party-notices.txt"))
	if _, cobra, _ := strings.Cut(string(notices), "==== github.com/spf13/cobra ===="); !strings.HasPrefix(strings.TrimSpace(cobra), "Apache License") {
		t.Errorf("the notices lack a licence: %.200q", cobra)
	}
}

func TestInstallingFromAClone(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		t.Skip("this copy of the source is not a repository")
	}
	clone, bin := t.TempDir(), t.TempDir()
	mustRun(t, nil, "git", "clone", "--quiet", "--depth=1", "file://"+root, clone)
	// These settings share the build cache with the archive's.
	mustRun(t, []string{"GOBIN=" + bin, "CGO_ENABLED=0"}, "go", "-C", clone, "install", "-trimpath", "./cmd/...")
	explainsTheDeadlock(t, filepath.Join(bin, "ozdbg"), clone)
}
