package store

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// A variable starts plain: one cell that refers to itself, often inside the
// record that holds it. When something must be attached to it, it is bound to a
// full variable, whose cell holds a suspension: flags and a list of waiters.
// Every change is one compare-and-swap on a cell, so no waiter is ever lost and
// only one binder wins.
//
// A waiter is a ticket (an integer that stands for a blocked thread), a thunk,
// a link between a read-only view and its source, a note for a diagnosis, the
// stamp of the thread that made the variable needed, or a tie to a proxy in a space.

// Flags of a full variable.
const (
	flagNeeded uint8 = 1 << iota
	flagReadOnly
	flagFailed // its waiters are the exception and its origin
	flagStream // it is the open end of a port's stream
	flagNoted
	flagStamped // it is not unbound at all; see stamp.go
	flagKinded  // see kinded.go
	flagVerdict // a space reports through it
)

// The fields of a link.
const (
	linkOnNeed = iota // true on a view, to pass need up; false on a source, to pass the value down
	linkTarget
)

// Ticket makes the waiter for a thread. It fires when the variable is bound to
// anything, even another variable, and if onNeed is set also when it is needed.
func Ticket(number uint64, onNeed bool) Word {
	if onNeed {
		return heap.Int(int64(number<<1 | 1))
	}
	return heap.Int(int64(number << 1))
}

// TicketNumber returns the number that a ticket was made from.
func TicketNumber(ticket Word) uint64 { return uint64(ticket >> 4) }

// Deref follows bound variables. The result is a reference only if it was unbound.
func Deref(w Word) Word {
	for w.IsRef() {
		next := follow(w)
		if next == w {
			break
		}
		w = next
	}
	return w
}

func flagsOf(v Word) uint8 {
	if v.IsRef() {
		if content := v.Addr().Load(); content.IsMeta() {
			return content.Flags()
		}
	}
	return 0
}

// IsNeeded reports whether w is determined, failed, or a variable that has been waited for.
func IsNeeded(w Word) bool {
	for {
		if w = Deref(w); !w.IsRef() {
			return true
		}
		// Unless it has been bound in this very moment.
		if content := w.Addr().Load(); content == w || content.IsMeta() {
			return content.IsMeta() && content.Flags()&flagNeeded != 0
		}
	}
}

// IsReadOnly reports whether w is an unbound variable that unification cannot bind.
func IsReadOnly(w Word) bool { return flagsOf(w)&flagReadOnly != 0 }

// IsStreamEnd reports whether w is the open end of a port's stream.
func IsStreamEnd(w Word) bool { return flagsOf(w)&flagStream != 0 }

// Failure returns the exception in a failed value. A failed value looks like an
// unbound variable, so only code that is about to wait has to ask.
func Failure(w Word) (exception Word, failed bool) {
	if flagsOf(w)&flagFailed == 0 {
		return heap.None, false
	}
	return w.Addr().Load().Waiters().Head(), true
}

// FailureOrigin returns the origin that a failed value was made with.
func FailureOrigin(w Word) Word { return w.Addr().Load().Waiters().Tail().Head() }

// VariableID returns the identity of an unbound variable, or 0 if nothing has ever been attached to it.
func VariableID(v Word) ID {
	if !v.IsRef() || !v.Addr().Load().IsMeta() {
		return 0
	}
	return wordID(v.Addr().Plus(1).Load())
}

func (s *Store) newFull(flags uint8, waiters Word) Word {
	return s.newVariable(flags, waiters, s.NewID())
}

func (s *Store) newVariable(flags uint8, waiters, id Word) Word {
	return s.Pair(heap.Suspension(flags, waiters), id).Tagged(heap.TagRef)
}

// NewFailed makes a value that raises exception in any thread that waits for it.
// Origin is the trace of the exception, or heap.None.
func (s *Store) NewFailed(exception, origin Word) Word {
	return s.newFull(flagFailed|flagReadOnly|flagNeeded, s.Cons(exception, s.Cons(origin, 0)))
}

// NewReadOnly makes a variable that only Fill can bind.
func (s *Store) NewReadOnly() Word { return s.newFull(flagReadOnly, 0) }

