package hazard

import (
	"maps"
	"slices"

	"github.com/oztools/oztools/runtime/internal/code"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Access is one use of a location.
type Access struct {
	Actor
	Kind code.AccessKind

	key   Word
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

// Bounds on what is remembered. Beyond them a race can be missed, but none is made up.
const (
	maxChains    = 64      // for one location
	maxLocations = 1 << 20 // for one container
)

func (e *entity) find(key Word) *location {
	if e.first.key == key {
		return &e.first
	}
	return e.others[key]
}

func (e *entity) location(key Word) *location {
	if e.first.key == heap.None {
		e.first.key = key
	}
	l := e.find(key)
	if l == nil {
		if l = (&location{key: key}); e.others == nil || len(e.others) == maxLocations {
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
	e, isCell := d.entity(w), w.Is(heap.KindCell)
	if access.Kind == code.Exchanges {
		t.Stamp = Join(s, t.Stamp, e.lastExchange(s, isCell, key))
	}
	access.key, access.epoch = key, d.segment(s, t, withLocks)
	clock := epochs(t.Stamp.Head())
	e.conflicts(&access, func(earlier *Access) {
		if earlier.epoch != 0 && !covers(clock, earlier.epoch) && d.firstTime(earlier.Stack[0], access.Stack[0]) {
			race := Race{w, key, *earlier, access}
			if key == Whole {
				race.Key = earlier.key
			}
			d.host.Race(s, race)
		}
	})
	e.record(&access, w.Is(heap.KindArray) || w.Is(heap.KindDictionary))
	if access.Kind == code.Exchanges {
		e.setLastExchange(s, isCell, key, t.Stamp)
		d.endSegment(t, withLocks)
		d.endSegment(t, withoutLocks)
	}
}

// conflicts visits the earlier accesses that race with this one unless they come before it.
func (e *entity) conflicts(access *Access, visit func(earlier *Access)) {
	at := func(l *location) {
		if l == nil {
			return
		}
		if visit(&l.write); access.Kind == code.Writes {
			for i := range l.since {
				visit(&l.since[i])
			}
		}
	}
	switch {
	case access.key != Whole:
		at(e.find(access.key))
		at(e.find(Whole))
	case access.Kind != code.Writes:
		// A loop on Dictionary.isEmpty must not cost a visit to every key.
		for i := range e.written {
			visit(&e.written[i])
		}
	default:
		at(&e.first)
		for _, key := range slices.Sorted(maps.Keys(e.others)) {
			at(e.others[key])
		}
	}
}

func (e *entity) record(access *Access, container bool) {
	if access.Kind == code.Writes && access.key == Whole {
		e.first, e.others = location{key: Whole}, nil
	}
	l := e.location(access.key)
	if access.Kind != code.Writes {
		l.since = lastOnChain(l.since, access)
		return
	}
	if l.write, l.since = *access, l.since[:0]; container {
		e.written = lastOnChain(e.written, access)
	}
}

// lastOnChain adds an access to a list that has one for each chain.
func lastOnChain(list []Access, access *Access) []Access {
	for i := range list {
		if chainOf(list[i].epoch) == chainOf(access.epoch) {
			list[i] = *access
			return list
		}
	}
	if len(list) < maxChains {
		return append(list, *access)
	}
	list[chainOf(access.epoch)%maxChains] = *access
	return list
}

func (e *entity) lastExchange(s *store.Store, isCell bool, key Word) (stamp Word) {
	if isCell || *e.released == 0 {
		return *e.released
	}
	if stamp, found := s.DictionaryGet(*e.released, key); found {
		return stamp
	}
	return 0
}

func (e *entity) setLastExchange(s *store.Store, isCell bool, key, stamp Word) {
	if isCell {
		*e.released = stamp
		return
	}
	if *e.released == 0 {
		*e.released = s.NewDictionary()
	}
	s.DictionaryPut(*e.released, key, stamp)
}
