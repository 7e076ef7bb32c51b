package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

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
	if flags.Changed("workers") && (options.Workers < 1 || options.Workers > maxWorkers) {
		return options, fmt.Errorf("--workers must be from 1 to %d", maxWorkers)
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

func runCommand() *cobra.Command {
	var machine machineFlags
	var findingsPath, tracePath string
	var timeout time.Duration
	cmd := &cobra.Command{
		Use:   "run [flags] FILE.oz [-- ARGS]",
		Short: "Run a program, and explain it if it hangs or fails",
		Example: `  ozdbg run examples/philosophers.oz
  ozdbg run --seed 7 --findings report.json bank.oz
  ozdbg run tool.oz -- --verbose input.txt`,
		Args: fileThenArguments,
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := machine.resolve(cmd)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("timeout") && timeout <= 0 {
				return errors.New("--timeout must be more than 0")
			}
			report, err := cli.NewReport(os.Stderr, findingsPath, args[0])
			if err != nil {
				return err
			}
			closeTrace, err := traceTo(tracePath, &options, args[0], findingsPath)
			if err != nil {
				return err
			}
			defer closeTrace()
			options.Args, options.OnFinding = args[1:], report.Print
			footer := cli.NewFooter(os.Stdout)
			if footer != nil {
				options.Stdout, options.Stderr = footer.Above(os.Stdout), footer.Above(os.Stderr)
				report.Text = options.Stderr
			}
			result, err := runFile(cmd.Context(), args[0], options, timeout, footer)
			if problem := report.Save(result.Findings); problem != nil {
				return problem
			}
			if err != nil {
				return exitStatus(complain(err, result.Status))
			}
			return exitStatus(result.Status)
		},
	}
	machine.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&findingsPath, "findings", "", "also write the findings to `FILE` as JSON")
	flags.StringVar(&tracePath, "trace", "", "write every event to `FILE`, for ozdbg trace")
	flags.BoolVar(&machine.options.Strict, "strict", false, "exit 3 on a finding that would be only a warning")
	flags.DurationVar(&timeout, "timeout", 0, "stop after the time `D`, as in 2s, and say what the threads were doing")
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

func runFile(ctx context.Context, path string, options runtime.Options, timeout time.Duration, footer *cli.Footer) (runtime.Result, error) {
	ctx, restore := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer restore()
	// A second Ctrl-C ends the process at once.
	context.AfterFunc(ctx, restore)

	m, err := runtime.Load(path, options)
	if invalid, ok := errors.AsType[*runtime.CompileError](err); ok {
		for _, f := range invalid.Findings {
			options.OnFinding(f)
		}
		return runtime.Result{Status: statusUsage, Findings: invalid.Findings}, nil
	} else if err != nil {
		return runtime.Result{Status: statusUsage}, err
	}
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	if footer != nil {
		defer footer.Close()
		go footer.Follow(m.Growing, m.Done())
	}
	result, err := m.Wait(ctx)
	if err != nil {
		result.Status = statusFault
	}
	return result, err
}
