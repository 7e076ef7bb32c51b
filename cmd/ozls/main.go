// Command ozls is the language server for Oz, and checks and formats Oz source.
package main

import (
	"errors"
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp"
)

const (
	statusFindings = 1
	statusUsage    = 2
	statusFault    = 70
)

// exitStatus ends the command with a status, once all has been said.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() { os.Exit(execute()) }

func execute() (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			status = complain(fmt.Errorf("internal error: %v", fault), statusFault)
		}
	}()
	root := &cobra.Command{
		Use:           "ozls",
		Short:         "The language server for Oz",
		Long:          "Without a command, ozls speaks the Language Server Protocol on standard input and output.",
		Args:          cobra.NoArgs,
		RunE:          serve,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Flags().Bool("stdio", true, "accepted because editors pass it; there is no other transport")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see `%s --help`)", err, cmd.CommandPath())
	})
	root.AddCommand(checkCommand(), fmtCommand())
	var exit exitStatus
	if err := root.Execute(); errors.As(err, &exit) {
		return int(exit)
	} else if err != nil {
		return complain(err, statusUsage)
	}
	return 0
}

func serve(cmd *cobra.Command, _ []string) error {
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	if err := lsp.Serve(cmd.Context(), os.Stdin, os.Stdout, lsp.Options{Log: log}); err != nil {
		return exitStatus(complain(err, 1))
	}
	return nil
}

func complain(err error, status int) int {
	fmt.Fprintln(os.Stderr, "ozls:", finding.PrintableLines(err.Error()))
	return status
}
