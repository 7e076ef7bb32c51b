// Command ozdbg runs Oz programs, and explains those that hang or fail.
package main

import (
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
)

const (
	statusUsage       = cli.StatusUsage
	statusFault       = cli.StatusFault
	statusInterrupted = 130
	statusClosedPipe  = 141
)

type exitStatus = cli.Exit

func main() {
	// Go's heap is mostly the machine's long-lived slabs, which cost its collector
	// nothing to scan, so letting it double between collections would only waste memory.
	// A short run is spared the collections.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
		time.AfterFunc(50*time.Millisecond, func() { debug.SetGCPercent(50) })
	}
	os.Exit(cli.Execute(rootCommand()))
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ozdbg",
		Short: "Run Oz programs, and find out why a thread is waiting",
		Example: `  ozdbg run bank.oz
  ozdbg explore bank.oz
  ozdbg tui bank.oz`,
		Args: cli.OnlyCommands("run"),
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	root.AddCommand(runCommand(), exploreCommand(), replayCommand(), replCommand(), tuiCommand(), dapCommand(), traceCommand(), psCommand())
	return root
}

func complain(err error, status int) int { return cli.Complain("ozdbg", err, status) }
