package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/tracer"
	"github.com/oztools/oztools/tracer/export"
)

type exporter func(io.Writer, *tracer.Reader) error

func traceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Read a trace file written by `ozdbg run --trace`",
		Example: `  ozdbg run --trace run.trace bank.oz
  ozdbg trace summary run.trace
  ozdbg trace export --format perfetto -o timeline.json run.trace`,
		Args: cobra.ArbitraryArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("say what to do, as in `ozdbg trace summary TRACE` or `ozdbg trace export --format perfetto TRACE`")
		},
	}
	cmd.AddCommand(traceExportCommand(), &cobra.Command{
		Use:     "summary TRACE",
		Short:   "List the longest waits, contended locks, allocating lines and collections",
		Example: "  ozdbg trace summary run.trace",
		Args:    oneTrace,
		RunE:    func(_ *cobra.Command, args []string) error { return exportTrace(args[0], "", export.Summary) },
	})
	return cmd
}

func traceExportCommand() *cobra.Command {
	var format, profile, output string
	cmd := &cobra.Command{
		Use:   "export --format FORMAT [-o FILE] TRACE",
		Short: "Convert a trace for Perfetto, pprof, Graphviz or a script",
		Example: `  ozdbg trace export --format perfetto -o timeline.json run.trace
  ozdbg trace export --format pprof --profile heap -o heap.pprof run.trace
  ozdbg trace export --format dot run.trace | dot -Tsvg > waits.svg`,
		Args: oneTrace,
		RunE: func(cmd *cobra.Command, args []string) error {
			profiles := map[string]exporter{"block": export.BlockProfile, "heap": export.HeapProfile}
			formats := map[string]exporter{"perfetto": export.Perfetto, "pprof": profiles[profile], "jsonl": export.JSONLines, "dot": export.WaitGraph}
			switch {
			case profiles[profile] == nil:
				return errors.New("--profile must be block or heap")
			case formats[format] == nil:
				return errors.New("--format must be perfetto, pprof, jsonl or dot")
			case format != "pprof" && cmd.Flags().Changed("profile"):
				return errors.New("--profile goes only with --format pprof")
			case format == "pprof" && output == "" && term.IsTerminal(int(os.Stdout.Fd())):
				return errors.New("a profile is not text; name a file for it with -o")
			}
			return exportTrace(args[0], output, formats[format])
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&format, "format", "", "write `FORMAT`: perfetto, pprof, jsonl or dot")
	flags.StringVar(&profile, "profile", "block", "for pprof, the `KIND` of profile: block or heap")
	flags.StringVarP(&output, "output", "o", "", "write to `FILE` (default: standard output)")
	cli.CompleteFlag(cmd, "format", "perfetto", "pprof", "jsonl", "dot")
	cli.CompleteFlag(cmd, "profile", "block", "heap")
	return cmd
}

func oneTrace(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return errors.New("name one trace file, as written by `ozdbg run --trace FILE`")
	}
	return nil
}

func exportTrace(path, output string, write exporter) (err error) {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	trace, err := tracer.NewReader(file)
	if err != nil {
		return aboutTrace(path, err)
	}
	out := os.Stdout
	if output != "" {
		if out, err = cli.CreateOutput("-o", output, path); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, out.Close()) }()
	}
	if err := write(out, trace); err != nil {
		return aboutTrace(path, err)
	}
	outcome, err := trace.Outcome()
	if !outcome.Complete {
		complain(fmt.Errorf("%s was cut short, or is still being written; it was read up to its last whole record", path), 0)
	}
	return err
}

// aboutTrace names the trace in an error that does not name a file already.
func aboutTrace(path string, err error) error {
	if errors.As(err, new(*os.PathError)) {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
