package main

import (
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/oztools/oztools/internal/cli/clitest"
	"github.com/oztools/oztools/internal/live/livetest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ozls": main}) }

func TestExamplesInHelp(t *testing.T) { clitest.CheckExamples(t, rootCommand) }

func TestScripts(t *testing.T) {
	testscript.Run(t, scripts(t, filepath.Join("testdata", "script")))
}

func scripts(t *testing.T, dir string) testscript.Params {
	return testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": clitest.Exits},
		Setup: func(env *testscript.Env) error {
			livetest.Set(t, env.Setenv)
			return nil
		},
	}
}
