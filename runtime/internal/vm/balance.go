package vm

import (
	"slices"
	"time"

	"github.com/oztools/oztools/internal/ring"
)

// Work stealing is by request. A worker with nothing to do counts itself hungry
// and sleeps. At its next poll a busy worker offers half of its queue, but only if a
// thread has sat there since the poll before, or it was crowded at both. A chain of
// threads that wake one another thus stays on one core. So do threads that share a
// lock: each time that a worker runs dry soon after a theft, offers become rarer.

const (
	worthwhileTheft = 200 * time.Microsecond
	maxOfferGap     = 16 * time.Millisecond
)

// virtualPoll is how far a virtual clock moves at each poll.
const virtualPoll = 100 * time.Microsecond

func (w *worker) poll() {
	m := w.m
	w.reductionBase += int64(pollReductions - w.budget)
	w.budget = pollReductions
	w.polls++
	if m.options.Driven {
		m.virtualNow.Add(int64(drivenPoll))
	} else if m.virtual() {
		m.virtualNow.Add(int64(virtualPoll))
	}
	w.readClock()
	w.pollCount++
	w.weighHandoff()
	watch := w.pollCount%watchPolls == 0 && m.pieceRuns.Load()
	wasCrowded := w.crowded
	w.crowded = w.queue.len() > 1
	backlog := (w.queue.popped < w.queueMark && w.queue.len() > 0 || wasCrowded && w.crowded) && w.now >= m.nextOffer.Load()
	if backlog && m.hungry.Load() > 0 || m.posted.Load() || watch || w.now >= m.nextDeadline.Load() {
		m.mu.Lock()
		t := w.thread
		w.thread = nil // what follows is not its doing
		w.gather(m.hungry.Load() == 0)
		if watch {
			w.watchPiece()
		}
		if backlog && m.hungry.Load() > 0 && len(m.offered) == 0 {
			w.offer((w.queue.len() + 1) / 2)
		}
		w.thread = t
		m.mu.Unlock()
	}
	w.queueMark = w.queue.pushed
}

// offer hands the oldest threads over. The machine's mutex is held.
func (w *worker) offer(count int) {
	m := w.m
	m.offered = slices.Grow(m.offered, count)
	for range count {
		m.offered = append(m.offered, w.queue.pop())
	}
	m.offeredBy = w.id
	if count > 0 {
		m.posted.Store(true)
		m.work.Signal()
	}
}

// gather wakes the threads whose timers or I/O are done, and if accept is set
// takes a share of those on offer. The machine's mutex is held.
func (w *worker) gather(accept bool) {
	m := w.m
	w.fireTimers()
	w.finishInputs()
	if accept && len(m.offered) > 0 {
		takers := int(m.hungry.Load()) + 1
		share := (len(m.offered) + takers - 1) / takers
		for _, t := range m.offered[:share] {
			if m.offeredBy < len(m.workers) && m.offeredBy != w.id {
				w.Site, m.stolenAt = t.site, w.now
				w.emit(ring.ThreadStolen, t, 0, uint64(m.offeredBy))
			}
			w.queue.push(t)
		}
		if m.offered = m.offered[share:]; len(m.offered) > 0 {
			m.work.Signal()
		}
	}
	m.posted.Store(len(m.offered) > 0)
}

// seek sleeps until the worker has a thread to run. It reports false if the run has ended.
func (w *worker) seek() (found bool) {
	m := w.m
	m.mu.Lock()
	defer m.mu.Unlock()
	m.busy--
	m.leaveRunning()
	if m.stolenAt != 0 {
		w.judgeTheft()
	}
	defer func() {
		if m.running++; found || !m.ended { // a run that ends at rest stays so, for its last diagnosis
			m.busy++
		}
	}()
	for !m.ended {
		if w.leaveIfDismissed(); m.travel.rerun != nil && !m.travel.rerun.goesOnIdle() {
			return false
		}
		if !m.parks() {
			w.Site = 0
			w.readClock()
			if w.gather(true); len(w.watchesDue) > 0 {
				return true
			}
			if w.queue.len() == 0 && m.busy == 0 {
				w.comeToRest()
			}
			if w.queue.len() > 0 {
				return true
			}
			if m.travel.rerun != nil {
				if m.skipToTimer() {
					continue
				}
				return false
			}
			m.armAlarm()
		}
		w.asleepSince = max(int64(m.Now()), 1)
		m.hungry.Add(1)
		m.work.Wait()
		m.hungry.Add(-1)
		w.idle, w.asleepSince = w.idle+int64(m.Now())-w.asleepSince, 0
	}
	return false
}

// judgeTheft is called by the first worker to run dry after one, be it the taker or the giver.
func (w *worker) judgeTheft() {
	m := w.m
	if w.readClock(); time.Duration(w.now-m.stolenAt) < worthwhileTheft {
		m.offerGap = min(2*m.offerGap+worthwhileTheft/4, maxOfferGap)
	} else {
		m.offerGap /= 4
	}
	m.nextOffer.Store(w.now + int64(m.offerGap))
	m.stolenAt = 0
}

// comeToRest is called when no thread can run.
func (w *worker) comeToRest() {
	m := w.m
	if current := m.pieces.current; len(m.benched) > 0 || current != nil && current.thread.Blocked() == ring.OnInput {
		return
	}
	if w.startNextPiece(); w.queue.len() == 0 && m.inputs == 0 && !m.awaitsTimer() {
		select {
		case m.rested <- struct{}{}:
		default:
		}
	}
}
