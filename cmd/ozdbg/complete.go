package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/live"
)

// completeProgram offers files with these extensions, and then any file as the program's own argument.
func completeProgram(extensions ...string) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return cli.CompleteFiles(extensions...)(cmd, args, start)
	}
}

func runningPrograms() (pids []cobra.Completion) {
	runs, _ := live.List() // a shell has nowhere to show an error
	for _, run := range runs {
		pids = append(pids, cobra.CompletionWithDesc(fmt.Sprint(run.PID), commandLine(run)))
	}
	return pids
}
