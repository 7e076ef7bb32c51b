package vm

import (
	"container/heap"
	"math"
	"time"

	"github.com/oztools/oztools/runtime/internal/store"
)

const never = math.MaxInt64

type timer struct {
	deadline time.Duration
	order    uint64
	target   Word // a sleeping thread's ticket, or an alarm's variable
}

type timerHeap struct {
	items []timer
	added uint64
}

func (h *timerHeap) Len() int      { return len(h.items) }
func (h *timerHeap) Swap(i, j int) { h.items[i], h.items[j] = h.items[j], h.items[i] }
func (h *timerHeap) Push(x any)    { h.items = append(h.items, x.(timer)) }

func (h *timerHeap) Less(i, j int) bool {
	a, b := h.items[i], h.items[j]
	return a.deadline < b.deadline || a.deadline == b.deadline && a.order < b.order
}

func (h *timerHeap) Pop() any {
	last := h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	return last
}

func (m *Machine) addTimer(d time.Duration, target Word) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.timers.added++
	heap.Push(&m.timers, timer{m.Now() + min(d, never/2), m.timers.added, target})
	m.nextDeadline.Store(int64(m.timers.items[0].deadline))
}

func (w *worker) fireTimers() {
	m := w.m
	next := int64(never)
	for now := m.Now(); m.timers.Len() > 0; heap.Pop(&m.timers) {
		due := m.timers.items[0]
		if due.deadline > now {
			next = int64(due.deadline)
			break
		}
		if !due.target.IsInt() {
			w.Fill(due.target, unit)
			w.wakeAll()
		} else if t := m.threads.claim(due.target); t != nil {
			t.extra().finish = func(*Call) Word { return none }
			w.ready(t)
		}
	}
	m.nextDeadline.Store(next)
}

// awaitsTimer reports whether a timer can still make a thread run. An alarm
// that nobody waits for, such as an unused time-out, does not keep a run alive.
func (m *Machine) awaitsTimer() bool {
	for _, timer := range m.timers.items {
		waiters := []store.Attachment{{Ticket: timer.target}}
		if !timer.target.IsInt() {
			waiters = store.Attachments(nil, timer.target)
		}
		for _, waiter := range waiters {
			if waiter.Ticket == 0 {
				return true
			}
			if t, _ := m.threads.holder(waiter.Ticket); t != nil {
				return true
			}
		}
	}
	return false
}

// armAlarm arranges for a sleeping worker to wake at the next deadline.
func (m *Machine) armAlarm() {
	deadline := m.nextDeadline.Load()
	if deadline == never || deadline == m.armedFor {
		return
	}
	m.armedFor = deadline
	if m.alarm == nil {
		m.alarm = time.AfterFunc(never, m.ringAlarm)
	}
	wait := time.Duration(deadline) - m.Now()
	if m.options.Simulated {
		wait = 0
	}
	m.alarm.Reset(wait)
}

func (m *Machine) ringAlarm() {
	m.mu.Lock()
	defer m.mu.Unlock()
	// A virtual clock stands still during the wait, and then jumps.
	if deadline := m.nextDeadline.Load(); m.busy == 0 && !m.held && deadline != never {
		m.virtualNow.Store(max(m.virtualNow.Load(), deadline))
	}
	m.armedFor = 0
	m.work.Signal()
}
