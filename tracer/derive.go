package tracer

import (
	"fmt"
	"strconv"
	"time"

	"github.com/oztools/oztools/internal/ring"
	"github.com/oztools/oztools/internal/tracefile"
)

// maxTracked bounds the threads and held locks that a reader follows at once.
const maxTracked = 4 << 20

// deriver turns the machine's raw events into the public ones, adding what they imply.
// It takes no event's past for granted, since a trace can begin or end anywhere.
type deriver struct {
	file    *tracefile.Reader
	threads map[uint64]*threadPast
	holds   map[uint64]hold
	workers []workerPast

	now    time.Duration
	worker int
	events []Event
}

// moment is when something began. It is 0 if that is not known.
type moment time.Duration

type threadPast struct {
	id          uint64
	entry, site uint32
	changed     moment // when it entered its state
	requested   moment // when it asked for the lock that it does not have yet
	awaited     uint64
	wait        ring.Wait
	running     bool
}

type hold struct {
	holder uint64
	entry  uint32 // names the holder of a mutex even after it has ended
	since  moment
}

type workerPast struct {
	running, lastBlocked uint64
	bound                uint64 // the last variable, which may wake several threads
	stopped, collecting  moment
}

func newDeriver(file *tracefile.Reader) *deriver {
	return &deriver{file: file, threads: map[uint64]*threadPast{}, holds: map[uint64]hold{}, workers: make([]workerPast, file.Header.Workers+1)}
}

// derive returns the events that a raw one stands for. They are good until the next call.
func (d *deriver) derive(worker int, raw ring.Event) ([]Event, error) {
	if len(d.threads)+len(d.holds) > maxTracked {
		return nil, fmt.Errorf("the trace has more than %d threads and held locks at once, which is too many to follow", maxTracked)
	}
	d.now, d.worker, d.events = max(d.now, time.Duration(raw.Time)), worker, d.events[:0]
	switch {
	case raw.Kind <= ring.ThreadFailed:
		d.deriveScheduling(d.thread(raw.Thread), raw)
	case raw.Kind <= ring.LockReleased:
		d.deriveCommunication(raw)
	default:
		d.deriveMemory(raw)
	}
	return d.events, nil
}

func (d *deriver) deriveScheduling(t *threadPast, raw ring.Event) {
	switch raw.Kind {
	case ring.ThreadCreated:
		t.entry, t.site = uint32(raw.Object), uint32(raw.Object)
		d.involve(d.add(ThreadCreated, t.id, t.site), raw.Value, raw.Site)
		d.enter(ThreadRunnable, t)
	case ring.ThreadRunning:
		t.site = raw.Site
		queued := d.since(t.changed)
		d.enter(ThreadRunning, t).Duration = queued
	case ring.ThreadPreempted:
		t.site = raw.Site
		d.add(ThreadPreempted, t.id, t.site).Duration = d.since(t.changed)
		d.enter(ThreadRunnable, t)
	case ring.ThreadStolen:
		d.add(ThreadStolen, t.id, raw.Site).From = int(raw.Value)
	case ring.ThreadBlocked:
		d.block(t, raw)
	case ring.ThreadWoken:
		d.wake(t, raw)
	case ring.ThreadEnded, ring.ThreadFailed:
		kind := ThreadEnded
		if t.site = raw.Site; raw.Kind == ring.ThreadFailed {
			kind = ThreadFailed
		}
		d.endTurn(kind, t).Bytes = int64(raw.Value)
		delete(d.threads, t.id)
	}
}

func (d *deriver) block(t *threadPast, raw ring.Event) {
	if t.wait, t.awaited = ring.Wait(raw.Value)&^ring.Serving, raw.Object; t.wait != ring.OnTurn {
		t.site, d.workers[d.worker].lastBlocked = raw.Site, t.id
	}
	object := d.awaitedBy(t)
	if t.wait == ring.OnValue {
		d.add(VariableAwaited, t.id, t.site).Object = object
	} else if t.wait == ring.OnLock && t.requested == 0 {
		d.add(LockRequested, t.id, t.site).Object = object
		t.requested = d.mark()
	}
	e := d.endTurn(ThreadBlocked, t)
	e.Wait, e.Object = waitKind(t.wait), object
	e.Idle = t.wait == ring.OnPort || t.wait == ring.OnNeed || ring.Wait(raw.Value)&ring.Serving != 0
	switch t.wait {
	case ring.OnLock:
		e.Other = d.refAt(d.holds[t.awaited].holder, d.holds[t.awaited].entry)
	case ring.OnOutbox, ring.OnEnd:
		e.Other = d.awaitedThread(t)
	}
}

