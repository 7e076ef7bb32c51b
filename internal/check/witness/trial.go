package witness

import (
	"cmp"
	"slices"

	"github.com/oztools/oztools/internal/check/kernel"
	"github.com/oztools/oztools/internal/check/mode"
)

// trial is one run of a body.
type trial struct {
	*search
	root    *kernel.Body
	fuel    int
	answers []bool // to the questions about inputs, in order
	asked   int

	threads   []*thread
	ready     []*thread
	pieces    []*thread // not yet started
	sleepers  []*thread
	clock     int64
	events    int
	ringSteps int // taken in search of deadlocks
	nestings  []nesting

	endlessWalks []Fault // they count unless the program exits

	blurred    bool // something was skipped, so threads may have run in an impossible order
	impossible bool // the answers contradict each other
	exited     bool
}

type thread struct {
	tasks []*task
	stmt  *kernel.Stmt // the one being run
	site  *site
	event *event
	held  []heldLock

	waitsFor  *term
	waitsName *kernel.Var
	wakesAt   int64
	asleep    bool
	topLevel  bool
	unordered bool // it may have waited for another thread in a way that its events do not show
}

// task is the rest of a body.
type task struct {
	stmts []*kernel.Stmt
	next  int
	env   *frame
	site  *site

	within   *kernel.Stmt // the Lock, Try or Finally whose body this is
	rethrows *term
	clause   int  // where the next statement, a Case, resumes
	guarded  bool // that clause's guard has run
}

func (t *thread) top() *task { return t.tasks[len(t.tasks)-1] }

func (t *thread) now() moment { return moment{t.stmt.At, t.site} }

func (r *trial) push(t *thread, b *kernel.Body, env *frame, at *site) *task {
	r.visited[b.ID] = true
	k := r.memory.tasks.New()
	k.stmts, k.env, k.site = b.Stmts, env, at
	t.tasks = r.memory.taskLists.Append(t.tasks, 4, k)
	return k
}

// enter starts a body within the current statement.
func (r *trial) enter(t *thread, b *kernel.Body) *task { return r.push(t, b, t.top().env, t.site) }

func (r *trial) run() {
	env := r.newFrame(r.root, nil, nil)
	if r.root == r.root.Owner.Body {
		for _, param := range r.root.Owner.Params {
			env.slots[param.Slot] = r.memory.terms.Of(term{kind: unknown, input: !param.Output && !r.root.Owner.Loop, variable: param})
		}
	}
	first := r.newThread(nil)
	first.topLevel = true
	r.push(first, r.root, env, nil)
	for t := first; t != nil; t = r.nextThread() {
		for len(t.tasks) > 0 && t.waitsFor == nil && !t.asleep {
			if r.step(t); r.impossible || r.exited {
				return
			}
		}
	}
	for _, fault := range r.endlessWalks {
		r.add(fault)
	}
	r.diagnoseWaits()
	r.diagnoseLockOrder()
}

func (r *trial) newThread(parent *thread) *thread {
	t := r.memory.threads.New()
	r.threads = append(r.threads, t)
	if r.advance(t, nil); parent != nil {
		t.event.from, t.unordered = parent.event, parent.unordered
	}
	return t
}

func (r *trial) nextThread() (t *thread) {
	switch {
	case len(r.ready) > 0:
		t, r.ready = r.ready[0], r.ready[1:]
	case len(r.sleepers) > 0:
		t, r.sleepers = r.sleepers[0], r.sleepers[1:]
		r.clock, t.asleep = t.wakesAt, false
	case len(r.pieces) > 0:
		t, r.pieces = r.pieces[0], r.pieces[1:]
		if previous := t.event.from; previous != nil {
			t.event.from, t.unordered = previous.thread.event, previous.thread.unordered
		}
	}
	return t
}

func (r *trial) spawn(parent *thread, s *kernel.Stmt) {
	t := r.newThread(parent)
	r.push(t, s.Body, parent.top().env, parent.site)
	if t.topLevel = s.Name == "piece"; !t.topLevel {
		r.ready = append(r.ready, t)
		return
	}
	if len(r.pieces) > 0 {
		t.event.from = r.pieces[len(r.pieces)-1].event
	}
	r.pieces = append(r.pieces, t)
}

func (r *trial) sleep(t *thread, milliseconds int64) {
	t.asleep, t.wakesAt = true, r.clock+milliseconds
	i, _ := slices.BinarySearchFunc(r.sleepers, t.wakesAt+1, func(s *thread, at int64) int { return cmp.Compare(s.wakesAt, at) })
	r.sleepers = slices.Insert(r.sleepers, i, t)
}

// block makes a thread run its statement again once x changes.
func (r *trial) block(t *thread, x *term, name *kernel.Var) {
	t.waitsFor, t.waitsName = x, name
	t.top().next--
	x.more().waiters = append(x.more().waiters, t)
}

func (r *trial) wake(x *term) {
	if x.extra == nil {
		return
	}
	for _, t := range x.waiters {
		t.waitsFor = nil
		r.ready = append(r.ready, t)
	}
	x.waiters = nil
}

// read returns the value of a term, or nil after blocking. An unknown is taken to have arrived.
func (r *trial) read(t *thread, x *term, name *kernel.Var) *term {
	if x = r.observe(t, x); x.kind == hole {
		r.block(t, x, name)
		return nil
	}
	return x
}

// observe follows a term to its value, and orders the thread after those that bound it.
func (r *trial) observe(t *thread, x *term) *term {
	for ; x.ref != nil; x = x.ref {
		if x.event != nil && x.event.thread != t && x.event != t.event.from {
			r.advance(t, x.event)
		}
	}
	if x.kind == unknown && x.escaped {
		r.blurred, t.unordered = true, true
	}
	return x
}

// skip applies the summary of a statement in place of running it.
func (r *trial) skip(t *thread, s *kernel.Stmt) {
	env := t.top().env
	r.modes.Uses(s, func(use mode.Use) { r.apply(t, r.lookup(env, use.Var), use.Effect) })
}

func (r *trial) apply(t *thread, x *term, effect mode.Effect) {
	x = deref(x)
	if effect&mode.Reads != 0 && (x.kind == hole || x.kind == unknown && x.escaped || x.kind == closure || x.kind == object) {
		r.blurred, t.unordered = true, true // the code that is skipped may wait
	}
	if effect&mode.Touches != 0 {
		r.escape(x)
	}
}

// pending visits what the rest of a task may do.
func (r *trial) pending(k *task, visit func(mode.Use)) {
	for _, s := range k.stmts[k.next:] {
		r.modes.Uses(s, visit)
	}
	if k.within != nil {
		r.handlers(k.within, visit)
	}
}

func (r *trial) handlers(s *kernel.Stmt, visit func(mode.Use)) {
	for _, c := range s.Clauses {
		for _, use := range r.modes.Outer(c.Body) {
			visit(use)
		}
	}
}

// abandon stops following a thread. What it would have bound becomes unknown, so
// that one fault does not bring reports of its consequences.
func (r *trial) abandon(t *thread) {
	for len(t.tasks) > 0 {
		r.discard(t)
	}
	r.blurred = true
}

func (r *trial) discard(t *thread) {
	k := t.top()
	r.fuel -= (len(k.stmts) - k.next) / 8
	r.pending(k, func(use mode.Use) { r.apply(t, r.lookup(k.env, use.Var), use.Effect&mode.Touches) })
	r.pop(t)
}

func (r *trial) pop(t *thread) {
	if k := t.top(); k.within != nil && k.within.Op == kernel.Lock {
		r.release(t)
	}
	t.tasks = t.tasks[:len(t.tasks)-1]
}
