package tui

import (
	"strings"

	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

func (s *state) waitsPanes(area rect) []pane {
	queues := s.queues
	if s.watchOnly || queues == nil && s.exit != nil {
		queues = queuesOf(s.snapshot)
	}
	var locks, variables, others []debugger.Queue
	for _, q := range queues {
		switch {
		case q.Kind == tracer.ForLock:
			locks = append(locks, q)
		case q.Kind.IsCoordination():
			others = append(others, q)
		case q.Kind != tracer.ForPort:
			variables = append(variables, q)
		}
	}
	panes := []pane{
		s.queuePane(pane{id: locksPane, area: area, title: "Locks", empty: "No lock is held."}, locks, "LOCK", "HELD BY", "QUEUE"),
		s.queuePane(pane{id: awaitedPane, area: area, title: "Variables", empty: "No thread waits for a variable."}, variables, "VARIABLE", "COULD BIND IT", "WAITERS"),
	}
	if len(others) > 0 {
		title := "Facts, permits, signals, messages and joins"
		panes = append(panes, s.queuePane(pane{id: coordinationPane, area: area, title: title}, others, "AWAITED", "COULD PROVIDE IT", "WAITERS"))
	}
	return stack(area, append(panes, s.portsOf(area))...)
}

// stack puts panes one above another. Each gets what it needs, and the long ones share the rest.
func stack(area rect, panes ...pane) []pane {
	heights := make([]int, len(panes))
	for left, gave := area.height, true; gave; {
		gave = false
		for i, p := range panes {
			// One row more than is needed sets a pane off from the next.
			if left > 0 && heights[i] < 1+len(p.head)+max(p.count, 1)+1 {
				heights[i], left, gave = heights[i]+1, left-1, true
			}
		}
	}
	for i := range panes {
		panes[i].area, area = area.splitRows(heights[i])
	}
	return panes
}

func waitsColumns(area rect) columns {
	place := 0
	if area.width >= wideScreen {
		place = 28
	}
	return columns{area.width / 4, area.width / 4, 1, 10, place}.stretch(area)
}

func (s *state) queuePane(p pane, queues []debugger.Queue, what, providers, waiters string) pane {
	table := waitsColumns(p.area)
	if p.count = len(queues); p.count > 0 {
		p.head = table.head(what, providers, waiters, "STATE", "DECLARED")
	}
	p.row = func(i int) row {
		q := queues[i]
		var state line
		var thread uint64
		provider := styled(faint, "a timer or input")
		if len(q.Waiters) > 0 {
			state, thread = stateLabel(q.State), q.Waiters[0].ID
		}
		switch {
		case len(q.Providers) > 0:
			provider, thread = names(q.Providers, len(q.Providers), table[1]), q.Providers[0].ID
			provider = join(provider, s.holdersName(q))
		case q.Ended != nil:
			provider = styled(warning, q.Ended.Name+", ended")
		case q.State == tracer.Idle && q.Kind.IsCoordination():
			provider = styled(faint, "nobody")
		case q.State == tracer.Stuck:
			provider = styled(warning, "nobody")
		}
		return row{table.row(styled(strong, q.Name), provider, names(q.Waiters, q.Length, table[2]), state, shortPosition(q.Declared, table[4])), thread}
	}
	return p
}

// holdersName says what a lock's holder calls it, where that is not what its waiters do.
func (s *state) holdersName(q debugger.Queue) line {
	for _, t := range s.snapshot.Threads {
		for _, lock := range t.Holds {
			if q.Kind == tracer.ForLock && lock.ID == q.ID && lock.Name != q.Name {
				return styled(faint, " as "+lock.Name)
			}
		}
	}
	return nil
}

// names lists as many threads as fit, and counts the rest.
func names(threads []tracer.Ref, total, cells int) (l line) {
	var shown []string
	for _, t := range threads {
		shown = append(shown, t.Name)
		more := total - len(shown)
		longer := join(styled(plain, strings.Join(shown, ", ")), styled(accent, either(more > 0, " +"+number(more), "")))
		if l != nil && longer.width() > cells {
			break
		}
		l = longer
	}
	return l
}

// longBacklog is the least that fills a bar.
const longBacklog = 100

func (s *state) portsOf(area rect) pane {
	ports, table := s.snapshot.Ports, waitsColumns(area)
	p := pane{id: portsPane, title: "Ports", empty: "No thread reads a port.", count: len(ports)}
	if len(ports) > 0 {
		p.head = table.head("PORT", "READ BY", "BACKLOG", "", "DECLARED")
	}
	p.row = func(i int) row {
		port, backlog := ports[i], styled(faint, "none")
		if port.Backlog > 0 {
			backlog = join(styled(plain, number(port.Backlog)).left(10), bar(float64(port.Backlog)/float64(max(ports[0].Backlog, longBacklog)), min(table[2]-10, 20), warning))
		}
		return row{table.row(styled(strong, port.Name), styled(plain, port.Reader.Name), backlog, nil, shortPosition(port.Declared, table[4])), port.Reader.ID}
	}
	return p
}
