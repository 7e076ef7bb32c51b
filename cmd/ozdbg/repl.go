package main

import (
	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/repl"
)

func replCommand() *cobra.Command {
	var machine machineFlags
	cmd := &cobra.Command{
		Use:               "repl [flags] [FILE.oz...]",
		Short:             "Feed code piece by piece",
		Example:           "  ozdbg repl\n  ozdbg repl lists.oz",
		ValidArgsFunction: cli.CompleteFiles("oz"),
		RunE: func(cmd *cobra.Command, files []string) error {
			options, err := machine.resolve(cmd)
			if err != nil {
				return err
			}
			outliveClosedPipes()
			status, err := repl.Run(options, files)
			if err != nil {
				return endedBy(err, statusFault)
			}
			return exitStatus(status)
		},
	}
	machine.register(cmd)
	return cmd
}
