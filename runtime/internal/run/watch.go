package run

import (
	"time"

	"github.com/oztools/oztools/runtime/internal/vm"
)

const (
	lookInterval = 250 * time.Millisecond
	// A look for hangs may take one part in lookShare of the run.
	lookShare = 60

	// What a look is expected to cost, before one has been timed at this size.
	lookPerThread   = 200 * time.Nanosecond
	lookPerKilobyte = 600 * time.Nanosecond
)

// watch looks for hangs while the program runs, and ends it when it comes to rest.
func (r *Run) watch() {
	ticker := time.NewTicker(lookInterval / 5)
	defer ticker.Stop()
	lastLook, lastCost := time.Now(), time.Duration(0)
	for {
		select {
		case <-r.machine.Done():
			return
		case <-r.machine.Rested():
			var atRest bool
			if r.draining.Load() {
				r.machine.Pause(func(world *vm.World) {
					if world.AtRest() && r.supervisor.Load() != nil {
						r.lookIn(world)
					}
					atRest = world.AtRest() && !r.machine.Held()
				})
			}
			if atRest {
				r.machine.Stop()
			}
		case <-ticker.C:
			if r.replayIsOver() && r.draining.Load() {
				r.machine.Pause(r.endReplay)
			}
			live, threads := r.machine.Size()
			cost := max(lastCost, time.Duration(threads)*lookPerThread+time.Duration(live>>10)*lookPerKilobyte)
			if time.Since(lastLook) >= max(lookInterval, lookShare*cost) {
				lastCost, lastLook = r.look(), time.Now()
			}
		}
	}
}

// look returns how long it kept the world stopped.
func (r *Run) look() (cost time.Duration) {
	r.machine.Pause(func(world *vm.World) { cost = r.lookIn(world) })
	return cost
}

func (r *Run) lookIn(world *vm.World) (cost time.Duration) {
	if r.machine.Held() {
		return 0
	}
	start := time.Now()
	snapshot := r.snapshot(world)
	cost = time.Since(start)
	hangs := r.reportHangs(snapshot)
	if r.options.Interactive {
		r.env.PrintBrowsed(world, false)
	}
	r.tell(func(s Supervisor) { s.Looked(world, snapshot, hangs) })
	return cost
}

// endReplay first gives a debugger the chance to stop at a hang.
func (r *Run) endReplay(world *vm.World) {
	if r.supervisor.Load() != nil {
		r.lookIn(world)
	}
	if r.replayIsOver() && !r.machine.Held() {
		r.machine.End()
	}
}
