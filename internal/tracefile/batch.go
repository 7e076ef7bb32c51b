package tracefile

import (
	"encoding/binary"
	"math"

	"github.com/oztools/oztools/internal/ring"
)

// An event's first byte is its kind, and a flag for each field that is not what
// the events before it in the batch predict.
const (
	kindMask  = 1<<5 - 1
	hasTime   = 1 << 5 // it is not 1 ns after the last event
	hasThread = 1 << 6 // it is not about the last event's thread
	hasSite   = 1 << 7 // it is not where the last event of its kind was

	maxEventBytes = 1 + 6*binary.MaxVarintLen64
)

// Which kinds have which other fields, as sets of bits.
const (
	knownKinds = 1<<(ring.AllocationSampled+1) - 2

	// Object is an identity, stored as its change from the last one of the kind.
	withIdentity = 1<<ring.ThreadBlocked | 1<<ring.PortSent | 1<<ring.LockAcquired | 1<<ring.LockReleased
	// Object is a plain number.
	withObject = 1<<ring.ThreadCreated | 1<<ring.ThreadWoken | 1<<ring.CollectionDone
	// Value is a thread, stored as its distance from the event's own.
	withPeer = 1<<ring.ThreadCreated | 1<<ring.ThreadWoken | 1<<ring.VariableNeeded
	// Value is a plain number.
	withValue = 1<<ring.ThreadStolen | 1<<ring.ThreadBlocked | 1<<ring.ThreadEnded | 1<<ring.ThreadFailed |
		1<<ring.PortSent | 1<<ring.RegionTaken | 1<<ring.CollectionDone | 1<<ring.AllocationSampled
)

// prediction is what a batch's events so far say about the next.
type prediction struct {
	time       int64
	thread     uint64
	sites      [kindMask + 1]uint32
	identities [kindMask + 1]uint64
}

func zigzag(difference uint64) uint64 { return difference<<1 ^ uint64(int64(difference)>>63) }
func unzigzag(n uint64) uint64        { return n>>1 ^ -(n & 1) }

// encoder packs the batches of one worker.
type encoder struct {
	siteBits uint
	buffer   []byte
	seen     []bool   // by site
	fresh    []uint32 // the sites that this worker first met in the last batch
}

func (c *encoder) meet(site uint32) {
	if int(site) >= len(c.seen) || !c.seen[site] {
		c.add(site)
	}
}

func (c *encoder) add(site uint32) {
	c.seen = append(c.seen, make([]bool, max(int(site)+1-len(c.seen), 0))...)
	c.seen[site], c.fresh = true, append(c.fresh, site)
}

func put(buffer []byte, at int, n uint64) int {
	for ; n >= 0x80; at, n = at+1, n>>7 {
		buffer[at] = byte(n) | 0x80
	}
	buffer[at] = byte(n)
	return at + 1
}

// encode returns a record whose frame is still to be filled in. It is good until the next call.
func (c *encoder) encode(worker int, events []ring.Event) []byte {
	if room := frameBytes + (len(events)+1)*maxEventBytes; len(c.buffer) < room {
		c.buffer = make([]byte, room)
	}
	c.fresh = c.fresh[:0]
	var last prediction
	buffer, siteBits := c.buffer, c.siteBits&63
	at := put(buffer, frameBytes, uint64(worker))
	for i := range events {
		e := &events[i]
		kind, start := e.Kind&kindMask, at
		head, bit := byte(kind), uint32(1)<<kind
		at++
		if e.Time != last.time+1 {
			head, at = head|hasTime, put(buffer, at, uint64(e.Time-last.time))
		}
		if e.Thread != last.thread {
			head, at = head|hasThread, put(buffer, at, zigzag(e.Thread-last.thread))
		}
		last.time, last.thread = e.Time, e.Thread
		if e.Site != last.sites[kind] {
			head, at = head|hasSite, put(buffer, at, uint64(e.Site))
			last.sites[kind] = e.Site
			c.meet(e.Site)
		}
		buffer[start] = head

		if bit&withIdentity != 0 {
			before := last.identities[kind]
			serial := zigzag(e.Object>>siteBits-before>>siteBits) << 1
			if site := e.Object & (1<<siteBits - 1); site == before&(1<<siteBits-1) {
				at = put(buffer, at, serial)
			} else {
				at = put(buffer, put(buffer, at, serial|1), site)
				c.meet(uint32(site))
			}
			last.identities[kind] = e.Object
		} else if bit&withObject != 0 {
			if at = put(buffer, at, e.Object); kind == ring.ThreadCreated {
				c.meet(uint32(e.Object))
			}
		}
		if bit&withValue != 0 {
			at = put(buffer, at, e.Value)
		} else if bit&withPeer != 0 {
			at = put(buffer, at, zigzag(e.Value-e.Thread))
		}
	}
	return buffer[:at]
}

// decoder unpacks one batch.
type decoder struct {
	rest     []byte
	siteBits uint
	last     prediction
	broken   bool
}

func (d *decoder) get() uint64 {
	n, size := binary.Uvarint(d.rest)
	if size <= 0 {
		d.broken = true
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

// next decodes an event, of which there must be one left. It reports false if the bytes make none.
func (d *decoder) next() (e ring.Event, ok bool) {
	head, last := d.rest[0], &d.last
	d.rest = d.rest[1:]
	kind, step := ring.Kind(head&kindMask), uint64(1)
	bit := uint32(1) << kind
	if head&hasTime != 0 {
		step = d.get()
	}
	if bit&knownKinds == 0 || step > uint64(math.MaxInt64-last.time) {
		return e, false
	}
	last.time += int64(step)
	if head&hasThread != 0 {
		last.thread += unzigzag(d.get())
	}
	if head&hasSite != 0 {
		last.sites[kind] = uint32(d.get())
	}
	e = ring.Event{Kind: kind, Time: last.time, Thread: last.thread, Site: last.sites[kind]}

	if bit&withIdentity != 0 {
		before, change := last.identities[kind], d.get()
		site := before & (1<<d.siteBits - 1)
		if change&1 != 0 {
			site = d.get()
		}
		e.Object = (before>>d.siteBits+unzigzag(change>>1))<<d.siteBits | site
		last.identities[kind] = e.Object
	} else if bit&withObject != 0 {
		e.Object = d.get()
	}
	if bit&withValue != 0 {
		e.Value = d.get()
	} else if bit&withPeer != 0 {
		e.Value = e.Thread + unzigzag(d.get())
	}
	return e, !d.broken
}
