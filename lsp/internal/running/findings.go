package running

import (
	"os"
	"slices"
	"time"

	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/live"
	"github.com/oztools/oztools/lsp/internal/workspace"
)

// saved remembers what ended runs left in the cache, until the cache changes.
type saved struct {
	modified time.Time // of the cache's folder; zero if there is none
	settled  bool
	byPath   map[string]savedRun
}

type savedRun struct {
	hash string
	live.LastRun
}

// refresh forgets what may be out of date, and reports whether it did.
func (s *saved) refresh() bool {
	// Two changes this close together may leave the folder with one time.
	const clockGrain = 2 * time.Second
	var modified time.Time
	if dir, err := live.FindingsDir(); err == nil {
		if stat, err := os.Stat(dir); err == nil {
			modified = stat.ModTime()
		}
	}
	if s.settled && modified.Equal(s.modified) {
		return false
	}
	*s = saved{modified: modified, settled: time.Since(modified).Abs() > clockGrain, byPath: map[string]savedRun{}}
	return true
}

func (w *Watcher) lastRun(f *workspace.File) live.LastRun {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.saved.modified.IsZero() {
		return live.LastRun{}
	}
	source, last := f.Identity(), w.saved.byPath[f.Path]
	if last.hash != source.Hash {
		last.LastRun, _ = live.LastFindings(source)
		last.hash = source.Hash
		w.saved.byPath[f.Path] = last
	}
	return last.LastRun
}

// Findings returns what the current runs have found in a file or, failing that, what the
// last one did. Places in the file have its path.
func (w *Watcher) Findings(s *workspace.Snapshot, f *workspace.File) (findings []finding.Finding) {
	for path, r := range w.reportsOn(f) {
		findings = append(findings, stillValid(s, f, path, r.info, r.findings)...)
	}
	if findings != nil {
		return findings
	}
	last := w.lastRun(f)
	return stillValid(s, f, f.Path, last.Info, last.Findings)
}

// stillValid keeps the findings that mention f, whose path in the run is given, and no file that has since changed.
func stillValid(s *workspace.Snapshot, f *workspace.File, path string, info live.Info, all []finding.Finding) (valid []finding.Finding) {
	isHere := func(p finding.Place) bool { return p.File == path }
	hasChanged := func(p finding.Place) bool {
		i := slices.IndexFunc(info.Sources, func(source live.Source) bool { return source.Path == p.File })
		if i < 0 || isHere(p) {
			return false
		}
		other := s.FileAt(p.File)
		return other == nil || other.Identity().Hash != info.Sources[i].Hash
	}
	for _, found := range all {
		places := slices.Concat(found.Places, found.Related)
		if !slices.ContainsFunc(places, isHere) || slices.ContainsFunc(places, hasChanged) {
			continue
		}
		for i := range places {
			if isHere(places[i]) {
				places[i].File = f.Path
			}
		}
		found.Places, found.Related = places[:len(found.Places)], places[len(found.Places):]
		valid = append(valid, found)
	}
	return valid
}
