// Package running follows the user's running Oz programs, and ties what they report to
// the workspace's files. A report counts only for the very text that the run read.
package running

import (
	"context"
	"iter"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/lsp/internal/workspace"
	"github.com/oztools/oztools/tracer"
)

// answerTimeout is how long a run's last answer is shown when no other follows, as from a stopped process.
const answerTimeout = 5 * time.Second

// Watcher holds the latest word of each run. Its readers never wait for a run.
// The zero value knows of none.
type Watcher struct {
	mu    sync.Mutex
	runs  []*run // oldest first
	saved saved

	asking sync.WaitGroup
}

// run is a program that has a file of the workspace among its sources.
type run struct {
	client *live.Client // belongs to whoever set busy
	busy   bool
	report
}

// report is replaced whole, so a copy can be read without the lock.
type report struct {
	info     live.Info
	findings []finding.Finding
	threads  []tracer.Thread
}

// Listener is told what may look different. Its functions must not block.
type Listener struct {
	Findings func()
	Hints    func()
}

// Poll looks for runs that began or ended, and asks the others for news, which reaches
// the listener later. It must not be called again before it has returned.
func (w *Watcher) Poll(ctx context.Context, s *workspace.Snapshot, tell Listener) {
	listed, _ := live.List() // the runs that can be read are there even so
	listed = slices.DeleteFunc(listed, func(info live.Info) bool { return !usesAny(info, s.Files()) })
	open := slices.DeleteFunc(slices.Clone(s.Files()), func(f *workspace.File) bool { return !f.Open })

	w.mu.Lock()
	defer w.mu.Unlock()
	ended := w.runs
	w.runs = nil
	for _, info := range listed {
		r := &run{}
		if i := slices.IndexFunc(ended, func(r *run) bool { return r.info.PID == info.PID && r.info.Started.Equal(info.Started) }); i >= 0 {
			r, ended = ended[i], slices.Delete(ended, i, i+1)
		}
		r.info, w.runs = info, append(w.runs, r)
		if !r.busy {
			r.busy = true
			// A snapshot stops the program for a moment, so one is taken only if it could be seen.
			w.asking.Go(func() { w.ask(ctx, r, info.PID, usesAny(info, open), tell) })
		}
	}
	for _, r := range ended {
		r.hangUpIfIdle()
		tell.changes(r.report, report{})
	}
	if w.saved.refresh() {
		tell.Findings()
	}
}

func (w *Watcher) ask(ctx context.Context, r *run, pid int, wantThreads bool, tell Listener) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	var err error
	if r.client == nil {
		r.client, err = live.Dial(pid)
	}
	var findings []finding.Finding
	var snapshot tracer.Snapshot
	if err == nil {
		err = r.client.Call(ctx, live.MethodFindings, nil, &findings)
	}
	answered := err == nil
	if answered && wantThreads {
		err = r.client.Call(ctx, live.MethodSnapshot, nil, &snapshot)
	}

	w.mu.Lock()
	defer w.mu.Unlock()
	before := r.report
	r.busy, r.threads = false, snapshot.Threads
	if answered {
		r.findings = findings
	}
	if err != nil || !slices.Contains(w.runs, r) {
		r.hangUpIfIdle()
	}
	tell.changes(before, r.report)
}

func (r *run) hangUpIfIdle() {
	if !r.busy && r.client != nil {
		_ = r.client.Close()
		r.client = nil
	}
}

func (l Listener) changes(before, after report) {
	if len(before.findings)+len(after.findings) > 0 && !reflect.DeepEqual(before.findings, after.findings) {
		l.Findings()
	}
	if !slices.Equal(tally(before.threads), tally(after.threads)) {
		l.Hints()
	}
}

// Close drops every run. The context given to Poll should have ended.
func (w *Watcher) Close() {
	w.asking.Wait()
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, r := range w.runs {
		r.hangUpIfIdle()
	}
	w.runs = nil
}

// reportsOn yields the latest report of each run that read this very text, with the run's path for it.
func (w *Watcher) reportsOn(f *workspace.File) iter.Seq2[string, report] {
	w.mu.Lock()
	reports := make([]report, len(w.runs))
	for i, r := range w.runs {
		reports[i] = r.report
	}
	w.mu.Unlock()
	return func(yield func(string, report) bool) {
		for _, r := range reports {
			i := slices.IndexFunc(r.info.Sources, func(source live.Source) bool { return isSource(source, f) })
			if i >= 0 && !yield(r.info.Sources[i].Path, r) {
				return
			}
		}
	}
}

func usesAny(info live.Info, files []*workspace.File) bool {
	return slices.ContainsFunc(info.Sources, func(source live.Source) bool {
		return slices.ContainsFunc(files, func(f *workspace.File) bool { return isSource(source, f) })
	})
}

// isSource allows for a shell and an editor that reach one folder through different links.
func isSource(source live.Source, f *workspace.File) bool {
	if filepath.Base(source.Path) != filepath.Base(f.Path) || source.Hash != f.Identity().Hash {
		return false
	}
	if source.Path == f.Path {
		return true
	}
	theirs, err := os.Stat(source.Path)
	if err != nil {
		return false
	}
	ours, err := os.Stat(f.Path)
	return err == nil && os.SameFile(theirs, ours)
}
