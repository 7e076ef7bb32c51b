package hazard

import (
	"sync"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Thread is what the detector knows of one thread.
type Thread struct {
	// Stamp says what it has seen. It is a root for the collector.
	Stamp Word

	open [orders]epoch
	held []heldLock
}

// Stack is the sites of a thread's innermost frames in the user's code, ending at the first 0.
type Stack [8]uint32

// Actor says which thread does something, and where.
type Actor struct {
	Thread uint64
	Entry  uint32 // the site of its first instruction
	Stack  Stack
}

// Host is the machine that a detector watches.
type Host interface {
	// Watch calls died once entity is unreachable. Until then the payload is a root.
	Watch(entity Word, died func()) (payload *Word)
	Race(s *store.Store, race Race)
	Inversion(cycle []Nesting)
}

// Detector watches one machine. Its methods are for the worker that runs the thread.
type Detector struct {
	host Host

	mu       sync.Mutex
	chains   [orders][]chain
	entities map[store.ID]*entity
	reported map[[2]uint32]bool
	dead     []store.ID // unreachable locks that are still in entities, oldest first
}

// entity is what the detector knows of a cell, an object, an array, a dictionary or a lock.
type entity struct {
	// released is the clock of a lock's last release, the stamp of a cell's last
	// exchange, or a dictionary of such stamps by key.
	released *Word
	written  []Access // the last plain write on each chain, to any key
	first    location
	others   map[Word]*location
	inner    map[store.ID][]*nesting // for a lock: how other locks were taken inside it
}

// New returns a detector that has seen nothing.
func New(host Host) *Detector {
	return &Detector{host: host, entities: map[store.ID]*entity{}, reported: map[[2]uint32]bool{}}
}

func (d *Detector) entity(w Word) *entity {
	id := store.IDOf(w)
	e := d.entities[id]
	if e == nil {
		e = &entity{released: d.host.Watch(w, func() { d.forget(id) }), first: location{key: heap.None}}
		d.entities[id] = e
	}
	return e
}

const maxDeadLocks = 4096

// forget is called with the world stopped. A dead lock is kept for a while, since it
// can be a link in a circle that other locks have yet to close.
func (d *Detector) forget(id store.ID) {
	if len(d.entities[id].inner) > 0 {
		if d.dead = append(d.dead, id); len(d.dead) <= maxDeadLocks {
			return
		}
		id, d.dead = d.dead[0], d.dead[1:]
	}
	delete(d.entities, id)
}

// Publish ends a thread's segments, because others can now come after its stamp.
func (d *Detector) Publish(t *Thread) {
	if t.open != [orders]epoch{} {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.endSegment(t, withLocks)
		d.endSegment(t, withoutLocks)
	}
}

// firstTime reports whether a pair of sites has not been reported before.
func (d *Detector) firstTime(a, b uint32) bool {
	key := [2]uint32{min(a, b), max(a, b)}
	known := d.reported[key]
	d.reported[key] = true
	return !known
}
