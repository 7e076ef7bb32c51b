package export

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/tracer"
)

const summaryRows = 10

// Summary writes where threads waited longest, the most contended locks, the
// lines that allocated most, the collections and the run's findings.
func Summary(w io.Writer, trace *tracer.Reader) error {
	t, damage := tallyOf(trace)
	var out bytes.Buffer
	ending := fmt.Sprintf("exit status %d", t.Status)
	if !t.Complete {
		ending = "cut short"
	}
	fmt.Fprintf(&out, "%s on %s, %s, %s, %s\n", duration(int64(t.end)),
		counted(int64(trace.Workers()), "worker"), counted(t.threads, "thread"), counted(t.events, "event"), ending)

	for _, s := range []section{
		waitSection("Longest waits", &t.waits),
		waitSection("Idle, waiting for a message or a demand", &t.idle),
		lockSection(&t.locks),
		allocationSection(&t.allocation),
		collectionSection(t),
	} {
		s.write(&out)
	}
	for _, f := range t.Findings[:min(len(t.Findings), summaryRows)] {
		out.WriteByte('\n')
		_ = finding.WriteText(&out, f, false) // a Buffer does not fail
	}
	if more := len(t.Findings) - summaryRows; more > 0 {
		fmt.Fprintf(&out, "\nand %s\n", counted(int64(more), "more finding"))
	}
	_, err := out.WriteTo(w)
	return cmp.Or(err, damage)
}

func waitSection(title string, waits *table) section {
	return section{title, []string{"total", "longest", "waits", "thread", "for", "at"}, 3, waits, func(r *row) []string {
		return []string{duration(r.total), duration(r.most), grouped(r.count), r.threads.name(), awaited(r.wait, r.object+r.awaited.name()), r.line.String()}
	}}
}

// awaited says what a wait is for. Some objects' names already say what they are.
func awaited(wait tracer.WaitKind, object string) string {
	if object == "" || wait.IsCoordination() || wait == tracer.ForLock && strings.HasPrefix(object, "the ") {
		return cmp.Or(object, string(wait))
	}
	return string(wait) + " " + object
}

func lockSection(locks *table) section {
	columns := []string{"waited", "longest", "waits", "releases", "held", "made at", "source"}
	return section{"Most contended locks", columns, 5, locks, func(r *row) []string {
		return []string{duration(r.total), duration(r.most), grouped(r.count), grouped(r.held.count), duration(r.held.total), r.line.String(), excerpt(r.source)}
	}}
}

func allocationSection(allocation *table) section {
	var lines table
	var total int64
	for _, r := range allocation.rows {
		lines.row(origin{line: r.line}, r.source).add(r.total)
		total += r.total
	}
	return section{"Top allocating lines", []string{"bytes", "share", "at", "source"}, 2, &lines, func(r *row) []string {
		return []string{size(r.total), fmt.Sprintf("%.0f%%", 100*float64(r.total)/float64(max(total, 1))), r.line.String(), excerpt(r.source)}
	}}
}

func collectionSection(t *tally) section {
	title := "Collections"
	if t.pauses.count > 0 {
		title += fmt.Sprintf(": %s, pausing for %s; the heap reached %s, and the last left %s",
			grouped(t.pauses.count), duration(t.pauses.total), size(t.largestHeap), size(t.live))
	}
	return section{title, []string{"pause", "longest", "count", "asked by", "at"}, 3, &t.askers, func(r *row) []string {
		if r.threads.name() == "" {
			return []string{duration(r.total), duration(r.most), grouped(r.count), "a tool", ""}
		}
		return []string{duration(r.total), duration(r.most), grouped(r.count), r.threads.name(), r.line.String()}
	}}
}

// section is a table as text.
type section struct {
	title   string
	columns []string
	numeric int // so many of the first columns are aligned on the right
	table   *table
	cells   func(*row) []string
}

func (s section) write(out *bytes.Buffer) {
	rows := s.table.largestFirst()
	if len(rows) == 0 {
		fmt.Fprintf(out, "\n%s: none\n", s.title)
		return
	}
	grid := [][]string{s.columns}
	for _, r := range rows[:min(len(rows), summaryRows)] {
		grid = append(grid, s.cells(r))
	}
	widths := make([]int, len(s.columns))
	for _, cells := range grid {
		for i := range cells {
			cells[i] = finding.Printable(cells[i])
			widths[i] = max(widths[i], finding.Width(cells[i]))
		}
	}
	fmt.Fprintf(out, "\n%s\n", s.title)
	for _, cells := range grid {
		for i, cell := range cells {
			if padding := strings.Repeat(" ", widths[i]-finding.Width(cell)); i < s.numeric {
				cells[i] = padding + cell
			} else {
				cells[i] = cell + padding
			}
		}
		fmt.Fprintf(out, "  %s\n", strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	if more := len(rows) - summaryRows; more > 0 {
		fmt.Fprintf(out, "  and %d more\n", more)
	}
}

func excerpt(source string) string {
	const maxRunes = 48
	text := []rune(strings.Join(strings.Fields(source), " "))
	if len(text) > maxRunes {
		return string(text[:maxRunes-3]) + "..."
	}
	return string(text)
}

func duration(nanoseconds int64) string {
	switch d := time.Duration(nanoseconds); {
	case d == 0:
		return "0"
	case d < time.Microsecond:
		return "<1 µs"
	case d < time.Millisecond:
		return fmt.Sprintf("%d µs", d.Microseconds())
	case d < time.Second:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	default:
		return fmt.Sprintf("%.2f s", d.Seconds())
	}
}

func size(bytes int64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%d B", bytes)
	}
	amount, units := float64(bytes)/1024, "KMGT"
	for ; amount >= 1024 && len(units) > 1; units = units[1:] {
		amount /= 1024
	}
	return fmt.Sprintf("%.1f %cB", amount, units[0])
}

// grouped writes a count as in 1,234,567.
func grouped(n int64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(n) + " " + noun
}
