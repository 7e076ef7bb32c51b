package main

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/runtime"
)

// supervisor sees a run or a replay to its end, and reports on it.
type supervisor struct {
	findingsPath, tracePath string
	timeout                 time.Duration
}

// starter is runtime.Load or runtime.Replay.
type starter func(path string, options runtime.Options) (*runtime.Machine, error)

func (s *supervisor) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.findingsPath, "findings", "", "also write the findings to `FILE` as JSON")
	cmd.Flags().StringVar(&s.tracePath, "trace", "", "write every event to `FILE`, for ozdbg trace")
}

func (s *supervisor) supervise(ctx context.Context, start starter, path string, options runtime.Options) error {
	outliveClosedPipes()
	report, err := cli.NewReport(os.Stderr, s.findingsPath, path)
	if err != nil {
		return err
	}
	closeTrace, err := traceTo(s.tracePath, &options, path, s.findingsPath)
	if err != nil {
		return err
	}
	defer closeTrace()
	options.OnFinding = report.Print
	footer := cli.NewFooter(os.Stdout)
	if footer != nil {
		options.Stdout, options.Stderr = footer.Above(os.Stdout), footer.Above(os.Stderr)
		report.Text = options.Stderr
	}
	result, err := s.startAndWait(ctx, start, path, options, footer)
	if problem := report.Save(result.Findings); problem != nil {
		return problem
	}
	if err != nil {
		return endedBy(err, result.Status)
	}
	return exitStatus(result.Status)
}

func (s *supervisor) startAndWait(ctx context.Context, start starter, path string, options runtime.Options, footer *cli.Footer) (runtime.Result, error) {
	ctx, restore := untilInterrupted(ctx)
	defer restore()

	m, err := start(path, options)
	if invalid, ok := errors.AsType[*runtime.CompileError](err); ok {
		for _, f := range invalid.Findings {
			options.OnFinding(f)
		}
		return runtime.Result{Status: statusUsage, Findings: invalid.Findings}, nil
	} else if err != nil {
		return runtime.Result{Status: statusUsage}, err
	}
	if s.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeout)
		defer cancel()
	}
	if footer != nil {
		defer footer.Close()
		go footer.Follow(m.Growing, m.Done())
	}
	result, err := m.Wait(ctx)
	if departure := (*runtime.Departure)(nil); errors.As(err, &departure) {
		result.Status = statusUsage
	} else if err != nil {
		result.Status = statusFault
	}
	return result, err
}
