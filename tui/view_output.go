package tui

import (
	"slices"

	"github.com/oztools/oztools/runtime/debugger"
)

func (s *state) outputPanes(area rect) []pane {
	lines := s.output.lines
	output := pane{id: outputPane, area: area, title: "Output", kind: scrolling, count: len(lines), empty: "Nothing has been printed."}
	switch {
	case s.watchOnly:
		output.empty = "Output needs the debugger, which another tool holds."
	case s.output.dropped > 0:
		output.note = "without the first " + counted(s.output.dropped, "line")
	case s.attached:
		output.note = "since attaching"
	}
	output.row = func(i int) row {
		switch l := lines[i]; l.Stream {
		case debugger.Stderr:
			return row{line: join(styled(warning, "stderr: "), styled(plain, l.Text))}
		case debugger.Log:
			return row{line: styled(faint, "» "+l.Text)}
		default:
			return row{line: styled(plain, l.Text)}
		}
	}
	if len(s.browsed) == 0 {
		return []pane{output}
	}
	browsed := pane{id: browsedPane, title: "Browsed", note: "latest first", kind: scrolling}
	if area.width >= wideScreen {
		output.area, browsed.area = area.splitColumns(area.width / 2)
	} else {
		output.area, browsed.area = area.splitRows(area.height / 2)
	}
	return []pane{output, browsed.withRows(browsedRows(s.browsed, browsed.area))}
}

// browsedRows keeps both ends of a long value, because a stream grows at its end.
func browsedRows(values []debugger.Browsed, area rect) (rows []row) {
	const maxValues = 100
	most, width := max(area.height/len(values)-2, 3), area.width-gutter
	for _, b := range slices.Backward(values[max(len(values)-maxValues, 0):]) {
		status := styled(accent, "◇ partial")
		if b.Complete {
			status = styled(good, "✓ complete")
		}
		value := styled(plain, b.Value)
		if extra := value.width() - (most-1)*width*9/10; extra > 0 {
			start, _ := value.split(width / 2)
			_, end := value.split(extra + width/2)
			value = join(start, styled(faint, " … "), end)
		}
		rows = append(rows, row{line: join(status, styled(faint, "  "+position(b.Place)))})
		rows = append(rows, textRows(value.wrap(width, 0))...)
	}
	return rows
}
