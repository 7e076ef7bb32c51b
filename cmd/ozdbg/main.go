// Command ozdbg runs Oz programs, and explains those that hang or fail.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/finding"
)

const (
	statusUsage       = 2
	statusFault       = 70
	statusInterrupted = 130
)

// exitStatus ends the command with a status, once all has been said.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	// Go's heap is mostly the machine's long-lived slabs, which cost its collector
	// nothing to scan, so letting it double between collections would only waste memory.
	// A short run is spared the collections.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
		time.AfterFunc(50*time.Millisecond, func() { debug.SetGCPercent(50) })
	}
	os.Exit(execute())
}

func execute() (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			status = complain(fmt.Errorf("internal error: %v", fault), statusFault)
		}
	}()
	root := &cobra.Command{
		Use:           "ozdbg",
		Short:         "Run Oz programs, and find out why a thread is waiting",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see `%s --help`)", err, cmd.CommandPath())
	})
	root.AddCommand(runCommand(), exploreCommand(), replayCommand(), replCommand(), tuiCommand(), dapCommand(), traceCommand(), psCommand())
	var exit exitStatus
	if err := root.Execute(); errors.As(err, &exit) {
		return int(exit)
	} else if err != nil {
		return complain(err, statusUsage)
	}
	return 0
}

func complain(err error, status int) int {
	fmt.Fprintln(os.Stderr, "ozdbg:", finding.PrintableLines(err.Error()))
	return status
}