// NewLazy makes a variable that releases thunk when it is needed or bound.
func (s *Store) NewLazy(thunk Word) Word {
	a := s.Alloc(4)
	a.Init(thunk)
	a.Plus(1).Init(0)
	a.Plus(2).Init(heap.Suspension(0, a.Tagged(heap.TagCons)))
	a.Plus(3).Init(s.NewID())
	return a.Plus(2).Tagged(heap.TagRef)
}

// View returns a read-only view of w.
func (s *Store) View(w Word) Word {
	if w = s.Localize(w); !w.IsRef() || IsReadOnly(w) {
		return w
	}
	view := s.newFull(flagReadOnly, s.Cons(s.NewObject(heap.KindLink, heap.True, w), 0))
	s.firing = append(s.firing, pair{s.NewObject(heap.KindLink, heap.False, view), w})
	s.settle()
	return view
}

// Prepare returns the full variable that stands for the unbound variable v, and
// makes it needed if need is set. If v has been bound meanwhile, it returns v.
func (s *Store) Prepare(v Word, need bool) Word {
	var flags uint8
	if need {
		flags = flagNeeded
	}
	if content := v.Addr().Load(); content.IsMeta() && content.Flags()&flags == flags {
		return v
	}
	full, _ := s.attach(v, heap.None, flags)
	s.settle()
	return full
}

// Await attaches a ticket to the unbound variable v. It reports false, having
// attached nothing, if the ticket would already have fired.
func (s *Store) Await(v, ticket Word) bool {
	_, ok := s.attach(v, ticket, 0)
	return ok
}

// Need makes w needed, which starts its lazy computations.
func (s *Store) Need(w Word) {
	s.need(w)
	s.settle()
}

func (s *Store) need(w Word) {
	for w = Deref(w); !IsNeeded(w); w = Deref(w) {
		s.attach(w, heap.None, flagNeeded)
	}
}

func firesOnNeed(waiter Word) bool {
	if waiter.IsInt() {
		return waiter.Int()&1 != 0
	}
	return waiter.Is(heap.KindThunk) || waiter.Is(heap.KindLink) && waiter.Field(linkOnNeed) == heap.True
}

// attach adds flags, and a waiter unless it is None, to a variable. It returns
// the full variable that now has them.
func (s *Store) attach(v, waiter Word, flags uint8) (Word, bool) {
	cell := v.Addr()
	for {
		content := cell.Load()
		var had uint8
		kind, waiters := kindOf(content)
		if content.IsMeta() {
			had = content.Flags()
		} else if content != v {
			return v, false
		}
		if had&(flagFailed|flagStamped) != 0 || had&flagNeeded != 0 && waiter != heap.None && firesOnNeed(waiter) {
			return v, false
		}
		firing := len(s.firing)
		if flags&^had&flagNeeded != 0 {
			waiters = s.stampNeed(s.splitOnNeed(waiters))
		}
		if waiter != heap.None {
			waiters = s.Cons(waiter, waiters)
		}
		if kind != 0 {
			waiters = s.Cons(kind, waiters)
		}
		full, next := v, heap.Suspension(had|flags, waiters)
		if content == v {
			full = s.newVariable(flags, waiters, s.NewIDAt(0))
			next = full
		}
		if s.Bind(cell, content, next) {
			return full, true
		}
		s.firing = s.firing[:firing]
	}
}

// splitOnNeed queues the waiters that need releases, and returns the others.
func (s *Store) splitOnNeed(waiters Word) Word {
	var kept []Word
	for ; waiters != 0; waiters = waiters.Tail() {
		if waiter := waiters.Head(); firesOnNeed(waiter) {
			s.firing = append(s.firing, pair{waiter, heap.Unit})
		} else {
			kept = append(kept, waiter)
		}
	}
	return s.ListOnto(kept, 0)
}

// Fill binds a read-only variable. Only its owner may call it, and only once.
func (s *Store) Fill(v, value Word) {
	if s.fill(v, value); len(s.firing) > 0 {
		s.settle()
	}
}

func (s *Store) fill(v, value Word) {
	for !s.bind(v, v.Addr().Load(), value) {
		continue
	}
}

