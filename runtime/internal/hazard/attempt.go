package hazard

import "github.com/oztools/oztools/runtime/internal/store"

// AcquireAtOnce is Acquire for a thread that would not have waited, and so could not have closed a circle.
func (d *Detector) AcquireAtOnce(s *store.Store, t *Thread, lock Word, actor Actor) {
	outer := t.held
	t.held = nil
	d.Acquire(s, t, lock, actor)
	t.held = append(outer, t.held...)
}
