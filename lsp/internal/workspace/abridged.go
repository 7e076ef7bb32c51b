package workspace

import (
	"github.com/oztools/oztools/internal/resolve"
	"github.com/oztools/oztools/internal/syntax"
)

// survey holds the gaps of one version of a buffer, for later versions to use.
type survey struct {
	text string
	gaps []syntax.Gap
}

// Survey notes the gaps of an open file, for [Snapshot.Abridged]. It does nothing while the last
// survey is still of nearly all the text, or if the file has errors and so would yield none.
func (s *Snapshot) Survey(f *File, gapsOf func(*Unit) []syntax.Gap) {
	if last := f.survey.Load(); last != nil {
		if prefix, suffix := commonEnds(last.text, f.Source.Text); prefix+suffix >= len(f.Source.Text)*15/16 {
			return
		}
	}
	if u := s.ownUnit(f); len(u.Tree.Errors) == 0 {
		f.survey.Store(&survey{f.Source.Text, gapsOf(u)})
	}
}

// Abridged returns the unit of a file that has just been edited, much sooner than [Snapshot.Unit],
// and the gaps that it may leave out: those surveyed that neither the edits nor an offset touch.
// It returns nil where that is not possible, or where the whole unit is at hand.
func (s *Snapshot) Abridged(f *File, offset int32) (*Unit, []syntax.Gap) {
	if !f.Open || f.mayInsert || f.isAnalysed() || len(s.includers()[f]) > 0 {
		return nil, nil
	}
	last, text := f.survey.Load(), f.Source.Text
	if last == nil {
		return nil, nil
	}
	prefix, suffix := commonEnds(last.text, text)
	gaps := make([]syntax.Gap, 0, len(last.gaps))
	for _, g := range last.gaps {
		if int(g.OwnerStart) > len(last.text)-suffix {
			g = g.Shifted(int32(len(text) - len(last.text)))
		} else if int(g.OwnerEnd) >= prefix {
			continue
		}
		if offset < g.OwnerStart || g.OwnerEnd < offset {
			gaps = append(gaps, g)
		}
	}
	if len(gaps) == 0 {
		return nil, nil
	}
	tree := syntax.ParseAbridged(f.Source, gaps)
	if tree == nil {
		return nil, nil
	}
	return &Unit{Root: f, Tree: tree, Info: resolve.Resolve(tree, resolve.Options{})}, gaps
}

func (f *File) isAnalysed() bool {
	if !f.mu.TryLock() {
		return false
	}
	defer f.mu.Unlock()
	return f.unit != nil
}

// commonEnds returns the lengths of the start and of the end that two texts share, without overlap.
func commonEnds(a, b string) (prefix, suffix int) {
	shorter := min(len(a), len(b))
	for _, step := range []int{1024, 1} {
		for prefix+step <= shorter && a[prefix:prefix+step] == b[prefix:prefix+step] {
			prefix += step
		}
	}
	for _, step := range []int{1024, 1} {
		for prefix+suffix+step <= shorter && a[len(a)-suffix-step:len(a)-suffix] == b[len(b)-suffix-step:len(b)-suffix] {
			suffix += step
		}
	}
	return prefix, suffix
}
