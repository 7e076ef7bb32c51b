package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// OnlyCommands refuses a root's arguments, and suggests a command: for an Oz file, forFiles.
func OnlyCommands(forFiles string) cobra.PositionalArgs {
	return func(root *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		root.SuggestionsMinimumDistance = 2
		attempt := "--help"
		if near := root.SuggestionsFor(args[0]); strings.HasSuffix(args[0], ".oz") {
			attempt = forFiles + " " + ShellPath(args[0])
		} else if len(near) > 0 {
			attempt = near[0]
		}
		return fmt.Errorf("unknown command %q; try `%s %s`", args[0], root.Name(), attempt)
	}
}
