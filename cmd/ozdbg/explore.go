package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

const (
	defaultSearchTime = 5 * time.Second
	maxSearchInput    = 64 << 20
)

// search is one use of `ozdbg explore`.
type search struct {
	options                             runtime.ExploreOptions
	shard                               string
	inputPath, findingsPath, recordPath string
}

func exploreCommand() *cobra.Command {
	var s search
	cmd := &cobra.Command{
		Use:   "explore [flags] FILE.oz [-- ARGS]",
		Short: "Search schedules for one that goes wrong",
		Long: `Run a program under many schedules, until one ends in a deadlock, a stuck top-level
thread or an uncaught exception. That schedule is shortened, told step by step, and recorded.

The runs have a virtual clock, change no file and start no process.`,
		Example: `  ozdbg explore bank.oz
  ozdbg explore --time 10m --shard 2/8 --record failure.ozrec bank.oz`,
		Args:              fileThenArguments,
		ValidArgsFunction: completeProgram("oz"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(s.resolve(cmd), refuseRecording(args[0])); err != nil {
				return err
			}
			if err := s.readInput(); err != nil {
				return err
			}
			s.options.Args = args[1:]
			return s.run(cmd.Context(), args[0])
		},
	}
	flags := cmd.Flags()
	flags.DurationVar(&s.options.Time, "time", defaultSearchTime, "search for at most the time `D`")
	flags.IntVar(&s.options.Runs, "runs", 0, "try at most `N` schedules, for as long as that takes unless --time is given")
	flags.StringVar(&s.shard, "shard", "1/1", "do part `I/N` of a search that is spread over N machines")
	flags.IntVar(&s.options.Steps, "steps", 0, "cut a run after `N` synchronising steps (default 100000)")
	flags.IntVar(&s.options.Workers, "workers", 0, "try `N` schedules at once (default: the number of cores)")
	flags.StringVar(&s.inputPath, "input", "", "give every run `FILE` as its standard input; - is this command's own")
	flags.StringVar(&s.findingsPath, "findings", "", "also write the finding to `FILE` as JSON")
	flags.StringVar(&s.recordPath, "record", "", "write the failing run to `FILE` (default: a file in your cache)")
	return cmd
}

func (s *search) resolve(cmd *cobra.Command) error {
	o, given := &s.options, cmd.Flags().Changed
	for _, bound := range []struct {
		flag  string
		value int64
	}{{"time", int64(o.Time)}, {"runs", int64(o.Runs)}, {"steps", int64(o.Steps)}} {
		if given(bound.flag) && bound.value <= 0 {
			return fmt.Errorf("--%s must be more than 0", bound.flag)
		}
	}
	if given("runs") && !given("time") {
		o.Time = 0
	}
	part, parts, _ := strings.Cut(s.shard, "/")
	var partErr, partsErr error
	o.Shard, partErr = strconv.Atoi(part)
	o.Shards, partsErr = strconv.Atoi(parts)
	if partErr != nil || partsErr != nil || o.Shard < 1 || o.Shard > o.Shards {
		return errors.New("--shard takes I/N with I from 1 to N, as in 2/8")
	}
	return checkWorkers(cmd, o.Workers)
}

// readInput reads only on request, since an inherited pipe may never end.
func (s *search) readInput() (err error) {
	if s.inputPath == "" {
		return nil
	}
	input := os.Stdin
	if s.inputPath != "-" {
		if input, err = os.Open(s.inputPath); err != nil {
			return fmt.Errorf("--input: %w", err)
		}
		defer func() { _ = input.Close() }() // it was only read
	}
	if s.options.Stdin, err = io.ReadAll(io.LimitReader(input, maxSearchInput+1)); err != nil {
		return fmt.Errorf("--input: %w", err)
	} else if len(s.options.Stdin) > maxSearchInput {
		return fmt.Errorf("--input takes at most %d MB", maxSearchInput>>20)
	}
	return nil
}

func (s *search) run(ctx context.Context, program string) (err error) {
	var record *recordFile
	if s.recordPath != "" {
		if record, err = reserveRecord(s.recordPath, program, s.findingsPath); err != nil {
			return err
		}
		defer record.close()
	}
	report, err := cli.NewReport(os.Stderr, s.findingsPath, program, s.inputPath)
	if err != nil {
		return err
	}
	ctx, restore := untilInterrupted(ctx)
	defer restore()
	result, err := s.exploreWithProgress(ctx, program)

	var findings []runtime.Finding
	if invalid, ok := errors.AsType[*runtime.CompileError](err); ok {
		findings, err = invalid.Findings, exitStatus(statusUsage)
	} else if result.Failure != nil {
		findings = append(findings, result.Failure.Finding)
	}
	for _, f := range findings {
		report.Print(f)
	}
	switch {
	case err != nil && result.Runs > 0:
		err = exitStatus(complain(err, statusFault))
	case err != nil:
	case result.Failure != nil:
		fmt.Fprint(os.Stderr, "\n", story(program, result), "\n")
		offerRecording(record, program, result.Failure.Recording)
		err = exitStatus(result.Failure.Status)
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "interrupted;", s.coverage(result))
		err = exitStatus(statusInterrupted)
	default:
		fmt.Fprintln(os.Stderr, s.coverage(result))
	}
	return cmp.Or(report.Save(findings), err)
}

func (s *search) exploreWithProgress(ctx context.Context, program string) (runtime.Exploration, error) {
	options := s.options
	if footer := cli.NewFooter(os.Stderr); footer != nil {
		defer footer.Close()
		options.Progress = func(soFar runtime.Exploration) { footer.Show([]string{s.progress(soFar)}) }
	}
	return runtime.Explore(ctx, program, options)
}

func (s *search) progress(soFar runtime.Exploration) string {
	const cells = 24
	spent := 0.0
	if s.options.Time > 0 {
		spent = float64(soFar.Elapsed) / float64(s.options.Time)
	}
	if s.options.Runs > 0 {
		spent = max(spent, float64(soFar.Runs)/float64(s.options.Runs))
	}
	bar := strings.Repeat("=", int(min(spent, 1)*cells))
	return fmt.Sprintf("[%-*s] %s, %s", cells, bar, plural(soFar.Runs, "schedule"), plural(soFar.Outputs, "output"))
}

// coverage is one line, which an editor can show as it is.
func (s *search) coverage(result runtime.Exploration) string {
	reach, outputs := "not exhaustive", plural(result.Outputs, "different output")
	if result.Exhaustive {
		reach = "exhaustive"
	}
	if result.Outputs == 1 {
		outputs = "1 output"
	}
	if s.options.Shards > 1 {
		reach += fmt.Sprintf(", shard %d/%d", s.options.Shard, s.options.Shards)
	}
	return fmt.Sprintf("no failure in %s (%.1f s, %s); %d cut at the step bound; %s",
		plural(result.Runs, "schedule"), result.Elapsed.Seconds(), reach, result.Cut, outputs)
}

// offerRecording falls back on the cache, since the search that found the failure may have been long.
func offerRecording(record *recordFile, program string, recording []byte) {
	var path string
	var err error
	if record != nil {
		path = record.file.Name()
		if _, err = record.Write(recording); err != nil {
			complain(fmt.Errorf("--record: %w", err), 0)
		}
	}
	if record == nil || err != nil {
		if path, err = cacheRecording(program, recording); err != nil {
			complain(fmt.Errorf("cannot keep the recording: %w; name a file with --record", err), 0)
			return
		}
	}
	fmt.Fprintf(os.Stderr, "Run it again:   ozdbg replay %[1]s\nDebug it:       ozdbg tui %[1]s\n", cli.ShellPath(path))
}
