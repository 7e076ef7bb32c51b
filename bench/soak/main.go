// Command soak runs port objects and streams on 4 workers with the terminal UI attached, and fails
// if the memory of either process keeps growing. It needs tmux and ps.
// Run it from the root of the repository: go run ./bench/soak [-time D]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/live"
)

const (
	program = "bench/soak/soak.oz"
	// The time is cut into periods, and each period shows every view of the UI once.
	periods = 15
	views   = 6
)

func main() {
	duration := flag.Duration("time", 15*time.Minute, "run for the time `D`")
	flag.Parse()
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt)
	err := soak(ctx, *duration)
	if restore(); err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(1)
	}
}

func soak(ctx context.Context, duration time.Duration) (err error) {
	scratch, err := os.MkdirTemp("", "ozsoak")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	err = errors.Join(os.Setenv(live.SocketDirVariable, filepath.Join(scratch, "runs")), os.Setenv(live.CacheDirVariable, filepath.Join(scratch, "cache")))
	if err != nil {
		return err
	}
	ozdbg := filepath.Join(scratch, "ozdbg")
	if _, err := outputOf("go", "build", "-o", ozdbg, "./cmd/ozdbg"); err != nil {
		return err
	}

	var rounds, findings lastLine
	run := exec.Command(ozdbg, "run", "--workers", "4", program)
	run.Stdout, run.Stderr = &rounds, &findings
	if err := run.Start(); err != nil {
		return err
	}
	defer func() { _, _ = run.Process.Kill(), run.Wait() }() // it never ends by itself
	for range 100 {
		if rounds.String() == "" {
			time.Sleep(100 * time.Millisecond)
		}
	}
	terminal := tmux(filepath.Join(scratch, "tmux"))
	ui, err := terminal.do("-u", "new-session", "-dP", "-F", "#{pane_pid}", "-x", "160", "-y", "50", ozdbg, "tui", "--attach")
	if err != nil {
		return err
	}
	defer func() { _, _ = terminal.do("kill-server") }() // it is gone already if the UI is

	fmt.Println("| minute | rounds | program, MB | UI, MB |\n| --- | --- | --- | --- |")
	var programPeaks, uiPeaks []float64
	for period := 1; period <= periods; period++ {
		before := rounds.String()
		peaks, err := watch(ctx, terminal, duration/periods, strconv.Itoa(run.Process.Pid), ui)
		if err != nil {
			return err
		} else if findings.String() != "" || rounds.String() == before {
			return fmt.Errorf("the program failed or stands still after round %s: %s", rounds.String(), findings.String())
		}
		programPeaks, uiPeaks = append(programPeaks, peaks[0]), append(uiPeaks, peaks[1])
		fmt.Printf("| %.3g | %s | %.1f | %.1f |\n", duration.Minutes()*float64(period)/periods, rounds.String(), peaks[0], peaks[1])
	}
	return errors.Join(checkFlat("the program", programPeaks), checkFlat("the UI", uiPeaks))
}

// watch shows each view in turn, and returns the peak resident size of each process.
func watch(ctx context.Context, terminal tmux, period time.Duration, pids ...string) ([]float64, error) {
	peaks := make([]float64, len(pids))
	for view := 1; view <= views; view++ {
		if _, err := terminal.do("send-keys", strconv.Itoa(view)); err != nil {
			return nil, err
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(period / views):
		}
		if screen, err := terminal.do("capture-pane", "-p"); err != nil || !strings.Contains(screen, "► running") {
			return nil, errors.Join(fmt.Errorf("the UI does not show a running program:\n%s", screen), err)
		}
		for i, pid := range pids {
			size, err := residentMegabytes(pid)
			if err != nil {
				return nil, err
			}
			peaks[i] = max(peaks[i], size)
		}
	}
	return peaks, nil
}

// checkFlat compares a typical peak of the last third of the time with the highest of the first, in which buffers fill.
func checkFlat(process string, peaks []float64) error {
	const allowance = 1.15
	early, late := slices.Max(peaks[:periods/3]), slices.Sorted(slices.Values(peaks[2*periods/3:]))[periods/6]
	if late > early*allowance {
		return fmt.Errorf("%s grew from %.1f MB to %.1f MB", process, early, late)
	}
	return nil
}
