// These tests hold the whole repository to its rules: its imports, its public interface and its manual.
package oztools_test

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
)

// binVariable names the folder of the built commands.
const binVariable = "OZTOOLS_TEST_BIN"

func TestMain(m *testing.M) {
	bin, err := os.MkdirTemp("", "ozbin")
	build := exec.Command("go", "build", "-o", bin, "./cmd/...")
	build.Stderr = os.Stderr
	if err != nil || build.Run() != nil || os.Setenv(binVariable, bin) != nil {
		fmt.Fprintln(os.Stderr, "the commands could not be built")
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(bin) }()
	m.Run()
}
