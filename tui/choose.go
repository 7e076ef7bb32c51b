package tui

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/oztools/oztools/internal/live"
)

// chooseRun returns the process that the user picks, or 0.
func chooseRun(ctx context.Context, screen tcell.Screen, runs []live.Info, now time.Time) int {
	defer context.AfterFunc(ctx, func() { _ = screen.PostEvent(tcell.NewEventInterrupt(nil)) })()
	var at cursor
	for {
		p := drawRuns(screen, runs, &at, now)
		screen.Show()
		switch event := screen.PollEvent().(type) {
		case nil, *tcell.EventInterrupt, *tcell.EventError:
			return 0
		case *tcell.EventMouse:
			x, y := event.Position()
			if i := at.top + y - p.body().y; event.Buttons()&tcell.Button1 != 0 && p.body().contains(x, y) && i < len(runs) {
				return runs[i].PID
			}
		case *tcell.EventKey:
			switch keyName(event) {
			case "↑", "k":
				at.move(p, -1)
			case "↓", "j":
				at.move(p, 1)
			case "Enter":
				return runs[at.at].PID
			case "q", "Esc", "^C":
				return 0
			}
		}
	}
}

func drawRuns(screen tcell.Screen, runs []live.Info, at *cursor, now time.Time) pane {
	c := newCanvas(screen)
	width, height := screen.Size()
	area := rect{0, 0, width, max(height-1, 0)}
	table := columns{-8, -7, 1}.stretch(area)
	p := pane{area: area, title: "Attach to", head: table.head("PID", "TIME", " PROGRAM"), count: len(runs), row: func(i int) row {
		run := runs[i]
		name := styled(plain, " "+cmp.Or(run.Program, "(interactive)"))
		// The end of a path tells runs apart.
		if extra := name.width() - table[2]; extra > 0 {
			_, end := name.split(extra + 3)
			name = join(styled(plain, " …"), end)
		}
		return row{line: table.row(styled(plain, strconv.Itoa(run.PID)), styled(plain, duration(now.Sub(run.Started))),
			join(name, styled(faint, " "+strings.Join(run.Args, " "))))}
	}}
	c.pane(p, at, true)
	c.put(0, height-1, width, join(styled(accent, " Enter"), styled(plain, " attach "), styled(accent, " q"), styled(plain, " quit")))
	return p
}
