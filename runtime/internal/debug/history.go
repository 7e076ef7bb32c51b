package debug

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/oztools/oztools/runtime/internal/run"
	"github.com/oztools/oztools/runtime/internal/vm"
)

const (
	historyBytes = 256 << 20

	// A checkpoint follows the last by checkpointInterval, or by checkpointShare times what that one cost.
	checkpointInterval = 10 * time.Millisecond
	checkpointShare    = 8
	pollsPerGlance     = 16 // at the clock
	maxCheckpoints     = 1024
	maxTrail           = 1 << 14

	newFuture = "this starts a new future: what the program did after this point is forgotten, though its effects on files stay"
)

// checkpoint is the machine, the run and the debugger at one moment.
type checkpoint struct {
	*vm.Checkpoint
	mark       run.Mark
	restoreRun func()
	globals    []global
	targets    map[*dataTarget]dataTarget
	bytes      int64 // beyond the checkpoint before it

	// A seam follows something that the debugger did, so running on from the
	// checkpoint before does not lead to it. With changed set, the user meant that.
	seam, changed bool
}

// stride is a step that can be undone.
type stride struct {
	from, to vm.Position
	thread   uint64
}

// history is the past of a session. Its methods that the rest of the engine calls accept a nil one.
type history struct {
	*Engine
	checkpoints []checkpoint
	trail       []stride
	striding    *stride
	// heirs are the threads that took over running alone, by where they did.
	heirs map[vm.Position]uint64
	// present is the furthest that the program has come, if it has gone back from there.
	present *vm.Position
	// gap says why nothing is kept from before the first checkpoint.
	gap string

	taken, thinned time.Time
	cost           time.Duration
	polls          int

	disturbed, altered bool // since the last checkpoint
	suspended          bool // no checkpoints are taken
	travelling         bool
	interrupted        atomic.Bool
}

func (e *Engine) keepHistory(world *vm.World) {
	if e.machine.Repeats() && !e.run.Interactive() {
		e.history = &history{Engine: e, heirs: map[vm.Position]uint64{}, disturbed: true, gap: "this is the start of the program"}
		e.run.KeepJournal(func() {
			e.events.write(Log, "the program has taken another course than before, so "+newFuture+"\n")
		})
		world.KeepHistory(e.history)
	}
}

func (h *history) Passing(world *vm.World, collected bool) {
	if h.polls++; h.suspended || !collected && h.polls%pollsPerGlance != 0 {
		return
	}
	wait := max(checkpointInterval, checkpointShare*h.cost)
	if !collected {
		wait += wait / 2
	}
	if len(h.checkpoints) == 0 || time.Since(h.taken) >= wait {
		h.take(world)
	}
}

func (h *history) Unrepeatable() {
	h.forget("before this, the program waited for a process, a pipe or a terminal")
}

func (h *history) forget(why string) {
	h.checkpoints, h.trail, h.striding, h.gap = nil, nil, nil, why
	clear(h.heirs)
}

// capture returns nil while I/O is in progress.
func (h *history) capture(world *vm.World, earlier *vm.Checkpoint) *checkpoint {
	saved := world.Checkpoint(earlier)
	if saved == nil {
		return nil
	}
	c := &checkpoint{
		Checkpoint: saved, mark: h.run.Mark(), restoreRun: h.run.Save(), globals: slices.Clip(h.globals),
		targets: map[*dataTarget]dataTarget{}, bytes: saved.Bytes(earlier),
	}
	for _, target := range h.watches.targets {
		c.targets[target] = *target
	}
	return c
}

// take adds a checkpoint of this moment, in place of any that it has already.
func (h *history) take(world *vm.World) {
	start, last := time.Now(), h.before(len(h.checkpoints))
	c := h.capture(world, last)
	if c == nil {
		h.run.ForgetBefore(h.run.Mark())
		return
	}
	c.seam, c.changed = h.disturbed || h.watches.attached, h.altered
	h.disturbed, h.altered, h.watches.attached = false, false, false
	if n := len(h.checkpoints) - 1; n >= 0 && last.Position == c.Position {
		c.seam, c.changed = c.seam || h.checkpoints[n].seam, c.changed || h.checkpoints[n].changed
		h.checkpoints, c.bytes = slices.Delete(h.checkpoints, n, n+1), c.Bytes(h.before(n))
	}
	if h.checkpoints = append(h.checkpoints, *c); !h.travelling {
		h.thin()
	}
	// One that was slow by chance must not leave a long gap, so the estimate rises slowly.
	h.taken = time.Now()
	h.cost = min(h.taken.Sub(start), h.cost+h.cost/4+time.Millisecond/4)
}

func (h *history) before(i int) *vm.Checkpoint {
	if i == 0 {
		return nil
	}
	return h.checkpoints[i-1].Checkpoint
}

