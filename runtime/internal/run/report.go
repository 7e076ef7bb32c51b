package run

import (
	"maps"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/runtime/internal/explain"
	"github.com/oztools/oztools/runtime/internal/hazard"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/tracer"
)

// The exit statuses of a run.
const (
	statusException   = 1
	statusHang        = 3
	statusLimit       = 4
	statusInterrupted = 130
)

func (r *Run) report(f finding.Finding) { r.console.after(func() { r.announce(f) }) }

// announce is called with the console's mutex held.
func (r *Run) announce(f finding.Finding) {
	if r.replay != nil {
		f = r.asRecorded(f)
	}
	if r.findings = append(r.findings, f); f.Kind == finding.Exception && r.journal != nil && !r.journal.isNew([]byte(f.Message)) {
		return
	}
	if r.options.OnFinding != nil {
		r.options.OnFinding(f)
	}
	r.tell(func(s Supervisor) { s.Reported(f) })
}

func (r *Run) hangsIn(s *tracer.Snapshot) (hangs []tracer.Hang) {
	for _, hang := range s.Hangs() {
		if r.options.Interactive && hang.Finding.Kind == finding.Stuck {
			if slices.ContainsFunc(s.Threads, func(t tracer.Thread) bool { return t.ID == hang.Cause && t.TopLevel }) {
				continue // whoever fed the piece is told that it blocks
			}
			hang.Finding.Severity = finding.Warning
		}
		hangs = append(hangs, hang)
	}
	return hangs
}

// reportHangs announces each hang once, and again only if it turns into an error.
// The stored finding follows the hang as more threads get behind it.
func (r *Run) reportHangs(s *tracer.Snapshot) []tracer.Hang {
	hangs := r.hangsIn(s)
	for _, hang := range hangs {
		f := hang.Finding
		r.console.after(func() {
			r.adoptEarlier(hang.Key, hangs)
			i, known := r.hangs[hang.Key]
			if known && (r.findings[i].Severity == f.Severity || f.Severity != finding.Error) {
				f.Severity = r.findings[i].Severity
				r.findings[i] = f
				return
			}
			if known {
				r.forget(i)
			}
			r.hangs[hang.Key] = len(r.findings)
			r.announce(f)
		})
	}
	return hangs
}

// adoptEarlier moves to a key the finding of a hang that has since grown into it, by gaining places.
func (r *Run) adoptEarlier(key string, current []tracer.Hang) {
	if _, known := r.hangs[key]; known {
		return
	}
	parts := strings.Split(key, "\n")
	for _, earlier := range slices.Sorted(maps.Keys(r.hangs)) {
		lasts := slices.ContainsFunc(current, func(h tracer.Hang) bool { return h.Key == earlier })
		if !lasts && !slices.ContainsFunc(strings.Split(earlier, "\n"), func(part string) bool { return !slices.Contains(parts, part) }) {
			r.hangs[key] = r.hangs[earlier]
			delete(r.hangs, earlier)
			return
		}
	}
}

func (r *Run) forget(index int) {
	r.findings = slices.Delete(r.findings, index, index+1)
	for key, i := range r.hangs {
		if i > index {
			r.hangs[key]--
		}
	}
}

// status is that of the first error.
func (r *Run) status() int {
	first := slices.IndexFunc(r.findings, func(f finding.Finding) bool { return f.Severity == finding.Error })
	switch {
	case first < 0 && r.options.Strict && slices.ContainsFunc(r.findings, isWarning):
		return statusHang
	case first < 0:
		return 0
	case r.findings[first].Kind == finding.Exception:
		return statusException
	case r.findings[first].Kind == finding.Limit:
		return statusLimit
	}
	return statusHang
}

func isWarning(f finding.Finding) bool { return f.Severity == finding.Warning }

type hazardReporter struct{ *Run }

func (r hazardReporter) Race(s *store.Store, race hazard.Race) {
	r.reportHazard(explain.Race(s, r.compiler.Program, race), race.Later.Thread)
}

func (r hazardReporter) Inversion(cycle []hazard.Nesting) {
	r.reportHazard(explain.Inversion(r.compiler.Program, cycle), cycle[0].Thread)
}

func (r *Run) reportHazard(f finding.Finding, thread uint64) {
	r.report(f)
	r.tell(func(s Supervisor) { s.Hazard(f, thread) })
}
