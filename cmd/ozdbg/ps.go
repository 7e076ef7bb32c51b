package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/tracer"
)

// psPatience is how long a run has to answer. A stopped process never does.
const psPatience = 2 * time.Second

func psCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "ps",
		Short:             "List your running Oz programs",
		Long:              "List your running Oz programs, with their threads and findings. `ozdbg tui --attach PID` joins one.",
		Example:           "  ozdbg ps",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			runs, err := live.List()
			if err != nil {
				return err
			}
			rows := describeRuns(cmd.Context(), runs)
			if rows == "" {
				_, err = fmt.Fprintln(cmd.ErrOrStderr(), "no Oz programs are running")
				return err
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			_, err = io.WriteString(table, "PID\tTIME\tTHREADS\tFINDINGS\tPROGRAM\n"+rows)
			return errors.Join(err, table.Flush())
		},
	}
}

func describeRuns(ctx context.Context, runs []live.Info) string {
	ctx, cancel := context.WithTimeout(ctx, psPatience)
	defer cancel()
	rows := make([]string, len(runs))
	var asking sync.WaitGroup
	for i, run := range runs {
		asking.Go(func() { rows[i] = describeRun(ctx, run) })
	}
	asking.Wait()
	return strings.Join(rows, "")
}

// describeRun returns a row of the table, or nothing for a run that has just ended.
func describeRun(ctx context.Context, run live.Info) string {
	threads, found := "not answering", "?"
	if client, err := live.Dial(run.PID); err == nil {
		defer func() { _ = client.Close() }()
		var findings []finding.Finding
		if client.Call(ctx, live.MethodFindings, nil, &findings) == nil {
			found = countFindings(findings)
		}
		var snapshot tracer.Snapshot
		if err := client.Call(ctx, live.MethodSnapshot, nil, &snapshot); err == nil {
			threads = countThreads(snapshot.Counts)
		} else if errors.Is(err, live.ErrGone) {
			return ""
		}
	}
	return fmt.Sprintf("%d\t%s\t%s\t%s\t%s\n", run.PID, time.Since(run.Started).Round(time.Second), threads, found, commandLine(run))
}

func countThreads(counts map[tracer.State]int) string {
	var parts []string
	for _, state := range []tracer.State{tracer.Running, tracer.Runnable, tracer.Waiting, tracer.Idle, tracer.Deadlocked, tracer.Stuck} {
		name := string(state)
		if state == tracer.Deadlocked {
			name = "deadlocked"
		}
		if counts[state] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[state], name))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func countFindings(findings []finding.Finding) string {
	counts := map[finding.Kind]int{}
	for _, f := range findings {
		counts[f.Kind]++
	}
	var parts []string
	for _, f := range findings {
		if count := counts[f.Kind]; count > 0 {
			parts, counts[f.Kind] = append(parts, fmt.Sprintf("%d %s", count, f.Kind)), 0
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

// commandLine quotes what would break the table or reach the terminal as a control sequence.
func commandLine(run live.Info) string {
	words := append([]string{cmp.Or(run.Program, "(interactive)")}, run.Args...)
	for i, word := range words {
		if word == "" || strings.ContainsFunc(word, func(r rune) bool { return r == ' ' || !strconv.IsPrint(r) }) {
			words[i] = strconv.Quote(word)
		}
	}
	return strings.Join(words, " ")
}
