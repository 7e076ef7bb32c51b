// Command ozls is the language server for Oz, and checks and formats Oz source.
package main

import (
	"fmt"
	"log/slog"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/gcpace"
	"github.com/oztools/oztools/lsp"
)

const (
	statusFindings = 1
	statusUsage    = cli.StatusUsage
)

type exitStatus = cli.Exit

func main() {
	gcpace.Start()
	os.Exit(cli.Execute(rootCommand()))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:     "ozls",
		Short:   "The language server for Oz",
		Long:    "Without a command, ozls speaks the Language Server Protocol on standard input and output.",
		Example: "  ozls check .\n  ozls fmt -w bank.oz",
		Args:    cli.OnlyCommands("check"),
		RunE:    serve,
	}
	root.Flags().Bool("stdio", true, "accepted because editors pass it; there is no other transport")
	root.AddCommand(checkCommand(), fmtCommand())
	return root
}

func serve(cmd *cobra.Command, _ []string) error {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		fmt.Fprintln(os.Stderr, "ozls is waiting for an editor. Press Ctrl-C, and see `ozls --help` for its commands.")
	}
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	if err := lsp.Serve(cmd.Context(), os.Stdin, os.Stdout, lsp.Options{Log: log, Rested: gcpace.CollectEarly}); err != nil {
		return exitStatus(complain(err, 1))
	}
	return nil
}

func complain(err error, status int) int { return cli.Complain("ozls", err, status) }
