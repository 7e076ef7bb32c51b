package vm

import "fmt"

// completion is finished I/O, on its way back to its thread.
type completion struct {
	ticket Word
	finish Func
}

func (m *Machine) startInput(ticket Word, work func() Func) {
	m.mu.Lock()
	m.inputs++
	m.travel.working++
	m.mu.Unlock()
	if m.awaitsOutside() {
		m.travel.historian.Unrepeatable()
	}
	perform := func() {
		defer func() {
			if fault := recover(); fault != nil {
				m.end(Ending{Fault: fmt.Errorf("%v", fault)})
			}
		}()
		finish := work()
		m.mu.Lock()
		defer m.mu.Unlock()
		m.travel.working--
		m.completed = append(m.completed, completion{ticket, finish})
		m.posted.Store(true)
		m.work.Signal()
	}
	if m.options.Simulated {
		perform()
	} else {
		go perform()
	}
}

func (w *worker) finishInputs() {
	m := w.m
	for _, done := range m.completed {
		w.Due = w.Due || m.awaitsOutside() // history starts again at the collection
		if t := m.threads.claim(done.ticket); t != nil {
			m.inputs--
			t.extra().finish = done.finish
			w.ready(t)
		}
	}
	m.completed = nil
}
