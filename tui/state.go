package tui

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/runtime/debugger"
	"github.com/oztools/oztools/tracer"
)

type view int

// The views. Those before threadView have tabs.
const (
	threadsView view = iota
	waitsView
	findingsView
	timelineView
	heapView
	outputView
	threadView
	helpView
)

// state is all that is shown. Only the screen's goroutine touches it.
type state struct {
	title               string
	attached, watchOnly bool

	// What is known of the program. Each part stays until a newer one comes.
	snapshot    *tracer.Snapshot
	page        threadPage
	allocators  []debugger.SurveyedThread
	queues      []debugger.Queue
	problems    []problem
	timeline    *timeline
	detail      *detail
	opened      *debugger.SurveyedThread
	browsed     []debugger.Browsed
	samples     []sample
	output      transcript
	stop        *debugger.Stop
	exit        *debugger.Exit
	clockEnded  bool // the snapshot's time is that of the program's end
	updated     time.Time
	frozen      map[uint64]bool
	breakpoints map[string][]int

	// What the user has chosen.
	view, tab, beforeHelp view
	focus                 [helpView + 1]int
	cursors               [paneCount]cursor
	arrangement           arrangement
	order                 int
	filter                string
	followed              uint64 // the thread that the list's cursor stays on
	thread                uint64 // the one that is open
	toggled               map[string]bool
	byWorker              bool
	window                window // of the timeline; zero follows the program
	prompt                *prompt
	lastExpression        string
	notice                line
	announced             map[string]bool // the problems that have come to the front

	// What the last drawing left, for the keys and the mouse.
	now           time.Time
	width, height int
	hotspots      []hotspot
	pressed       bool

	// What the loop is to do.
	commands    []command
	wishVersion int
	quit        bool
}

// threadPage is a stretch of the list of single threads.
type threadPage struct {
	threads      []debugger.SurveyedThread
	start, total int
}

func newState(title string) *state {
	s := &state{
		title: title, snapshot: &tracer.Snapshot{}, frozen: map[uint64]bool{}, breakpoints: map[string][]int{},
		toggled: map[string]bool{}, announced: map[string]bool{},
	}
	s.cursors[outputPane].atEnd = true
	return s
}

const (
	// The list is fetched in three strides around the cursor, so scrolling seldom waits.
	pageStride     = 100
	maxTreeThreads = 1000
	maxAllocators  = 20
)

func (s *state) wish() wish {
	w := wish{view: s.view, atRest: s.stop != nil || s.exit != nil, finished: s.exit != nil, version: s.wishVersion}
	switch {
	case s.view == threadView:
		w.listed, w.order, w.count = true, debugger.ByID, 1
		w.thread, w.frame = s.thread, s.cursors[stackPane].at
		w.toggled = strings.Join(slices.Sorted(maps.Keys(s.toggled)), "\n")
	case s.view == heapView:
		w.listed, w.order, w.count = true, debugger.ByAllocated, maxAllocators
	case s.view == threadsView && s.arrangement == tree:
		w.listed, w.filter, w.order, w.count = true, s.filter, debugger.ByID, maxTreeThreads
	case s.view == threadsView && s.arrangement == flat:
		w.listed, w.filter, w.order = true, s.filter, orders()[s.order].order
		w.start, w.count = max(s.cursors[threadsPane].at/pageStride-1, 0)*pageStride, 3*pageStride
	}
	return w
}

func (s *state) accept(r *report, now time.Time) {
	if s.clockEnded {
		r.Snapshot.Time = s.snapshot.Time
	} else {
		s.samples = addSample(s.samples, r.Snapshot)
	}
	s.snapshot, s.problems, s.updated, s.clockEnded = r.Snapshot, r.problems, now, r.wish.finished
	switch r.wish.view {
	case threadsView:
		if r.wish.listed {
			s.page = threadPage{r.Threads, r.wish.start, r.Total}
		}
		s.followThread()
	case waitsView:
		s.queues = r.Queues
	case timelineView:
		if s.window == (window{}) {
			s.timeline = r.timeline
		}
	case heapView:
		s.allocators = r.Threads
	case outputView:
		s.browsed = r.browsed
	case threadView:
		s.acceptDetail(r)
	}
	s.announceProblems()
}

