package debug

import (
	"math"
	"slices"

	"github.com/oztools/oztools/internal/syntax"
	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/inspect"
	"github.com/oztools/oztools/runtime/internal/vm"
	"github.com/oztools/oztools/tracer"
)

// A stepping thread is followed instruction by instruction only in the frames
// where it could stop. Deeper calls run at full speed, up to traps at the places
// that they return to.

// maxTrappedFrames bounds the callers whose return places get a trap.
const maxTrappedFrames = 256

// step is one thread's way to its next stop.
type step struct {
	reason Reason
	// It stops at a statement within reach, and anywhere in the user's code shallower than home.
	reach, home int
	// target, if not 0, is the site of a call or a new thread to step into.
	target uint32
	out    bool
	alone  bool // it is no step: the thread runs alone until it blocks or ends
}

const everywhere = math.MaxInt

func (e *Engine) follow(t *vm.Thread, s *step) {
	if e.steps == nil {
		e.steps = map[*vm.Thread]*step{}
	}
	e.steps[t] = s
	t.Follow(max(s.reach, 1))
}

func (e *Engine) userFrames(t *vm.Thread, limit int) (frames []vm.Frame) {
	for f := range e.machine.Frames(t) {
		if !f.Proto.Library {
			if frames = append(frames, f); len(frames) == limit {
				break
			}
		}
	}
	return frames
}

func (e *Engine) beginStep(world *vm.World, t *vm.Thread, how Resumption) {
	frames := e.userFrames(t, 2)
	s := &step{reason: AtStep, reach: everywhere, target: uint32(how.Target), out: how.Motion == StepOut}
	if len(frames) > 0 {
		s.home = t.Depth(frames[0])
	}
	switch {
	case how.Motion == Continue:
		s = &step{reason: AtStep, alone: true}
	case how.Motion == StepToEntry:
		s = &step{reason: AtEntry, reach: everywhere}
	case how.Motion == StepOut && len(frames) == 2:
		s.reach = t.Depth(frames[1])
	case how.Motion == StepOut:
		s.reach = 0
	case len(frames) > 0 && (how.Motion == StepOver || how.Target != 0):
		s.reach = s.home
	}
	e.follow(t, s)
	if how.Motion != StepToEntry && how.Motion != Continue {
		t.Pass()
		if len(frames) > 0 && !frames[0].Calling {
			s.leaveInstruction(t, frames[0])
		}
	}
	traps := e.returnPlaces(t)
	// The end of a lazy computation leads back to the thread that needed it.
	if entry, _ := e.program.Locate(t.Entry); entry.Role == code.LazyBody && !s.alone {
		if needer, err := findThread(world, t.Parent); err == nil && needer.Blocked() != 0 {
			e.follow(needer, &step{reason: AtStep, reach: everywhere, home: everywhere})
			needer.Pass()
		}
	}
	e.setTraps(append(traps, e.standingTraps()...))
}

// returnPlaces returns the instructions after the calls of the procedures on a stack.
func (e *Engine) returnPlaces(t *vm.Thread) (places []location) {
	seen, userFrames := map[*code.Proto]bool{}, 0
	for f := range e.machine.Frames(t) {
		if !seen[f.Proto] {
			seen[f.Proto] = true
			for offset, in := range f.Proto.Instructions() {
				if in.IsCall() {
					places = append(places, location{f.Proto, offset + 1})
				}
			}
		}
		if !f.Proto.Library {
			if userFrames++; userFrames == maxTrappedFrames {
				break
			}
		}
	}
	return places
}

// stepOnFrom takes a step past the end of its thread, and reports whether there is no need to stop yet.
// The end of a piece leads to the start of the next.
func (e *Engine) stepOnFrom(world *vm.World, stop *pendingStop) bool {
	var next *vm.Thread
	for t := range world.Threads() {
		if stop.wasPiece && t.TopLevel && t.Number > stop.Thread && (next == nil || t.Number < next.Number) {
			next = t
		}
	}
	if next != nil && e.machine.TopFrame(next).Site() == next.Entry && !next.Frozen() {
		if e.follow(next, &step{reason: stop.Reason, reach: everywhere}); e.stepsAlone {
			e.solo(world, next, true)
		}
		return true
	}
	return world.AtRest() || e.mostInteresting(world) == 0
}

func (e *Engine) endSteps(world *vm.World) {
	if e.packedSteps = nil; e.steps == nil {
		return
	}
	for t := range e.steps {
		t.Follow(0)
	}
	e.steps = nil
	e.solo(world, nil, false)
	e.setTraps(e.standingTraps())
}

// advance reports whether a thread that is about to run an instruction has arrived.
func (e *Engine) advance(t *vm.Thread, f vm.Frame) (reason Reason, arrived bool) {
	e.hookMu.Lock()
	defer e.hookMu.Unlock()
	s, depth := e.steps[t], t.Depth(f)
	switch {
	case s == nil || depth > s.reach:
	case f.Proto.Library:
		if depth < s.home && !s.out {
			// A callback has returned. The next one is the next statement, however deep the library calls it.
			s.reach = everywhere
			t.Follow(s.reach)
		}
	case f.Proto.Sites[f.Offset].Statement != nil, depth < s.home && !isPlumbing(f):
		return s.reason, true
	default:
		if depth < s.home && s.reach != everywhere {
			s.reach = depth
		}
		s.leaveInstruction(t, f)
	}
	return "", false
}

