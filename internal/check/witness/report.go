package witness

import (
	"cmp"
	"slices"
	"strings"

	"github.com/oztools/oztools/internal/finding"
)

// subject names what a thread waits for.
func (w *wait) subject() string {
	x := w.waitsFor
	if x.kind != hole {
		return lockName(x, w.stmt)
	}
	name := cmp.Or(nameOf(w.waitsName), nameOf(x.variable))
	for _, v := range x.more().trail {
		name = cmp.Or(name, nameOf(v.variable))
	}
	return cmp.Or(name, "a value")
}

// waitPlaces returns the read, and the call that led to it from where the variable was made.
func (r *trial) waitPlaces(w *wait, text string) []Note {
	now := w.now()
	return []Note{{r.visible(now), text}, {r.departure(now, w.waitsFor.when.site), "by way of this call"}}
}

func declaration(x *term) []Note {
	if nameOf(x.variable) == "" {
		return nil
	}
	return []Note{{x.variable.Symbol.Decl.Span, nameOf(x.variable) + " is declared here"}}
}

func (r *trial) reportNeverBound(w *wait) {
	x, name := w.waitsFor, w.subject()
	fault := Fault{
		Kind: finding.NeverBound, Message: "this waits for ever for " + name + ", which nothing binds",
		Hint:   "bind " + name + " before this, or in another thread",
		Places: r.waitPlaces(w, name+" is read here"), Related: declaration(x),
	}
	for _, v := range x.more().trail {
		alias := cmp.Or(nameOf(v.variable), name)
		switch {
		case v.raises:
			if !slices.ContainsFunc(fault.Related, func(n Note) bool { return n.Span == v.at }) {
				fault.Related = append(fault.Related, Note{v.at, "this raises an exception before " + alias + " is bound"})
			}
		case v.forgets:
			fault.Related = append(fault.Related, Note{v.at, "there is a way through here that does not bind " + alias})
		case v.variable != w.waitsName && !x.isTail:
			fault.Related = append(fault.Related, Note{v.at, "it arrives here as " + alias + ", and stays unbound"})
			fault.Hint = "bind " + alias + " where it arrives, since the reader depends on it"
		}
	}
	switch {
	case x.isTail && w.awaitsEnd():
		related := fault.Related
		fault = unclosedStream(fault.Places)
		fault.Related = related
	case slices.ContainsFunc(x.trail, func(v visit) bool { return v.raises }):
		fault.Message = "this can wait for ever for " + name + ", which an exception leaves unbound"
		fault.Hint = "bind it in the handler too"
	case x.isForgotten():
		fault.Message = "this can wait for ever for " + name + ", which one branch does not bind"
		fault.Hint = "bind it in every branch; an `if` without `else` has a branch that does nothing"
	}
	r.add(fault)
}

func (r *trial) reportSelfWait(w *wait, binding moment) {
	name := w.subject()
	r.add(Fault{
		Kind: finding.WaitsOnItself, Message: "this waits for " + name + ", which only the same thread binds, later",
		Hint:    "bind " + name + " first, or put one of the two in `thread ... end`",
		Places:  r.waitPlaces(w, name+" is read here"),
		Related: append([]Note{{r.visible(binding), "this would bind it, but is never reached"}}, declaration(w.waitsFor)...),
	})
}

func (r *trial) reportDeadlock(ring []*wait) {
	fault := Fault{Kind: finding.Deadlock, Hint: "let one of the threads provide its part before it waits"}
	var names []string
	var calls []Note
	for i, w := range ring {
		name, next := w.subject(), ring[(i+1)%len(ring)]
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		fault.Places = append(fault.Places, Note{r.visible(w.now()), "one thread waits here for " + name})
		calls = append(calls, Note{r.departure(w.now(), next.site), "this call waits for " + name})
		if j := slices.IndexFunc(next.held, func(h heldLock) bool { return h.lock == w.waitsFor }); j >= 0 {
			fault.Related = append(fault.Related, Note{r.visible(next.held[j].when), "another has taken " + name + " here"})
			fault.Hint = "do not wait while holding a lock that the other thread needs"
		} else if j := slices.IndexFunc(w.providers, func(p provider) bool { return p.wait == next && p.binds }); j >= 0 {
			fault.Related = append(fault.Related, Note{r.visible(w.providers[j].when), "another would bind " + name + " here, after its own wait"})
		}
	}
	fault.Message = count(len(ring), "thread") + " wait for each other, for " + strings.Join(names, " and ")
	fault.Places, fault.Related = append(fault.Places, calls...), slices.Compact(fault.Related)
	r.add(fault)
}