// thin keeps the history within its bounds. The gaps that it leaves grow with their age.
func (h *history) thin() {
	for h.thinOnce() {
		continue
	}
	h.run.ForgetBefore(h.checkpoints[0].mark)
}

func (h *history) thinOnce() bool {
	all := h.checkpoints
	last := all[len(all)-1]
	answers := last.mark.Bytes - all[0].mark.Bytes
	total := answers
	for _, c := range all {
		total += c.bytes
	}
	if len(all) == 1 || total <= historyBytes && len(all) <= maxCheckpoints {
		return false
	}
	victim, least := 0, 0.0
	for i := 1; i < len(all)-1 && answers < historyBytes/2; i++ {
		gap := float64(all[i+1].Position.Reductions - all[i-1].Position.Reductions)
		if loss := gap / float64(1+last.Position.Reductions-all[i].Position.Reductions); !all[i].seam && (victim == 0 || loss < least) {
			victim, least = i, loss
		}
	}
	if victim == 0 {
		h.gap = "what came before this has been dropped to save memory"
	}
	if !h.travelling { // a journey that fails gets its checkpoints back
		h.machine.Discard(all[victim].Checkpoint)
	}
	h.checkpoints = slices.Delete(all, victim, victim+1)
	h.checkpoints[victim].bytes = h.checkpoints[victim].Bytes(h.before(victim))
	return true
}

func (h *history) restore(world *vm.World, c checkpoint) {
	world.Restore(c.Checkpoint)
	c.restoreRun()
	h.globals = c.globals
	for _, target := range h.watches.targets {
		if saved, known := c.targets[target]; known {
			*target = saved
		}
	}
	h.disturbed, h.altered, h.watches.attached, h.taken = false, false, false, time.Now()
}

// settle takes a checkpoint if the debugger has done something that running again would not.
func (h *history) settle(world *vm.World) {
	if h != nil && !h.suspended && (h.disturbed || h.watches.attached || len(h.checkpoints) == 0) {
		h.take(world)
	}
}

// change is called when the user has changed the program's state.
func (h *history) change(world *vm.World) {
	if h == nil {
		return
	}
	h.disturbed, h.altered = true, true
	now := h.machine.Position()
	if h.present != nil && now.Reductions <= h.present.Reductions && now != *h.present {
		h.log(newFuture)
	}
	h.present = nil
	if h.run.ForgetAfter(h.run.Mark()); h.stopped == nil {
		h.settle(world)
	}
}

// solo lets one thread run alone, or with nil all of them. That changes the schedule.
func (e *Engine) solo(world *vm.World, t *vm.Thread, yields bool) {
	had := world.HasSolo()
	if world.Solo(t, yields); e.history != nil && (had || t != nil || world.Woke()) {
		e.history.disturbed = true
	}
}

func (e *Engine) moveSolo(from, to *vm.Thread) {
	if e.machine.MoveSolo(from, to); e.history != nil && e.stepsAlone {
		e.history.heirs[e.machine.Position()] = to.Number
	}
}

// evaluate keeps an evaluation out of the journal, and notes what it has done to the program.
func (h *history) evaluate(world *vm.World, evaluation *vm.Evaluation, proc Word, args []Word) (finished bool) {
	if h == nil {
		return world.Evaluate(evaluation, proc, args...)
	}
	defer h.run.SetPassage(h.run.SetPassage(run.Aside))
	before := world.Disturbance()
	finished = world.Evaluate(evaluation, proc, args...)
	switch {
	case h.travelling:
	case (evaluation.Wrote || world.Woke()) && h.run.Replaying():
		h.disturbed, h.altered = true, true
		h.log("that expression has changed the program, so the replay may leave its recording; go back to undo it")
	case evaluation.Wrote || world.Woke():
		h.change(world)
	case !evaluation.Quiet || world.Disturbance() != before:
		if h.disturbed = true; !h.machine.Held() {
			h.settle(world)
		}
	}
	return finished
}

// resumed is called as the program goes forward from a stop.
func (h *history) resumed(how Resumption, from *Stop) {
	if h != nil && (how.Motion == StepOver || how.Motion == StepIn || how.Motion == StepOut) {
		h.striding = &stride{from: h.machine.Position(), thread: from.Thread}
	}
}

// arrived is called at each stop.
func (h *history) arrived() {
	if h == nil {
		return
	}
	now := h.machine.Position()
	if s := h.striding; s != nil && s.from != now {
		s.to = now
		h.trail = append(h.trail[max(len(h.trail)-maxTrail, 0):], *s)
	}
	if h.present != nil && now == *h.present {
		h.present = nil
	}
	h.striding = nil
}

func (h *history) isTravelling() bool { return h != nil && h.travelling }

// interrupt ends a search of the past. It needs no stopped world.
func (h *history) interrupt() {
	if h != nil {
		h.interrupted.Store(true)
	}
}
