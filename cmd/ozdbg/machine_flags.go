package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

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
	if cmd.Flags().Changed("workers") && (workers < 1 || workers > runtime.MaxWorkers) {
		return fmt.Errorf("--workers must be from 1 to %d", runtime.MaxWorkers)
	}
	return nil
}