// bind binds v if its cell still holds content, and queues its waiters.
func (s *Store) bind(v, content, value Word) bool {
	bound := value
	if s.Stamp != 0 {
		bound = s.stamped(value)
	}
	if !s.Bind(v.Addr(), content, bound) {
		return false
	}
	switch waiters := content.Waiters(); {
	case !content.IsMeta() || waiters == 0 && !value.IsRef():
	case !value.IsRef() && waiters.Tail() == 0 && waiters.Head().IsInt():
		s.Woken = append(s.Woken, waiters.Head())
	default:
		s.release(content, value)
	}
	return true
}

// release queues the waiters of a variable whose cell held content until it was bound to value.
func (s *Store) release(content, value Word) {
	first, count := len(s.Woken), 0
	for waiters := content.Waiters(); waiters != 0; waiters = waiters.Tail() {
		count++
	}
	s.Woken = slices.Grow(s.Woken, count) // append alone would leave five times the garbage
	for waiters := content.Waiters(); waiters != 0; waiters = waiters.Tail() {
		switch waiter := waiters.Head(); {
		case waiter.IsInt():
			s.Woken = append(s.Woken, waiter)
		case !isStamp(waiter):
			s.firing = append(s.firing, pair{waiter, value})
		}
	}
	slices.Reverse(s.Woken[first:]) // the longest waiter first
	if content.Flags()&flagNeeded != 0 && value.IsRef() {
		s.passNeed(content, value)
	}
}

// settle deals with the queued waiters, oldest first. Each is paired with what
// its variable was bound to. It loops rather than recurses, since links can chain.
func (s *Store) settle() {
	for n := len(s.firing); n > 0; n = len(s.firing) {
		waiter, value := s.firing[n-1].a, s.firing[n-1].b
		s.firing = s.firing[:n-1]
		switch {
		case waiter.IsInt(), waiter.Is(heap.KindTie):
			s.Woken = append(s.Woken, waiter)
		case waiter.Is(heap.KindDomain):
			s.passKind(waiter, value)
		case waiter.Is(heap.KindNote):
			s.note(value, waiter)
		case s.moveOn(waiter, value):
		case waiter.Is(heap.KindThunk):
			s.Woken = append(s.Woken, waiter)
		case waiter.Field(linkOnNeed) == heap.True:
			s.need(waiter.Field(linkTarget))
		default:
			s.fill(waiter.Field(linkTarget), Deref(value))
		}
	}
}

// moveOn attaches a thunk or a link to the variable that its own was bound to.
// It reports false if the waiter must fire instead.
func (s *Store) moveOn(waiter, value Word) bool {
	for value = Deref(value); value.IsRef(); value = Deref(value) {
		if flags := flagsOf(value); flags&flagFailed != 0 || flags&flagNeeded != 0 && firesOnNeed(waiter) {
			s.SeeNeed(value)
			return false
		}
		if _, ok := s.attach(value, waiter, 0); ok {
			return true
		}
	}
	return false
}

// Attachment is a waiter of an unbound variable, as a diagnosis sees it.
type Attachment struct {
	Ticket Word // a thread that waits or once waited, or 0
	Thunk  Word // a lazy computation that will bind the variable, or 0
	View   Word // a read-only variable that gets this one's value, or 0
	Owner  Word // the variable whose value this read-only one gets, or 0
	Tie    Word // a space that has a proxy for the variable, or 0
	Kind   Word // the record that leads to the variable's propagators, or 0
}

// Attachments appends the waiters of an unbound variable to all, the latest first.
func Attachments(all []Attachment, v Word) []Attachment {
	content := v.Addr().Load()
	if !content.IsMeta() || content.Flags()&flagFailed != 0 {
		return all
	}
	for waiters := content.Waiters(); waiters != 0; waiters = waiters.Tail() {
		switch waiter := waiters.Head(); {
		case waiter.IsInt():
			all = append(all, Attachment{Ticket: waiter})
		case waiter.Is(heap.KindNote), isStamp(waiter):
		case waiter.Is(heap.KindTie):
			all = append(all, Attachment{Tie: waiter})
		case waiter.Is(heap.KindDomain):
			all = append(all, Attachment{Kind: waiter})
		case waiter.Is(heap.KindThunk):
			all = append(all, Attachment{Thunk: waiter})
		case waiter.Field(linkOnNeed) == heap.True:
			all = append(all, Attachment{Owner: waiter.Field(linkTarget)})
		default:
			all = append(all, Attachment{View: waiter.Field(linkTarget)})
		}
	}
	return all
}