func (d *deriver) wake(t *threadPast, raw ring.Event) {
	if t.changed == 0 {
		t.wait, t.awaited, t.site = 0, 0, 0 // the last wait on record need not be this one
	}
	object, w := d.awaitedBy(t), &d.workers[d.worker]
	if raw.Object == ring.Interrupted {
		t.requested = 0
	} else if t.wait == ring.OnValue && (t.awaited != w.bound || t.awaited == 0) {
		w.bound = t.awaited
		d.add(VariableBound, raw.Value, raw.Site).Object = object
	}
	e := d.add(ThreadWoken, t.id, t.site)
	e.Wait, e.Object, e.Duration = waitKind(t.wait), object, d.since(t.changed)
	d.involve(e, raw.Value, raw.Site)
	d.enter(ThreadRunnable, t)
}

func (d *deriver) deriveCommunication(raw ring.Event) {
	if raw.Kind == ring.VariableNeeded {
		d.add(VariableNeeded, raw.Thread, raw.Site).Other = d.ref(raw.Value)
		return
	}
	object := d.entity(raw.Object, raw.Site, true)
	if site := d.file.Site(raw.Site); site != nil && site.Mutex != "" {
		object.Name = site.Mutex
	}
	var e *Event
	switch raw.Kind {
	case ring.PortSent:
		e = d.add(PortSent, raw.Thread, raw.Site)
		e.Backlog = int(raw.Value)
	case ring.LockAcquired:
		t := d.thread(raw.Thread)
		if t.requested == 0 {
			d.add(LockRequested, t.id, raw.Site).Object = object
		}
		e = d.add(LockAcquired, t.id, raw.Site)
		if e.Duration, t.requested = d.since(t.requested), 0; d.mark() != 0 {
			d.holds[raw.Object] = hold{t.id, t.entry, d.mark()}
		}
	default:
		e = d.add(LockReleased, raw.Thread, raw.Site)
		e.Duration = d.since(d.holds[raw.Object].since)
		delete(d.holds, raw.Object)
	}
	e.Object = object
}

func (d *deriver) deriveMemory(raw ring.Event) {
	w := &d.workers[d.worker]
	// A thread leaves its worker just before it allocates its place among the waiters.
	allocator := raw.Thread
	if allocator == 0 && raw.Site != 0 {
		allocator = w.lastBlocked
	}
	switch raw.Kind {
	case ring.AllocationSampled:
		d.add(Allocated, allocator, raw.Site).Bytes = int64(raw.Value)
	case ring.RegionTaken:
		d.add(RegionTaken, allocator, raw.Site).Bytes = int64(raw.Value)
	case ring.CollectionRequested:
		w.running = raw.Thread
		d.add(CollectionRequested, raw.Thread, raw.Site)
	case ring.WorkerStopped:
		w.stopped = moment(d.now)
		d.add(WorkerStopped, w.running, raw.Site)
	case ring.WorkerRestarted:
		d.add(WorkerRestarted, w.running, raw.Site).Duration = d.since(w.stopped)
	case ring.CollectionStarted:
		w.collecting = moment(d.now)
		d.add(CollectionStarted, w.running, raw.Site)
	case ring.CollectionDone:
		e := d.add(CollectionDone, w.running, raw.Site)
		e.Before, e.Bytes, e.Duration = int64(raw.Object), int64(raw.Value), d.since(w.collecting)
	}
}

// mark returns the present, unless later events of a thread may be missing.
func (d *deriver) mark() moment {
	if d.now < d.file.Header.Since {
		return 0
	}
	return moment(d.now)
}

func (d *deriver) since(start moment) time.Duration {
	if start == 0 {
		return 0
	}
	return d.now - time.Duration(start)
}

func (d *deriver) thread(id uint64) *threadPast {
	t := d.threads[id]
	if t == nil {
		t = &threadPast{id: id, entry: d.file.Header.Entries[id]}
		d.threads[id] = t
	}
	return t
}

// enter adds an event that changes a thread's state.
func (d *deriver) enter(kind EventKind, t *threadPast) *Event {
	t.changed, t.running = d.mark(), kind == ThreadRunning
	if w := &d.workers[d.worker]; t.running {
		w.running = t.id
	} else if w.running == t.id {
		w.running = 0
	}
	return d.add(kind, t.id, t.site)
}

