package debug

import (
	"errors"
	"slices"

	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

var (
	errInterrupted = errors.New("the search of the past was interrupted")
	errLost        = errors.New("the program did not do the same again, perhaps because a watch expression or a condition bound one of its variables")
)

// sighting is a moment of the past at which the program could stop.
type sighting struct {
	pendingStop
	at vm.Position
	// interval is the index of the checkpoint from which running leads there.
	interval int
	// approach, if set, is a checkpoint within that interval, shortly before the moment.
	approach *checkpoint
	// asked says that the breakpoints on the next instruction have had their turn.
	asked bool
}

// search looks for the latest moment of some kind, by running the past again.
type search struct {
	traps []location
	// Each of these, if set, says whether what a thread is doing is of that kind.
	before  func(t *vm.Thread, f vm.Frame) *pendingStop
	touched func(t *vm.Thread, entity, key Word, site uint32) *pendingStop
	bound   func(t *vm.Thread, watch int, site uint32) *pendingStop
	// confirm, if set, has the last word, once the world can be looked at.
	confirm func(stop *pendingStop) bool
	// exhausted, if set, says that there is no point in looking before a position.
	exhausted func(at vm.Position) bool
	// near says that the moment is likely to be recent, and the traps slow.
	near bool
}

// scout is the debugger of a rerun.
type scout struct {
	*history
	search
	world *vm.World
	seen  []sighting
}

func (s *scout) note(stop *pendingStop, asked bool) bool {
	if stop != nil {
		s.seen = append(s.seen, sighting{pendingStop: *stop, at: s.machine.Position(), asked: asked})
	}
	return stop != nil && s.confirm != nil
}

func (s *scout) Before(t *vm.Thread, f vm.Frame) bool {
	s.passGlobals(f)
	// The first try may have come before the traps were set.
	return s.search.before != nil && !t.Retries() && s.note(s.search.before(t, f), true)
}

func (s *scout) Touched(t *vm.Thread, entity, key Word, site uint32) bool {
	return s.touched != nil && s.note(s.touched(t, entity, key, site), true)
}

func (s *scout) Bound(t *vm.Thread, watch int, site uint32) bool {
	if s.bound == nil {
		return false
	}
	stop := s.bound(t, watch, site)
	if stop != nil {
		s.seen = append(s.seen, sighting{pendingStop: *stop}) // its position is that of the next look
	}
	return stop != nil
}

func (s *scout) Started(parent, _ *vm.Thread, _ uint32) { s.passSolo(parent) }

func (s *scout) Left(t *vm.Thread, _ bool) bool {
	s.passSolo(t)
	return false
}

func (s *scout) passSolo(from *vm.Thread) {
	if number, moved := s.heirs[s.machine.Position()]; moved {
		if heir, err := findThread(s.world, number); err == nil {
			s.machine.MoveSolo(from, heir)
		}
	}
}

func (*scout) Raising(*store.Store, *vm.Thread, vm.Raised, bool) bool { return false }
func (*scout) Packed(*vm.Thread)                                      {}
func (*scout) Unpacked(*vm.Thread)                                    {}
func (*scout) Resuming(*vm.Thread, int)                               {}
func (*scout) WantsNames() bool                                       { return true }
func (*scout) Held()                                                  {}

func (e *Engine) passGlobals(f vm.Frame) {
	if holdsGlobals(f.Proto) && leavesFrame(f.Proto.Instr(f.Offset)) {
		e.keepGlobals(f)
	}
}

// rerun goes on to a position, or until look halts it.
func (h *history) rerun(world *vm.World, until vm.Position, s *scout, look func() vm.Pace) error {
	var pace vm.Pace
	s.world = world
	arrived := world.Rerun(until, s, func() vm.Pace {
		if pace = look(); h.interrupted.Load() {
			return vm.Halt
		}
		return pace
	})
	switch {
	case arrived || pace == vm.Halt:
		return nil
	case h.interrupted.Load():
		return errInterrupted
	}
	return errLost
}

// firstWindow is how many reductions back a near search looks at first.
const firstWindow = 1 << 13

// latest returns the last moment that a search accepts, before the last checkpoint, or nil.
func (h *history) latest(world *vm.World, wanted search) (*sighting, error) {
	h.suspended = true
	defer func() { h.suspended = false }()
	origin := h.checkpoints[len(h.checkpoints)-1].Position
	window := int64(firstWindow)
	for i := len(h.checkpoints) - 2; i >= 0; {
		start, end := h.checkpoints[i].Position, h.checkpoints[i+1].Position
		from := start.Reductions
		if wanted.near {
			from, window = max(from, origin.Reductions-window), min(window*16, origin.Reductions)
		}
		if from > end.Reductions {
			continue
		}
		found, err := h.scan(world, i, from, origin, wanted)
		if found != nil || err != nil {
			return found, err
		}
		if from == start.Reductions {
			if i--; wanted.exhausted != nil && wanted.exhausted(start) {
				break
			}
		}
	}
	return nil, nil
}

// scan runs the interval after a checkpoint, and searches it from so many reductions on.
func (h *history) scan(world *vm.World, interval int, from int64, origin vm.Position, wanted search) (found *sighting, err error) {
	h.restore(world, h.checkpoints[interval])
	h.setTraps(h.globalTraps())
	s, searching, start := &scout{history: h}, false, h.checkpoints[interval]
	var approach *checkpoint
	err = h.rerun(world, h.checkpoints[interval+1].Position, s, func() vm.Pace {
		now := h.machine.Position()
		if !searching && approach == nil && isApproach(start.Position, now, from) {
			approach = h.capture(world, start.Checkpoint)
		}
		if !searching && now.Reductions >= from {
			s.search, searching = wanted, true
			h.setTraps(slices.Concat(h.traps, wanted.traps))
		}
		for _, seen := range s.seen {
			if seen.interval, seen.approach = interval, approach; !seen.asked {
				seen.at = now
			}
			if seen.at != origin && (wanted.confirm == nil || wanted.confirm(&seen.pendingStop)) {
				found = &seen
			}
		}
		s.seen = s.seen[:0]
		return vm.Run
	})
	return found, err
}

// visit goes to a moment, and drops the checkpoints after it.
func (h *history) visit(world *vm.World, to *sighting) error {
	h.checkpoints = slices.Clone(h.checkpoints[:to.interval+1])
	if to.approach != nil {
		h.checkpoints = append(h.checkpoints, *to.approach)
	}
	last := func() checkpoint { return h.checkpoints[len(h.checkpoints)-1] }
	h.restore(world, last())
	h.setTraps(h.globalTraps())
	return h.rerun(world, to.at, &scout{history: h}, func() vm.Pace {
		if isApproach(last().Position, h.machine.Position(), to.at.Reductions) {
			h.take(world)
		}
		return h.thinning()
	})
}

// isApproach reports whether a checkpoint now would spare the next few steps back the way from the last one.
func isApproach(last, now vm.Position, goal int64) bool {
	const distance = 1 << 16
	return goal-now.Reductions < distance && now.Reductions-last.Reductions > 2*distance
}

// thinning is the look of a rerun that takes checkpoints on its way.
func (h *history) thinning() vm.Pace {
	for h.thinned != h.taken && h.thinOnce() {
		continue
	}
	h.thinned = h.taken
	return vm.Run
}

// intervalOf returns the checkpoint from which running leads to a position that has been passed, or -1.
func (h *history) intervalOf(world *vm.World, at vm.Position) int {
	h.suspended = true
	defer func() { h.suspended = false }()
	for i := len(h.checkpoints) - 2; i >= 0; i-- {
		switch start := h.checkpoints[i].Position; {
		case start == at || start.Reductions < at.Reductions:
			return i
		case start.Reductions == at.Reductions:
			// Only running tells which of the two comes first.
			h.restore(world, h.checkpoints[i])
			found := false
			_ = h.rerun(world, h.checkpoints[i+1].Position, &scout{history: h}, func() vm.Pace {
				now := h.machine.Position()
				if found = now == at; found || now.Reductions > at.Reductions {
					return vm.Halt
				}
				return vm.Crawl
			})
			if found {
				return i
			}
		}
	}
	return -1
}
