package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/lsp"
)

func checkCommand() *cobra.Command {
	var findingsPath string
	cmd := &cobra.Command{
		Use:               "check [--findings FILE] PATH...",
		Short:             "Report the faults of files, and of the Oz files under folders, without running them",
		Example:           "  ozls check bank.oz\n  ozls check --findings report.json src",
		ValidArgsFunction: cli.CompleteFiles("oz"),
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("name a file or a folder to check, as in `ozls check .`")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, paths []string) error { return checkPaths(paths, findingsPath) },
	}
	cmd.Flags().StringVar(&findingsPath, "findings", "", "also write the findings as JSON to `FILE`")
	return cmd
}

func checkPaths(paths []string, findingsPath string) error {
	report, err := cli.NewReport(os.Stderr, findingsPath, paths...)
	if err != nil {
		return err
	}
	findings, unreadable := lsp.Check(paths...)
	status := 0
	for _, f := range findings {
		report.Print(f)
		if f.Kind == finding.Limit {
			status = statusUsage
		} else if f.Severity == finding.Error {
			status = max(status, statusFindings)
		}
	}
	if err := errors.Join(unreadable, report.Save(findings)); err != nil {
		return err
	}
	return exitStatus(status)
}
