package witness

import (
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

// mostReached bounds the work of finding out who could end each wait, past which nothing is
// reported, and that of the search for deadlocks.
const mostReached = 50_000

// wait is a thread that is still blocked when nothing can run.
type wait struct {
	*thread
	providers []provider
	idle      bool
}

// provider is a blocked thread that might have ended a wait, had it gone on.
type provider struct {
	*wait
	binds bool   // otherwise it only holds the variable, and could pass it on
	when  moment // of the binding
}

// diagnoseWaits reports the root causes of the waits that remain, and not the threads behind them.
func (r *trial) diagnoseWaits() {
	var waits []*wait
	for _, t := range r.threads {
		if t.waitsFor != nil {
			waits = append(waits, &wait{thread: t, idle: t.waitsFor.ofPort})
		}
	}
	if !slices.ContainsFunc(waits, func(w *wait) bool { return !w.idle }) {
		for _, w := range waits {
			r.diagnosePortWalk(w)
		}
		return
	}
	if !r.findProviders(waits) {
		return
	}
	markIdle(waits)
	found := false
	for _, certain := range []bool{true, false} {
		for _, w := range waits {
			if !w.idle && (certain || !found) {
				found = r.diagnose(w, certain) || found
			}
		}
	}
}

// diagnose reports a wait if it is a root cause. Unless certain, it disregards threads that merely hold the variable.
func (r *trial) diagnose(w *wait, certain bool) bool {
	if ring := r.ringThrough(w, certain); len(ring) > 1 {
		r.reportDeadlock(ring)
		return true
	}
	if slices.ContainsFunc(w.providers, func(p provider) bool { return p.wait != w && !p.idle && (p.binds || certain) }) {
		return false
	}
	if r.modes.Program.Open && slices.ContainsFunc(w.providers, func(p provider) bool { return p.idle }) {
		return false // a server keeps it, and another module may send what that is waiting for
	}
	if i := slices.IndexFunc(w.providers, func(p provider) bool { return p.wait == w && p.binds }); i >= 0 {
		r.reportSelfWait(w, w.providers[i].when)
		return true
	}
	if w.waitsFor.kind != hole {
		return false
	}
	r.reportNeverBound(w)
	return true
}

func (r *trial) findProviders(waits []*wait) (complete bool) {
	waiting := map[*term][]*wait{}
	byThread := map[*thread]*wait{}
	for _, w := range waits {
		waiting[w.waitsFor], byThread[w.thread] = append(waiting[w.waitsFor], w), w
	}
	budget := mostReached
	for _, w := range waits {
		if w.waitsFor.kind != hole && byThread[w.waitsFor.holder] != nil {
			w.providers = append(w.providers, provider{wait: byThread[w.waitsFor.holder], binds: true})
		}
		seen := map[*term]bool{} // true once it is known to be bound
		offer := func(x *term, binds bool, when moment) bool {
			bound, known := seen[x]
			if budget--; budget < 0 || known && (bound || !binds) {
				return false
			}
			if seen[x] = binds; x.kind == hole {
				for _, other := range waiting[x] {
					other.providers = append(other.providers, provider{w, binds, when})
				}
			}
			return true
		}
		for _, k := range slices.Backward(w.tasks) {
			r.pending(k, func(use mode.Use) { r.offerUse(k, use, offer) })
		}
	}
	return budget >= 0
}

// offerUse visits the variables that a use may bind or pass on.
func (r *trial) offerUse(k *task, use mode.Use, offer func(x *term, binds bool, when moment) bool) {
	if use.Effect&mode.Touches == 0 {
		return
	}
	root, when := deref(r.lookup(k.env, use.Var)), moment{use.Stmt.At, k.site}
	called := use.Stmt.Op == kernel.Call && use.Stmt.Args[0] == use.Var
	if called && root.kind == closure {
		r.offerCaptured(root, when, offer, map[*term]bool{})
	}
	// Which method or model a call will enter is not looked up, so it may bind whatever it gets.
	inside := use.Effect&mode.BindsInside != 0 || use.Effect&mode.Binds != 0 && root.kind == data
	r.reach(root, func(x *term) bool {
		if x == root {
			return offer(x, use.Effect&mode.Binds != 0 && x.kind == hole || inside && x.kind == data, when)
		}
		return offer(x, inside && (x.kind == data || x.kind == hole && !x.isTail) && root.kind == data, when)
	})
}

// offerCaptured visits the captured variables that a call of a closure binds.
func (r *trial) offerCaptured(callee *term, when moment, offer func(*term, bool, moment) bool, seen map[*term]bool) {
	seen[callee] = true
	for _, use := range r.modes.Outer(callee.def.Proc.Body) {
		switch x := deref(r.lookup(callee.env, use.Var)); {
		case x.kind == hole && use.Effect&mode.Binds != 0:
			offer(x, true, when)
		case x.kind == closure && !seen[x] && offer(&term{kind: data}, false, when):
			r.offerCaptured(x, when, offer, seen)
		}
	}
}

// markIdle finds the threads that wait for more of a stream, as servers and filters rightly do.
func markIdle(waits []*wait) {
	holdsUp := slices.ContainsFunc(waits, func(w *wait) bool { return w.topLevel })
	for _, w := range waits {
		// One that has no use for the stream's end is not waiting for it.
		content := !w.awaitsEnd() || !holdsUp && w.isOpenByDesign()
		if w.onStream() && !w.topLevel && w.waitsFor.isTail && content && !slices.ContainsFunc(w.providers, provider.isBinder) {
			w.idle = true
		}
	}
	for changed := true; changed; {
		changed = false
		for _, w := range waits {
			if !w.idle && w.onStream() && slices.ContainsFunc(w.providers, func(p provider) bool { return p.idle && (p.binds || w.waitsFor.isTail) }) {
				w.idle, changed = true, true
			}
		}
	}
}

func (p provider) isBinder() bool { return p.binds }

func (t *thread) onStream() bool {
	return t.waitsFor.kind == hole && (t.waitsFor.isTail || t.matches((*kernel.Shape).IsCons))
}

func (t *thread) awaitsEnd() bool {
	return t.stmt.Op != kernel.Case || t.matches(func(s *kernel.Shape) bool { return s.Label == "nil" })
}

func (t *thread) matches(test func(*kernel.Shape) bool) bool {
	return slices.ContainsFunc(t.stmt.Clauses, func(c *kernel.Clause) bool { return c.Pattern.Shape != nil && test(c.Pattern.Shape) })
}

// ringThrough returns the shortest cycle of other threads' bindings and locks through a wait, or nil.
// Unless certain, a thread that holds a variable counts as binding it.
func (r *trial) ringThrough(start *wait, certain bool) []*wait {
	cameFrom := map[*wait]*wait{}
	for queue := []*wait{start}; len(queue) > 0 && r.ringSteps < mostReached; queue = queue[1:] {
		r.ringSteps++
		w := queue[0]
		for _, p := range w.providers {
			switch {
			case !p.binds && certain || p.idle || p.wait == w:
			case p.wait == start:
				var ring []*wait
				for ; w != nil; w = cameFrom[w] {
					ring = append(ring, w)
				}
				slices.Reverse(ring)
				return ring
			case cameFrom[p.wait] == nil:
				cameFrom[p.wait], queue = w, append(queue, p.wait)
			}
		}
	}
	return nil
}
