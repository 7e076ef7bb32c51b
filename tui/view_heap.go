package tui

import (
	"fmt"
	"time"
)

func (s *state) heapSizes() (sizes []int64) {
	for _, sample := range s.samples {
		sizes = append(sizes, sample.used)
	}
	return sizes
}

// pauseTimes is the time spent collecting since the sample before.
func (s *state) pauseTimes() (times []int64) {
	var before time.Duration
	for _, sample := range s.samples {
		times, before = append(times, int64(sample.pause-before)), sample.pause
	}
	return times
}

func (s *state) heapPanes(area rect) []pane {
	upper, lower := area.splitRows(area.height * 3 / 5)
	linesArea, threadsArea := lower.splitColumns(area.width * 3 / 5)
	return []pane{s.heapCharts(upper), s.allocatingLines(linesArea), s.allocatingThreads(threadsArea)}
}

func (s *state) heapCharts(area rect) pane {
	const labelWidth = 7
	heap, cells := s.snapshot.Heap, area.width-gutter-labelWidth-1
	plot := func(values []int64, rows int, t tone, format func(int64) string) []line {
		lines, peak := chart(values, cells, rows, t)
		for i := range lines {
			lines[i] = join(styled(faint, either(i == 0, format(peak)+" ┤", "│")).right(labelWidth+1), lines[i])
		}
		return lines
	}
	pauses := counted(heap.Collections, "collection")
	if heap.Collections > 0 {
		pauses += fmt.Sprintf(" · %s on average · %s in all, %.1f%% of the run", duration(heap.Pause/time.Duration(heap.Collections)),
			duration(heap.Pause), 100*heap.Pause.Seconds()/max(s.snapshot.Time.Seconds(), 1e-9))
	}
	rows := max(area.height-3, 2)
	lines := []line{join(styled(strong, "Size    "), styled(plain, fmt.Sprintf("%s in use · %s live · %s of stacks · %s allocated",
		size(heap.Used), size(heap.Live), size(heap.Stacks), size(heap.Allocated))))}
	lines = append(lines, plot(s.heapSizes(), rows-max(rows/3, 1), accent, size)...)
	lines = append(lines, join(styled(strong, "Pauses  "), styled(plain, pauses)))
	lines = append(lines, plot(s.pauseTimes(), max(rows/3, 1), warning, func(n int64) string { return duration(time.Duration(n)) })...)
	p := pane{id: chartsPane, area: area, title: "Heap", kind: fixed}
	if n := len(s.samples); n > 1 {
		p.note = "over the last " + duration(s.samples[n-1].time-s.samples[max(n-cells, 0)].time)
	}
	return p.withRows(textRows(lines))
}

func (s *state) allocatingLines(area rect) pane {
	lines := s.snapshot.Heap.Lines
	table := columns{-6, area.width / 10, 1}.stretch(area)
	return pane{
		id: linesPane, area: area, title: "Top lines", note: "by allocation", kind: scrolling, empty: "Too little is allocated to sample.", count: len(lines),
		row: func(i int) row {
			share := float64(lines[i].Bytes) / float64(max(lines[0].Bytes, 1))
			return row{line: table.row(styled(plain, size(lines[i].Bytes)), bar(share, table[1], accent), sourceAt(lines[i].Place))}
		},
	}
}

func (s *state) allocatingThreads(area rect) pane {
	threads := s.allocators
	table := columns{-6, area.width / 6, 1}.stretch(area)
	return pane{
		id: allocatorsPane, area: area, title: "Top threads", count: len(threads),
		empty: either(s.watchOnly, "Not known while only watching.", either(s.exit != nil, "Every thread has ended.", "")),
		row: func(i int) row {
			share := float64(threads[i].Allocated) / float64(max(threads[0].Allocated, 1))
			return row{table.row(styled(plain, size(threads[i].Allocated)), bar(share, table[1], accent), styled(plain, threads[i].Name)), threads[i].ID}
		},
	}
}