func (d *deriver) endTurn(kind EventKind, t *threadPast) *Event {
	var turn time.Duration
	if t.running {
		turn = d.since(t.changed)
	}
	e := d.enter(kind, t)
	e.Duration = turn
	return e
}

// add appends an event, which is good until the next is added.
func (d *deriver) add(kind EventKind, thread uint64, at uint32) *Event {
	d.events = append(d.events, Event{Kind: kind, Time: d.now, Worker: d.worker, Thread: d.ref(thread)})
	e := &d.events[len(d.events)-1]
	if d.worker == d.file.Header.Workers {
		e.Worker = Outside
	}
	if site := d.file.Site(at); site != nil && thread != 0 {
		e.Place, e.Procedure = site.Place(), site.Procedure
	}
	return e
}

func (d *deriver) involve(e *Event, other uint64, at uint32) {
	e.Other = d.ref(other)
	if site := d.file.Site(at); site != nil && other != 0 {
		e.OtherPlace = site.Place()
	}
}

func (d *deriver) ref(id uint64) Ref {
	if t := d.threads[id]; t != nil {
		return d.refAt(id, t.entry)
	}
	return d.refAt(id, d.file.Header.Entries[id])
}

// refAt names a thread by the site of its first instruction.
func (d *deriver) refAt(id uint64, entry uint32) Ref {
	if id == 0 {
		return Ref{}
	}
	title := "thread"
	if site := d.file.Site(entry); site != nil {
		if title = site.Title; site.TopLevel && id == 1 {
			return Ref{id, title}
		}
	}
	return Ref{id, title + "#" + strconv.FormatUint(id, 10)}
}

func (d *deriver) awaitedBy(t *threadPast) Entity {
	switch t.wait {
	case ring.OnValue, ring.OnNeed:
		return d.entity(t.awaited, t.site, false)
	case ring.OnPort, ring.OnLock:
		return d.entity(t.awaited, t.site, true)
	case ring.OnFact:
		return d.coordinator(t, "a fact", " in ")
	case ring.OnPermit:
		return d.coordinator(t, "a permit", " of ")
	case ring.OnSignal:
		return d.coordinator(t, "a signal", " on ")
	case ring.OnInbox:
		return Entity{ID: t.awaited, Name: "a message in its mailbox"}
	case ring.OnOutbox:
		return Entity{Name: "a message from " + d.awaitedThread(t).Name}
	case ring.OnEnd:
		return Entity{Name: "the end of " + d.awaitedThread(t).Name}
	}
	return Entity{}
}

// coordinator names a wait as a snapshot does, as far as the text at its site allows.
func (d *deriver) coordinator(t *threadPast, wanted, preposition string) Entity {
	e := d.entity(t.awaited, t.site, true)
	if e.Name != "" {
		wanted += preposition + e.Name
	}
	e.Name = wanted
	return e
}

func (d *deriver) awaitedThread(t *threadPast) Ref {
	siteBits := d.file.Header.SiteBits
	return d.refAt(t.awaited>>siteBits, uint32(t.awaited&(1<<siteBits-1)))
}

// entity names an object as a site does. A variable does not know where it was made.
func (d *deriver) entity(id uint64, at uint32, knowsOrigin bool) Entity {
	e := Entity{ID: id}
	if site := d.file.Site(at); site != nil {
		e.Name = site.Subject
	}
	if origin := d.file.Site(uint32(id & (1<<d.file.Header.SiteBits - 1))); origin != nil && knowsOrigin {
		e.Declared = origin.Place()
	}
	return e
}

func waitKind(wait ring.Wait) WaitKind {
	kinds := [...]WaitKind{
		ring.OnValue: ForValue, ring.OnNeed: ForNeed, ring.OnLock: ForLock, ring.OnTimer: ForTimer,
		ring.OnInput: ForInput, ring.OnResume: ForResume, ring.OnTurn: ForTurn, ring.OnPort: ForPort,
		ring.OnFact: ForFact, ring.OnPermit: ForPermit, ring.OnSignal: ForSignal, ring.OnInbox: ForMessage, ring.OnOutbox: ForMessage, ring.OnEnd: ForEnd,
	}
	if int(wait) >= len(kinds) {
		return ""
	}
	return kinds[wait]
}
