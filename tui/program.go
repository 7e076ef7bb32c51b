package tui

import (
	"context"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

// program is what the UI looks at. Its methods may take any time.
type program interface {
	look(ctx context.Context, w wish) (*report, error)
	// listen passes on events until there are no more.
	listen(ctx context.Context, hear func(debugger.Event))
	close()
}

// debugged is a program under this UI's debugger.
type debugged struct {
	*debugger.Session
	sources     map[string][]string // used only by look
	breakpoints map[string][]int    // used only by commands
}

func newDebugged(session *debugger.Session) *debugged {
	return &debugged{session, map[string][]string{}, map[string][]int{}}
}

// An error in closing means that the program has gone already.
func (d *debugged) close() { _ = d.Close() }

func (d *debugged) listen(_ context.Context, hear func(debugger.Event)) {
	for event := range d.Events() {
		hear(event)
	}
}

func (d *debugged) look(_ context.Context, w wish) (*report, error) {
	query := debugger.SurveyQuery{Queues: w.view == waitsView}
	if w.listed {
		query.Threads = &debugger.ThreadQuery{Filter: w.filter, Order: w.order, Start: w.start, Count: w.count}
		if w.view == threadView {
			query.Threads.First = []uint64{w.thread}
		}
	}
	survey, err := d.Survey(query)
	if err != nil {
		return nil, err
	}
	status, err := d.Status()
	if err != nil {
		return nil, err
	}
	r := &report{Survey: survey, reported: status.Findings}
	switch w.view {
	case outputView:
		r.browsed, err = d.Browsed()
	case timelineView, threadView:
		var history *tracer.History
		if history, err = d.RecentEvents(); err != nil {
			return nil, err
		}
		if w.view == timelineView {
			r.timeline = newTimeline(history, r.Snapshot, w.finished)
		} else {
			r.detail = d.detail(w, history)
		}
	}
	return r, err
}

// detail is the inside of one thread.
type detail struct {
	thread    uint64
	frames    []debugger.Frame
	frame     int
	place     tracer.Place
	source    []string
	variables []variable
	events    []tracer.Event // the latest first
}

// variable is a line of the tree of variables.
type variable struct {
	debugger.Variable
	parent int // the Ref that it is a child of
	path   string
	depth  int
	open   bool
}

const (
	maxThreadEvents = 200
	maxChildren     = 100
)

// detail leaves out what cannot be had: a running thread may leave a frame, or end, between two requests.
func (d *debugged) detail(w wish, history *tracer.History) *detail {
	t := &detail{thread: w.thread}
	for _, e := range slices.Backward(history.Events) {
		if e.Thread.ID == w.thread && len(t.events) < maxThreadEvents && describeEvent(e) != "" {
			t.events = append(t.events, e)
		}
	}
	stack, _ := d.Stack(w.thread, 0, 0)
	if t.frames = stack.Frames; len(t.frames) == 0 {
		return t
	}
	t.frame = min(w.frame, len(t.frames)-1)
	frame := t.frames[t.frame]
	t.place, t.source = frame.Place, d.source(frame.Place)
	scopes, _ := d.Scopes(frame.ID)
	t.variables = d.unfold(scopes, variable{depth: -1}, strings.Split(w.toggled, "\n"))
	return t
}

func (d *debugged) unfold(children []debugger.Variable, parent variable, toggled []string) (lines []variable) {
	for _, child := range children {
		v := variable{Variable: child, parent: parent.Ref, path: parent.path + "\t" + child.Name, depth: parent.depth + 1}
		openAtFirst := v.depth == 0 && (child.Name != "Globals" || len(children) == 1)
		v.open = child.Ref != 0 && openAtFirst != slices.Contains(toggled, v.path)
		if lines = append(lines, v); v.open {
			parts, _ := d.Variables(debugger.Page{Ref: child.Ref, Count: maxChildren})
			if more := child.Named + child.Indexed - len(parts); more > 0 && len(parts) >= maxChildren {
				parts = append(parts, debugger.Variable{Name: "…", Value: number(more) + " more"})
			}
			lines = append(lines, d.unfold(parts, v, toggled)...)
		}
	}
	return lines
}

func (d *debugged) source(place tracer.Place) []string {
	// Fed code grows, so a text that is too short is read again.
	if len(d.sources[place.File]) < place.Line {
		if text, err := d.Source(place.File); err == nil {
			text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
			d.sources[place.File] = strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		}
	}
	return d.sources[place.File]
}

// watched is a program that another debugger holds. It gives snapshots and findings only.
type watched struct{ client *live.Client }

func (p *watched) close() { _ = p.client.Close() }

func (p *watched) listen(ctx context.Context, hear func(debugger.Event)) {
	select {
	case <-ctx.Done():
	case <-p.client.Done():
		hear(debugger.Event{Exit: &debugger.Exit{Status: -1, Error: live.ErrGone.Error()}})
	}
}

func (p *watched) look(ctx context.Context, _ wish) (*report, error) {
	r := &report{Survey: debugger.Survey{Snapshot: &tracer.Snapshot{}}}
	if err := p.client.Call(ctx, live.MethodSnapshot, nil, r.Snapshot); err != nil {
		return nil, err
	}
	return r, p.client.Call(ctx, live.MethodFindings, nil, &r.reported)
}

// queuesOf reads the queues off a snapshot, where alike threads count as waiting for the same thing.
func queuesOf(s *tracer.Snapshot) (queues []debugger.Queue) {
	for _, t := range s.Threads {
		w := t.Wait
		if w == nil || w.Kind != tracer.ForLock && w.Kind != tracer.ForValue && w.Kind != tracer.ForStream && !w.IsCoordination() {
			continue
		}
		q := debugger.Queue{Entity: w.Entity, Kind: w.Kind, State: t.State, Waiters: []tracer.Ref{t.Ref}, Length: t.Count, Ended: w.Ended()}
		if w.Provider != nil {
			q.Providers = []tracer.Ref{*w.Provider}
		}
		queues = append(queues, q)
	}
	return queues
}
