package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	goruntime "runtime"
	"slices"
	"strconv"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tui"
)

func tuiCommand() *cobra.Command {
	var machine machineFlags
	var attach, paused bool
	cmd := &cobra.Command{
		Use:   "tui [flags] FILE.oz [-- ARGS] | RECORDING | --attach [PID]",
		Short: "Watch threads, locks and deadlocks live in the terminal",
		Example: `  ozdbg tui examples/philosophers.oz
  ozdbg tui --paused bank.oz
  ozdbg tui failure.ozrec
  ozdbg tui --attach`,
		ValidArgsFunction: func(cmd *cobra.Command, args []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if attach {
				return runningPrograms(), cobra.ShellCompDirectiveNoFileComp
			}
			return completeProgram("oz", recordingExtension[1:])(cmd, args, start)
		},
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			// These signals would otherwise end the process with the terminal still raw.
			ctx, restore := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
			defer restore()
			if attach {
				err = attachUI(ctx, cmd, args)
			} else {
				err = launchUI(ctx, cmd, args, &machine, paused)
			}
			if errors.Is(err, tui.ErrNoTerminal) {
				return fmt.Errorf("%w; without one, use `ozdbg run`", err)
			}
			return err
		},
	}
	machine.registerDebuggable(cmd)
	cmd.Flags().BoolVar(&attach, "attach", false, "join a running program: the process PID, the only one, or one to choose")
	cmd.Flags().BoolVar(&paused, "paused", false, "stop at the first statement, so that breakpoints can be set")
	return cmd
}

func attachUI(ctx context.Context, cmd *cobra.Command, args []string) error {
	if cmd.Flags().NFlag() > 1 {
		return errors.New("--attach joins a program that has started already, so it takes no other flag")
	}
	if len(args) == 0 {
		return tui.Attach(ctx, 0)
	}
	pid, err := strconv.Atoi(args[0])
	if err != nil || pid <= 0 || len(args) > 1 {
		return errors.New("--attach takes one process number; `ozdbg ps` lists them")
	}
	return tui.Attach(ctx, pid)
}

// uiThreads is how many of Go's processors are kept for the UI, so that a key does not queue behind the workers.
const uiThreads = 2

func launchUI(ctx context.Context, cmd *cobra.Command, args []string, machine *machineFlags, paused bool) error {
	if err := fileThenArguments(cmd, args); err != nil {
		return err
	}
	options, err := machine.resolve(cmd)
	if err != nil {
		return err
	}
	cores := goruntime.GOMAXPROCS(0)
	goruntime.GOMAXPROCS(cores + uiThreads)
	if options.Seed != nil {
		cores = 1
	}
	config := debugger.Config{
		Program: args[0], Args: args[1:], Workers: cmp.Or(options.Workers, cores),
		Seed: options.Seed, Hazards: options.Hazards, MaxHeap: options.MaxHeap, Publish: true,
	}
	if runtime.IsRecording(args[0]) {
		if len(args) > 1 || slices.ContainsFunc([]string{"workers", "seed", "max-heap"}, cmd.Flags().Changed) {
			return errors.New("a recording fixes the program's arguments, --workers, --seed and --max-heap")
		}
		config = debugger.Config{Recording: args[0], Hazards: options.Hazards, Publish: true}
	}
	err = tui.Launch(ctx, tui.Config{Paused: paused, Config: config})
	invalid, ok := errors.AsType[*runtime.CompileError](err)
	if !ok {
		return err
	}
	report, err := cli.NewReport(os.Stderr, "")
	if err != nil {
		return err
	}
	for _, f := range invalid.Findings {
		report.Print(f)
	}
	return exitStatus(statusUsage)
}
