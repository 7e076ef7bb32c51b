package hazard

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Access is one use of a location.
type Access struct {
	Actor
	Kind code.AccessKind

	epoch epoch
}

// Race is two accesses with no order between them, at least one a plain write.
type Race struct {
	Entity, Key    Word // Key is heap.Unit for a cell, and Whole for all of a container
	Earlier, Later Access
}

// Whole is the key of an access to every key.
const Whole = heap.Collected

// location remembers the last write, and since then the last read or exchange on each chain.
type location struct {
	key   Word
	write Access
	since []Access
}

func (e *entity) location(key Word) *location {
	if e.first.key == heap.None || e.first.key == key {
		e.first.key = key
		return &e.first
	}
	l := e.others[key]
	if l == nil {
		if l = (&location{key: key}); e.others == nil {
			e.others = map[Word]*location{}
		}
		e.others[key] = l
	}
	return l
}

// Access notes that a thread uses a location. Perform does so, under the
// detector's mutex, so that exchanges are seen in the order in which they happen.
// It reports false if the access did not take place.
func (d *Detector) Access(s *store.Store, t *Thread, w, key Word, access Access, perform func() bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !perform() {
		return
	}
	e := d.entity(w)
	if access.Kind == code.Exchanges {
		t.Stamp = Join(s, t.Stamp, *e.released)
	}
	access.epoch = d.segment(s, t, withLocks)
	clock := epochs(t.Stamp.Head())
	compare := func(l *location) {
		check := func(earlier Access) {
			if earlier.epoch != 0 && !covers(clock, earlier.epoch) && d.firstTime(earlier.Stack[0], access.Stack[0]) {
				d.host.Race(s, Race{w, l.keyFor(key), earlier, access})
			}
		}
		if check(l.write); access.Kind == code.Writes {
			for _, earlier := range l.since {
				check(earlier)
			}
		}
	}
	own := e.location(key)
	if compare(own); key == Whole {
		compare(&e.first)
		for _, l := range e.others {
			compare(l)
		}
	} else if e.first.key == Whole {
		compare(&e.first)
	} else if l := e.others[Whole]; l != nil {
		compare(l)
	}
	own.record(access)
	if access.Kind == code.Exchanges {
		*e.released = t.Stamp
		d.endSegment(t, withLocks)
		d.endSegment(t, withoutLocks)
	}
}

func (l *location) keyFor(accessed Word) Word {
	if accessed == Whole {
		return l.key
	}
	return accessed
}

// maxReaders bounds what one location remembers. Beyond it a race can be missed, but none is made up.
const maxReaders = 64

func (l *location) record(access Access) {
	if access.Kind == code.Writes {
		l.write, l.since = access, l.since[:0]
		return
	}
	switch i := slices.IndexFunc(l.since, func(a Access) bool { return chainOf(a.epoch) == chainOf(access.epoch) }); {
	case i >= 0:
		l.since[i] = access
	case len(l.since) < maxReaders:
		l.since = append(l.since, access)
	default:
		l.since[chainOf(access.epoch)%maxReaders] = access
	}
}
