package vm

import "math/rand/v2"

// Schedule makes the choices that would otherwise follow first-in, first-out order.
type Schedule interface {
	// Pick chooses among the threads that can run, and says for how many instructions.
	Pick(runnable int) (thread, instructions int)
}

// Seeded returns a pseudo-random schedule that is the same every time.
func Seeded(seed uint64) Schedule { return seeded{rand.NewPCG(seed, 0x4f7a)} }

type seeded struct{ source *rand.PCG }

// Pick gives turns of every order of magnitude: short ones split critical
// sections, and long ones let one thread get far ahead.
func (s seeded) Pick(runnable int) (thread, instructions int) {
	choice, length := s.source.Uint64(), s.source.Uint64()
	return int(choice % uint64(runnable)), 1 + int(length>>8%(2<<(length%11)))
}

func (w *worker) pick() *Thread {
	if schedule := w.m.options.Schedule; schedule != nil {
		var i int
		i, w.quantum = schedule.Pick(w.queue.len())
		w.queue.promote(i)
	}
	return w.queue.pop()
}

const stressBytes = 256

func (w *worker) countInstruction() {
	m := w.m
	if w.quantum--; m.options.Schedule != nil && w.quantum <= 0 && w.queue.len() > 0 {
		w.yield = true
	}
	// A stressed collector runs less often as there is more to copy and as the run goes on, or big programs would never end.
	if w.untilStress--; m.options.StressCollector && w.untilStress <= 0 {
		w.Due, w.untilStress = true, int(m.liveBytes.Load()+m.stackBytes.Load())/stressBytes+m.collected.Count>>12
	}
}
