package vm

// A debugger can keep threads from running. They wait on the bench, in their order.

// Solo lets only t run, or with nil every thread. With yields set, the others run while t is blocked.
func (world *World) Solo(t *Thread, yields bool) {
	m := world.Machine
	m.solo.Store(t)
	m.soloYields = yields
	world.w.unbench()
}

// MoveSolo passes a solo on from the calling worker's thread to another.
func (m *Machine) MoveSolo(from, to *Thread) { m.solo.CompareAndSwap(from, to) }

// HasSolo reports whether a thread runs alone.
func (world *World) HasSolo() bool { return world.Machine.solo.Load() != nil }

// Freeze keeps a thread from running, or lets it again.
func (world *World) Freeze(t *Thread, frozen bool) {
	t.extra().frozen = frozen
	world.w.unbench()
}

// Frozen reports whether a debugger keeps the thread from running.
func (t *Thread) Frozen() bool { return t.extras != nil && t.frozen }

// Stalled reports whether the only threads that could make progress are on the bench.
func (world *World) Stalled() bool {
	m := world.Machine
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.benched) > 0 && m.busy == 0 && len(m.offered)+world.w.queue.len() == 0 && m.inputs == 0 && !m.awaitsTimer()
}

func (m *Machine) benches(t *Thread) bool {
	solo := m.solo.Load()
	return t.Frozen() || solo != nil && solo != t && (!m.soloYields || solo.status.Load()&1 == 0)
}

// bench reports false if the thread may run after all.
func (w *worker) bench(t *Thread) bool {
	m := w.m
	if !m.benches(t) {
		return false
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.benches(t) {
		m.benched = append(m.benched, t)
	} else {
		w.queue.push(t)
	}
	return true
}

func (w *worker) unbench() {
	m := w.m
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, t := range m.benched {
		w.queue.push(t)
	}
	m.benched = nil
}

// leaveFollowed tells the debugger that a followed thread has blocked or ended.
func (w *worker) leaveFollowed(t *Thread, ended bool) {
	w.holdIf(w.debugger.Left(t, ended))
	if ended {
		w.m.solo.CompareAndSwap(t, nil)
	}
}