func (s *state) acceptDetail(r *report) {
	if r.wish.thread != s.thread || r.detail == nil {
		return
	}
	if s.opened = nil; len(r.Threads) > 0 && r.Threads[0].ID == s.thread {
		s.opened = &r.Threads[0]
	}
	// The source follows the thread, unless the user is reading it while the thread runs.
	old, reading := s.openDetail(), s.stop == nil && s.cursors[sourcePane].moved
	if old == nil || old.frame != r.detail.frame || old.place != r.detail.place && !reading {
		s.cursors[sourcePane] = cursor{at: r.detail.place.Line - 1, centre: true}
	}
	s.detail = r.detail
}

func (s *state) openDetail() *detail {
	if s.detail == nil || s.detail.thread != s.thread {
		return nil
	}
	return s.detail
}

func (s *state) lookFailed(err error) {
	if s.exit == nil && !errors.Is(err, live.ErrGone) {
		s.notice = styled(warning, err.Error())
	}
}

// announceProblems brings a new hang or error to the front, once, and never from under the user's typing.
func (s *state) announceProblems() {
	if s.prompt != nil {
		return
	}
	for i, p := range slices.Backward(s.problems) {
		if p.urgent && !s.announced[p.key] {
			s.announced[p.key] = true
			s.show(findingsView)
			s.focus[findingsView], s.cursors[problemsPane], s.cursors[storyPane] = 0, cursor{at: i}, cursor{}
		}
	}
}

func (s *state) hear(event debugger.Event) {
	switch {
	case event.Output != nil:
		s.output.write(event.Output.Stream, event.Output.Text)
	case event.Stop != nil:
		s.stop = event.Stop
		s.wishVersion++
		if event.Stop.Reason != debugger.AtPause && event.Stop.Thread != 0 {
			s.openThread(event.Stop.Thread)
		}
		if event.Stop.Description != "" {
			s.notice = styled(plain, event.Stop.Description)
		}
	case event.Finding != nil:
		s.wishVersion++
	case event.Exit != nil:
		s.exit, s.stop = event.Exit, nil
		if event.Exit.Error != "" {
			s.notice = styled(warning, "This is the last state seen: "+event.Exit.Error)
		} else if s.view == threadsView && s.exit.Status == 0 && len(s.output.lines) > 0 {
			s.show(outputView)
		}
	}
}

func (s *state) show(v view) {
	if s.view = v; v < threadView {
		s.tab = v
	}
}

func (s *state) openThread(id uint64) {
	if id != s.thread {
		s.thread, s.opened = id, nil
		s.cursors[variablesPane], s.cursors[eventsPane] = cursor{}, cursor{}
	}
	s.cursors[stackPane], s.cursors[sourcePane].moved = cursor{}, false
	s.show(threadView)
}

// selectedThread returns 0 if the cursor is on no thread.
func (s *state) selectedThread() uint64 {
	if s.view == threadView {
		return s.thread
	}
	return s.selectedRow().thread
}

// sample is the little that is kept of each snapshot, for the charts.
type sample struct {
	time        time.Duration
	used        int64
	collections int
	pause       time.Duration
	idle        []time.Duration
}

const maxSamples = 1000

func addSample(samples []sample, s *tracer.Snapshot) []sample {
	next := sample{time: s.Time, used: s.Heap.Used, collections: s.Heap.Collections, pause: s.Heap.Pause}
	for _, w := range s.Workers {
		next.idle = append(next.idle, w.Idle)
	}
	// Polls that keys asked for would stretch the charts.
	if n := len(samples); n > 0 && samples[n-1].time == next.time || n > 1 && samples[n-1].time-samples[n-2].time < pollInterval {
		samples = samples[:n-1]
	}
	return append(samples[max(len(samples)-maxSamples+1, 0):], next)
}
