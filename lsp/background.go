package lsp

import "time"

// signal wakes a background task. However often it is raised meanwhile, the task runs once more.
type signal chan struct{}

func newSignal() signal { return make(signal, 1) }

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

func (s signal) isRaised() bool { return len(s) > 0 }

// whenRaised does work in the background after each raise of a signal, until the session ends.
func (s *server) whenRaised(raised signal, what string, work func()) {
	s.background.Go(func() {
		for {
			select {
			case <-raised:
				s.survive(what, work)
			case <-s.lifetime.Done():
				return
			}
		}
	})
}

// poll does work in the background again and again, until the session ends. Where the work
// is slow, it waits longer than interval, so as to take at most one part in fifty of a core.
func (s *server) poll(interval time.Duration, what string, work func()) {
	const restShare, longestRest = 49, 30 * time.Second
	s.background.Go(func() {
		for {
			start := time.Now()
			s.survive(what, work)
			select {
			case <-time.After(min(max(interval, restShare*time.Since(start)), longestRest)):
			case <-s.lifetime.Done():
				return
			}
		}
	})
}
