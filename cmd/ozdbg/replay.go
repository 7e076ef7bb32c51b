package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

func replayCommand() *cobra.Command {
	var s supervisor
	cmd := &cobra.Command{
		Use:   "replay [flags] RECORDING",
		Short: "Run a recording again, exactly",
		Long: `Run a recording again, with the same output, findings and exit status.

A replay needs no source files, and changes nothing outside itself.
` + "`ozdbg run --record FILE` and `ozdbg explore` make recordings.",
		Example: "  ozdbg replay bank.ozrec",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one recording, as in `ozdbg replay bank.ozrec`; it holds the program's arguments")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			options := runtime.Options{Publish: true, Stdout: os.Stdout, Stderr: os.Stderr}
			return s.supervise(cmd.Context(), runtime.Replay, args[0], options)
		},
	}
	s.register(cmd)
	return cmd
}

// refuseRecording is for commands that would otherwise read a recording as source text.
func refuseRecording(path string) error {
	if runtime.IsRecording(path) {
		return fmt.Errorf("%s is a recording; run it with `ozdbg replay %s`", path, cli.ShellPath(path))
	}
	return nil
}
