package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/runtime"
)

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
