package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/oztools/oztools/internal/cli/clitest"
	"github.com/oztools/oztools/internal/live/livetest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ozdbg": main}) }

func TestExamplesInHelp(t *testing.T) { clitest.CheckExamples(t, rootCommand) }

func TestScripts(t *testing.T) {
	root, err := filepath.Abs(filepath.Join("..", ".."))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("testdata", "script"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": clitest.Exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			livetest.Set(t, env.Setenv)
			return nil
		},
	})
}

func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	livetest.Isolate(t)
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
