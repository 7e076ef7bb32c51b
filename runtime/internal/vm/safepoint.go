package vm

import "github.com/oztools/oztools/internal/ring"

// The collector, a snapshot and thread control all stop the world in one way.
// The stopper raises attention and waits until no worker is running. A worker
// sees the flag between two instructions, saves its thread and parks.

// leaveRunning is called with the machine's mutex held.
func (m *Machine) leaveRunning() {
	if m.running--; m.running == 0 && m.stopping {
		m.world.Broadcast()
	}
}

func (m *Machine) workerExits() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.leaveRunning()
}

func (m *Machine) parks() bool { return (m.stopping || m.held && !m.ended) && m.travel.rerun == nil }

// park waits until the world restarts. It reports false if the run has ended.
func (w *worker) park() bool {
	m := w.m
	if w.save(); m.travel.rerun != nil {
		return m.travel.rerun.goesOn()
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.parks() {
		w.emitTimed(ring.WorkerStopped)
		m.leaveRunning()
		for m.parks() && !m.travel.dismissed {
			m.world.Wait()
		}
		m.running++
		w.leaveIfDismissed()
		w.emitTimed(ring.WorkerRestarted)
	}
	return !m.ended
}

func (w *worker) emitTimed(kind ring.Kind) {
	w.readClock()
	w.emit(kind, nil, 0, 0)
}

// stopTheWorld runs act while no other worker runs. If it first has to wait for
// another stopper, it asks stillWanted afterwards, so that requests share a pause.
func (m *Machine) stopTheWorld(w *worker, stillWanted func() bool, act func()) {
	if w != m.visitor && m.travel.rerun != nil {
		w.save()
		act()
		return
	}
	m.mu.Lock()
	if w != m.visitor {
		w.save()
		m.leaveRunning()
	}
	for m.stopping || w != m.visitor && m.parks() {
		if m.world.Wait(); w != m.visitor && m.travel.dismissed {
			m.running++
			defer m.mu.Unlock()
			w.leaveIfDismissed()
		}
	}
	wanted := stillWanted == nil || stillWanted()
	if wanted {
		m.stopping = true
		m.attention.Store(true)
		for m.running > 0 {
			m.world.Wait()
		}
	} else {
		m.running++
	}
	m.mu.Unlock()
	if wanted {
		defer w.restartTheWorld()
		w.readClock()
		act()
	}
}

func (w *worker) restartTheWorld() {
	m := w.m
	m.mu.Lock()
	defer m.mu.Unlock()
	if w == m.visitor {
		w.offer(w.queue.len())
	} else {
		m.running++
	}
	m.stopping = false
	m.attention.Store(m.ended || m.held)
	m.world.Broadcast()
	// A worker that was signalled during the pause went back to sleep.
	if m.posted.Load() || m.busy == 0 || m.nextDeadline.Load() != never {
		m.work.Signal()
	}
}

// stepAlone runs the current instruction again, with the world stopped.
func (w *worker) stepAlone() bool {
	w.m.stopTheWorld(w, nil, func() {
		if w.interrupted() {
			return // another stopper got in first and interrupted this thread
		}
		w.alone = true
		w.step()
		w.alone = false
		if w.wakeAll(); w.gated {
			w.closeGate()
		}
		if w.collectNext && w.stop == goesOn {
			w.save()
			w.collect(true)
		}
		w.collectNext = false
	})
	if w.stop != goesOn {
		return w.handleStop()
	}
	return !w.interrupted() || w.obeyControls()
}
