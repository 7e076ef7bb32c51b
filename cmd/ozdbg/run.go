package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

const maxWorkers = 1024

// machineFlags are the flags of every command that runs a program.
type machineFlags struct {
	options runtime.Options
	seed    uint64
	maxHeap cli.Size
}

func (f *machineFlags) register(cmd *cobra.Command) {
	f.registerDebuggable(cmd)
	cmd.Flags().BoolVar(&f.options.NoEvents, "no-events", false, "turn the event rings off")
	cmd.Flags().StringVar((*string)(&f.options.Schedule), "schedule", "",
		"run threads in the `ORDER` fifo, or message, where a woken consumer runs next (default: fifo on one worker)")
	cli.CompleteFlag(cmd, "schedule", string(runtime.FIFO), string(runtime.Message))
}

// registerDebuggable adds the flags that also make sense under a debugger.
func (f *machineFlags) registerDebuggable(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.options.Workers, "workers", 0, "run `N` threads at once (default: the number of cores)")
	flags.Uint64Var(&f.seed, "seed", 0, "use one worker and the pseudo-random schedule `S`, the same every time")
	flags.Var(&f.maxHeap, "max-heap", "stop if live data and stacks pass `SIZE`, as in 256MB (default 2GB)")
	flags.BoolVar(&f.options.Hazards, "hazards", false, "also look for races and lock-order inversions")
}

func (f *machineFlags) resolve(cmd *cobra.Command) (runtime.Options, error) {
	options, flags := f.options, cmd.Flags()
	if err := checkWorkers(cmd, options.Workers); err != nil {
		return options, err
	}
	if order := options.Schedule; flags.Changed("schedule") && order != runtime.FIFO && order != runtime.Message {
		return options, fmt.Errorf("--schedule must be fifo or message, not %q", order)
	}
	if flags.Changed("seed") && flags.Changed("schedule") {
		return options, errors.New("--seed chooses the order itself, so it does not go with --schedule")
	}
	if flags.Changed("seed") {
		if options.Seed = &f.seed; options.Workers > 1 {
			return options, errors.New("--seed uses one worker, so it does not go with --workers")
		}
	}
	options.MaxHeap, options.Publish = int64(f.maxHeap), true
	options.Stdin, options.Stdout, options.Stderr = os.Stdin, os.Stdout, os.Stderr
	return options, nil
}

func checkWorkers(cmd *cobra.Command, workers int) error {
	if cmd.Flags().Changed("workers") && (workers < 1 || workers > maxWorkers) {
		return fmt.Errorf("--workers must be from 1 to %d", maxWorkers)
	}
	return nil
}

func runCommand() *cobra.Command {
	var machine machineFlags
	var s supervisor
	var recordPath string
	cmd := &cobra.Command{
		Use:   "run [flags] FILE.oz [-- ARGS]",
		Short: "Run a program, and explain it if it hangs or fails",
		Example: `  ozdbg run examples/philosophers.oz
  ozdbg run --seed 7 --findings report.json bank.oz
  ozdbg run tool.oz -- --verbose input.txt`,
		Args:              fileThenArguments,
		ValidArgsFunction: completeProgram("oz"),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := machine.resolve(cmd)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("timeout") && s.timeout <= 0 {
				return errors.New("--timeout must be more than 0")
			}
			if err := refuseRecording(args[0]); err != nil {
				return err
			}
			if recordPath != "" {
				record, err := reserveRecord(recordPath, args[0], s.findingsPath, s.tracePath)
				if err != nil {
					return err
				}
				defer record.close()
				options.Record = record
			}
			options.Args = args[1:]
			return s.supervise(cmd.Context(), runtime.Load, args[0], options)
		},
	}
	machine.register(cmd)
	s.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&recordPath, "record", "", "write what ozdbg replay needs to `FILE`")
	flags.BoolVar(&machine.options.Strict, "strict", false, "exit 3 on a finding that would be only a warning")
	flags.DurationVar(&s.timeout, "timeout", 0, "stop after the time `D`, as in 2s, and say what the threads were doing")
	return cmd
}

func fileThenArguments(cmd *cobra.Command, args []string) error {
	own := cmd.ArgsLenAtDash()
	if own < 0 {
		own = len(args)
	}
	switch {
	case own == 0:
		return fmt.Errorf("name a file to run, as in `%s hello.oz`", cmd.CommandPath())
	case own > 1:
		return fmt.Errorf("name one file; the program's own arguments go after `--`, as in `%s %s -- %s`", cmd.CommandPath(), args[0], args[1])
	}
	return nil
}
