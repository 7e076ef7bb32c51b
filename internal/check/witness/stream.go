package witness

import (
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
	"github.com/oztools/oztools/internal/finding"
	"github.com/oztools/oztools/internal/resolve"
)

// A trial cannot follow a stream of any length to its end. So it marks the tail that is given to a
// producer which never closes it, and the mark stays when the tail becomes unknown.

func (r *trial) noteProducer(arg *term, param *kernel.Var) {
	x := deref(arg)
	if x.kind != hole || r.modes.Of(param)&mode.Binds == 0 {
		return
	}
	stop, known := r.stops[param]
	if !known {
		stop = r.modes.LeftOpen(param)
		r.stops[param] = stop
	}
	if stop != nil {
		x.more().leftOpen = stop
	}
}

// checkWalk notes a procedure that is about to walk to the end of a stream that has none. It
// is for a call or a match that the trial will not follow; at is the match.
func (r *trial) checkWalk(t *thread, stream *term, at moment) {
	x := deref(stream)
	for steps := 0; x.kind == data && x.shape.IsCons() && steps < 2*mostEntries; steps++ {
		x = deref(x.fields[1])
	}
	if x.kind != unknown || x.extra == nil || x.leftOpen == nil {
		return
	}
	for _, k := range t.tasks {
		if k.within != nil && k.within.Op == kernel.Try {
			return // an exception may be the way out
		}
	}
	fault := unclosedStream([]Note{{r.visible(at), ""}, {r.departure(at, nil), "by way of this call"}})
	fault.Related = []Note{{x.leftOpen.At, "there is a way through here that leaves the stream open"}}
	r.endlessWalks = append(r.endlessWalks, fault)
}

func unclosedStream(places []Note) Fault {
	places[0].Text = "this waits for the rest of the stream"
	return Fault{
		Kind: finding.NeverBound, Message: "this reads a stream to its end, but the stream is never closed",
		Hint: "bind the stream's tail to nil when there is nothing more to send", Places: places,
	}
}

// isOpenByDesign reports whether a wait is on a stream such as `1|2|_`, or on one whose tail is declared for later text to bind.
func (w *wait) isOpenByDesign() bool {
	x := w.waitsFor
	return x.isTail && !x.isForgotten() && (!x.isNamed() || x.variable.Symbol.Kind == resolve.TopLevel)
}

// diagnosePortWalk reports the main program if it has more to do after the end of a port's stream.
func (r *trial) diagnosePortWalk(w *wait) {
	if !w.topLevel || r.root != r.modes.Program.Main.Body || r.modes.Program.Open || !w.waitsFor.ofPort || w.stmt.Op != kernel.Case || !w.awaitsEnd() {
		return
	}
	first := w.tasks[0]
	if slices.ContainsFunc(first.stmts[first.next:], func(s *kernel.Stmt) bool { return s.Op == kernel.Call && s != w.stmt }) {
		fault := unclosedStream(r.waitPlaces(w, ""))
		fault.Message = "this reads a port's stream to its end, but such a stream has no end"
		fault.Hint = "read it in a thread of its own, take only the messages that are due, or send one that says to stop"
		r.add(fault)
	}
}