// isPlumbing reports whether an instruction only joins statements together, so that its line would mean nothing.
func isPlumbing(f vm.Frame) bool {
	switch f.Proto.Instr(f.Offset).Op() {
	case code.Jump, code.Return, code.ReturnFrom, code.Release, code.Reraise, code.Forgo, code.Abandon:
		return true
	}
	switch f.Proto.Sites[f.Offset].Node.(type) {
	case *syntax.Try, *syntax.For, *syntax.Lock, *syntax.Block, *syntax.Functor, *syntax.Class:
		return true
	}
	return false
}

// leaveInstruction adjusts a step for the instruction that it is passing.
func (s *step) leaveInstruction(t *vm.Thread, f vm.Frame) {
	in := f.Proto.Instr(f.Offset)
	isCall := isWrittenCall(f.Proto.Sites[f.Offset].Node)
	switch {
	case s.target == f.Site() && in.Op() != code.Spawn:
		s.reach = everywhere
	case s.reach == t.Depth(f) && (in.Op() == code.TailCall || in.Op() == code.Loop && isCall):
		// The callee takes this frame's place, so stepping over it is stepping out.
		s.reach, s.home = t.Depth(f)-1, t.Depth(f)
	}
	t.Follow(max(s.reach, 1))
}

func (h hooks) Started(parent, child *vm.Thread, site uint32) {
	h.hookMu.Lock()
	defer h.hookMu.Unlock()
	s := h.steps[parent]
	entry, _ := h.program.Locate(child.Entry)
	switch {
	case s == nil:
	case s.target == site && entry.Role == code.ThreadBody:
		parent.Follow(0)
		delete(h.steps, parent)
		h.follow(child, &step{reason: AtStep, reach: everywhere})
		h.moveSolo(parent, child)
	case s.reach == everywhere && s.reason == AtStep && entry.Role == code.LazyBody:
		h.follow(child, &step{reason: AtStep, reach: everywhere})
	}
}

func (h hooks) Left(t *vm.Thread, ended bool) bool {
	h.hookMu.Lock()
	defer h.hookMu.Unlock()
	s, what := h.steps[t], " has blocked"
	if ended {
		delete(h.steps, t)
		what = " has ended"
	}
	if s == nil || !ended && !s.alone {
		return false
	}
	if ended && len(h.steps) > 0 {
		for other := range h.steps {
			h.moveSolo(t, other)
			break
		}
		return false
	}
	stop := pendingStop{Stop: Stop{Reason: s.reason, Thread: t.Number, Description: h.threadName(t) + what}, ended: ended, wasPiece: t.TopLevel}
	h.pending = append(h.pending, stop)
	return true
}

// giveUpSteps stops with the reason, if no stepping thread can ever get further.
func (e *Engine) giveUpSteps(world *vm.World, atRest bool) bool {
	var threads []*vm.Thread
	for t := range e.steps {
		threads = append(threads, t)
	}
	described := e.run.Inspector().Describe(world, e.run.Interactive(), threads)
	why := ", and nothing that runs can change that"
	if world.Stalled() {
		why = ", and only a frozen thread could change that"
	} else if !atRest && slices.ContainsFunc(described, func(t tracer.Thread) bool { return t.Wait == nil || t.State == tracer.Waiting }) {
		return false
	}
	t := slices.MaxFunc(described, func(a, b tracer.Thread) int { return int(a.ID) - int(b.ID) })
	return e.propose(pendingStop{Stop: Stop{
		Reason: AtStep, Thread: t.ID, Description: "the step cannot finish: " + t.Name + " " + t.Activity() + why,
	}})
}

// StepTargets lists the calls and the new threads in the rest of a frame's statement.
func (e *Engine) StepTargets(frame int) ([]StepTarget, error) {
	return paused(e, func(world *vm.World) (targets []StepTarget, err error) {
		_, f, err := e.frame(world, frame)
		if err != nil || f.Proto == nil || f.Calling {
			return nil, err
		}
		for offset, in := range f.Proto.Instructions() {
			site := f.Proto.Sites[offset]
			if offset < f.Offset {
				continue
			} else if offset > f.Offset && site.Statement != nil {
				break
			}
			target := StepTarget{ID: int(f.Proto.Site(offset)), Place: inspect.PlaceOf(e.program, f.Proto.Site(offset))}
			if _, written := site.Node.(*syntax.Thread); written && in.Op() == code.Spawn {
				target.Label = "the new thread " + e.program.ProtoOf(f.Proto.Constant(offset)).Title
			} else if isWrittenCall(site.Node) && (in.IsCall() || in.Op() == code.Loop) {
				target.Label = inspect.Quote(site.Node)
			} else {
				continue
			}
			targets = append(targets, target)
		}
		return targets, nil
	})
}

func isWrittenCall(n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Call:
		return true
	case *syntax.Binary:
		return n.Op == ","
	}
	return false
}
