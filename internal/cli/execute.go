// Package cli holds what the commands have in common, from their flags to their exit statuses.
package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/finding"
)

// The exit statuses that every command has.
const (
	StatusUsage = 2
	StatusFault = 70
)

// Exit is the error that ends a command with a status once all has been said.
type Exit int

func (s Exit) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Execute runs a root command and returns the exit status. No panic gets past it.
func Execute(root *cobra.Command) (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			status = Complain(root.Name(), fmt.Errorf("internal error: %v", fault), StatusFault)
		}
	}()
	root.SilenceErrors, root.SilenceUsage, root.Version = true, true, version()
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see `%s --help`)", err, cmd.CommandPath())
	})
	addCompletionCommand(root)
	err := root.Execute()
	if exit, ok := errors.AsType[Exit](err); ok {
		return int(exit)
	} else if err != nil {
		return Complain(root.Name(), err, StatusUsage)
	}
	return 0
}

// Complain prints a command's error, and returns status.
func Complain(command string, err error, status int) int {
	fmt.Fprintf(os.Stderr, "%s: %s\n", command, finding.PrintableLines(err.Error()))
	return status
}

// version is the tag or the commit that Go stamps on a build from a clone.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
