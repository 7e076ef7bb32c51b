// Command bench times the programs in bench/programs, beside Erlang if it is installed.
// Run it from the root of the repository: go run ./bench [-scale] [NAME...]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	programs = "bench/programs"
	scaleUp  = 10
)

// column is one way of running a program.
type column struct {
	title string
	// command returns nil if there is no such program.
	command func(name string) []string
}

func main() {
	rounds := flag.Int("rounds", 3, "take the median of `N` runs")
	scale := flag.Bool("scale", false, "also time ten times the work")
	flag.Parse()
	if err := report(flag.Args(), max(*rounds, 1), *scale); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func report(names []string, rounds int, scale bool) (err error) {
	scratch, err := os.MkdirTemp("", "ozbench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	ozdbg := filepath.Join(scratch, "ozdbg.exe")
	if _, err := measure([]string{"go", "build", "-o", ozdbg, "./cmd/ozdbg"}); err != nil {
		return err
	}
	if len(names) == 0 {
		paths, _ := filepath.Glob(programs + "/*.oz") // the pattern is well formed
		for _, path := range paths {
			names = append(names, strings.TrimSuffix(filepath.Base(path), ".oz"))
		}
	}
	columns := append(ozColumns(ozdbg), erlangColumns(scratch)...)
	titles := []string{"program"}
	for _, c := range columns {
		titles = append(titles, c.title)
	}
	if titles = append(titles, "peak MB"); scale {
		titles = append(titles, "10× the work")
	}
	printRow(titles)
	printRow(slices.Repeat([]string{"---"}, len(titles)))
	for _, name := range names {
		cells, err := timeProgram(name, columns, rounds)
		if err == nil && scale {
			var growth float64
			growth, err = timeGrowth(ozdbg, name, scratch, rounds)
			cells = append(cells, fmt.Sprintf("%.1f×", growth))
		}
		if err != nil {
			return err
		}
		printRow(cells)
	}
	return nil
}

func printRow(cells []string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func ozColumns(ozdbg string) []column {
	with := func(title string, flags ...string) column {
		return column{title, func(name string) []string {
			return slices.Concat([]string{ozdbg, "run"}, flags, []string{filepath.Join(programs, name+".oz")})
		}}
	}
	return []column{with("1 worker", "--workers", "1"), with("2 workers", "--workers", "2"), with("2, fifo", "--workers", "2", "--schedule", "fifo")}
}

func erlangColumns(scratch string) []column {
	source := filepath.Join(programs, "same_work.erl")
	text, err := os.ReadFile(source)
	if err == nil {
		err = exec.Command("erlc", "-o", scratch, source).Run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench: leaving Erlang out:", err)
		return nil
	}
	return []column{{"Erlang, 2", func(name string) []string {
		if !strings.Contains(string(text), "run("+name+")") {
			return nil
		}
		return []string{"erl", "-noshell", "+S", "2", "+P", "2000000", "-pa", scratch, "-run", "same_work", "main", name}
	}}}
}

// timeProgram takes the columns in turn within each round, so that a busy moment falls on them alike.
func timeProgram(name string, columns []column, rounds int) (cells []string, err error) {
	want, err := os.ReadFile(filepath.Join(programs, name+".out"))
	if err != nil {
		return nil, err
	}
	times, peak := make([][]time.Duration, len(columns)), int64(0)
	for range rounds {
		for i, c := range columns {
			command := c.command(name)
			if command == nil {
				continue
			}
			m, err := measure(command)
			if err != nil {
				return nil, err
			} else if m.output != string(want) {
				return nil, fmt.Errorf("%s (%s) printed %q, not %q", name, c.title, m.output, want)
			}
			if times[i] = append(times[i], m.elapsed); command[0] != "erl" {
				peak = max(peak, m.peakBytes)
			}
		}
	}
	cells = []string{name}
	for _, all := range times {
		if slices.Sort(all); len(all) == 0 {
			cells = append(cells, "")
		} else {
			cells = append(cells, fmt.Sprintf("%.2f s", all[rounds/2].Seconds()))
		}
	}
	return append(cells, fmt.Sprint(peak>>20)), nil
}

// timeGrowth returns the median of how many times as long the larger work takes, each time straight after the smaller.
func timeGrowth(ozdbg, name, scratch string, rounds int) (float64, error) {
	original := filepath.Join(programs, name+".oz")
	text, err := os.ReadFile(original)
	if err != nil {
		return 0, err
	}
	path := filepath.Join(scratch, "scaled.oz")
	if err := os.WriteFile(path, []byte(strings.Replace(string(text), "Scale = 1", fmt.Sprint("Scale = ", scaleUp), 1)), 0o600); err != nil {
		return 0, err
	}
	ratios := make([]float64, rounds)
	for i := range ratios {
		short, shortErr := measure([]string{ozdbg, "run", "--workers", "1", original})
		long, longErr := measure([]string{ozdbg, "run", "--workers", "1", path})
		if err := errors.Join(shortErr, longErr); err != nil {
			return 0, err
		}
		ratios[i] = float64(long.elapsed) / float64(short.elapsed)
	}
	slices.Sort(ratios)
	return ratios[rounds/2], nil
}

type measurement struct {
	output    string
	elapsed   time.Duration
	peakBytes int64
}

func measure(command []string) (measurement, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = os.Stderr
	start := time.Now()
	output, err := cmd.Output()
	if err != nil {
		return measurement{}, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	return measurement{string(output), time.Since(start), peakBytes(cmd.ProcessState)}, nil
}
