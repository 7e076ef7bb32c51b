package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/cli"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime"
)

// A long story keeps its start, its end, and as many preemptions as fit, the latest first.
const (
	maxStoryRows     = 30
	openingRows      = 4
	closingRows      = 8
	aroundPreemption = 2

	maxNameCells   = 32
	maxSourceCells = 60
	maxOutputLines = 8
	maxOutputCells = 100
)

// storyRow is a step, or the same step many times over.
type storyRow struct {
	runtime.StoryLine
	times int
	shown bool
}

// story tells how a failing schedule came to its finding.
func story(program string, result runtime.Exploration) string {
	var text strings.Builder
	failure := result.Failure
	fmt.Fprintf(&text, "Found after %s. This one needs %s", plural(result.Runs, "schedule"), plural(failure.Preemptions, "preemption"))
	if len(failure.Story) == 0 {
		text.WriteString(".\n")
	} else {
		text.WriteString(":\n\n")
		writeRows(&text, foldStory(failure.Story), program)
	}
	if failure.Output != "" {
		text.WriteString("\nIt prints:\n\n")
		writeOutput(&text, failure.Output)
	}
	return text.String()
}

func foldStory(lines []runtime.StoryLine) (rows []storyRow) {
	for _, line := range lines {
		if last := len(rows) - 1; last >= 0 && rows[last].StoryLine == line {
			rows[last].times++
		} else {
			rows = append(rows, storyRow{StoryLine: line, times: 1})
		}
	}
	room := maxStoryRows
	show := func(from, to int) {
		for i := max(from, 0); i < min(to, len(rows)) && room > 0; i++ {
			if !rows[i].shown {
				rows[i].shown, room = true, room-1
			}
		}
	}
	show(0, openingRows)
	show(len(rows)-closingRows, len(rows))
	for i, row := range slices.Backward(rows) {
		if row.Preempted {
			show(i, i+1+aroundPreemption)
			show(i-aroundPreemption, i)
		}
	}
	for i := len(rows) - 1; i >= 0 && room > 0; i-- {
		show(i, i+1)
	}
	return rows
}

// cells are the thread, what it does, where, and that line's text. A place in the main file goes without its name.
func (r storyRow) cells(program string) [4]string {
	fit := func(text string, cells int) string { return cli.Abridge(finding.Printable(text), cells) }
	cells := [4]string{fit(r.Thread, maxNameCells), r.Action}
	if r.times > 1 {
		cells[1] += fmt.Sprintf(" ×%d", r.times)
	}
	if r.Place.Line > 0 {
		if cells[2] = fmt.Sprintf("line %d", r.Place.Line); r.Place.File != program {
			cells[2] = fit(fmt.Sprintf("%s:%d", filepath.Base(r.Place.File), r.Place.Line), maxNameCells)
		}
		cells[3] = fit(strings.ReplaceAll(strings.TrimSpace(r.Place.Source), "\t", " "), maxSourceCells)
	}
	return cells
}

func writeRows(text *strings.Builder, rows []storyRow, program string) {
	var widths [4]int
	for _, row := range rows {
		if row.shown {
			for i, cell := range row.cells(program) {
				widths[i] = max(widths[i], finding.Width(cell))
			}
		}
	}
	folded := 0
	for _, row := range rows {
		if !row.shown {
			folded += row.times
			continue
		} else if folded > 0 {
			fmt.Fprintf(text, "  … %s …\n", plural(folded, "step"))
			folded = 0
		}
		var line strings.Builder
		for i, cell := range row.cells(program) {
			line.WriteString("  " + cell + strings.Repeat(" ", widths[i]-finding.Width(cell)))
		}
		if row.Preempted {
			line.WriteString("  ← preempted")
		}
		text.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
}

func writeOutput(text *strings.Builder, output string) {
	for i, line := range strings.SplitN(strings.TrimSuffix(output, "\n"), "\n", maxOutputLines+1) {
		if i == maxOutputLines {
			line = "…"
		}
		text.WriteString("  " + cli.Abridge(finding.Printable(line), maxOutputCells) + "\n")
	}
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
