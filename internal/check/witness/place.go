package witness

import (
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/syntax"
)

// moment is a statement, and the calls that led to it.
type moment struct {
	at   syntax.Span
	site *site
}

// site is a call in progress.
type site struct {
	moment
	depth int
}

func (r *trial) newSite(call moment) *site {
	return r.memory.sites.Of(site{call, depthOf(call.site) + 1})
}

func depthOf(s *site) int {
	if s == nil {
		return 0
	}
	return s.depth
}

// visible returns the innermost place of a moment that is in the unit itself.
func (s *search) visible(m moment) syntax.Span {
	for !s.own[m.at.File] && m.site != nil {
		m = m.site.moment
	}
	return m.at
}

// departure returns the place of a moment in the innermost call that it shares with other.
func (s *search) departure(m moment, other *site) syntax.Span {
	for m.site != other {
		if depthOf(m.site) < depthOf(other) {
			other = other.site
		} else {
			m = m.site.moment
		}
	}
	return s.visible(m)
}

// visit is a step in the travels of an unbound variable.
type visit struct {
	at       syntax.Span
	variable *kernel.Var // its name there
	forgets  bool        // this is a branch that does not bind it, though another does
	raises   bool        // it does not because it raises an exception
}

// longestTrail is how many visits a variable remembers: the first few, and the last.
const longestTrail = 5

func (x *term) leave(v visit) {
	if nameOf(v.variable) == "" && !v.forgets || slices.Contains(x.more().trail, v) {
		return
	}
	x.trail = append(x.trail[:min(len(x.trail), longestTrail-1)], v)
}

func (x *term) isForgotten() bool {
	return slices.ContainsFunc(x.more().trail, func(v visit) bool { return v.forgets })
}

// noteArrival remembers that an unbound variable has got a further name.
func (r *trial) noteArrival(x *term, v *kernel.Var) {
	if x = deref(x); x.kind == hole && v.Symbol != nil && !x.ofPort {
		x.leave(visit{at: v.Symbol.Decl.Span, variable: v})
	}
}
