package store

import "github.com/oztools/oztools/runtime/internal/heap"

// Subscription is Prepare and Await in one compare-and-swap, for the common wait:
// one thread needs one variable, and that releases nothing.
type Subscription struct {
	// Variable is the full variable that will hold the ticket.
	Variable Word
	ID       ID
	OnPort   bool

	cell     heap.Addr
	from, to Word
}

// Subscribe plans to attach a ticket to the unbound variable v. It reports false if the wait is not the common one.
func (s *Store) Subscribe(sub *Subscription, v, ticket Word) bool {
	cell := v.Addr()
	content := cell.Load()
	if content == v {
		id, a := s.NewIDAt(0), s.Alloc(4)
		a.Init(ticket)
		a.Plus(1).Init(0)
		a.Plus(2).Init(heap.Suspension(flagNeeded, a.Tagged(heap.TagCons)))
		a.Plus(3).Init(id)
		full := a.Plus(2).Tagged(heap.TagRef)
		sub.Variable, sub.ID, sub.OnPort, sub.cell, sub.from, sub.to = full, wordID(id), false, cell, v, full
		return true
	}
	flags := content.Flags()
	if !content.IsMeta() || flags&(flagFailed|flagStamped|flagKinded) != 0 || flags&flagNeeded == 0 && content.Waiters() != 0 {
		return false
	}
	sub.Variable, sub.ID, sub.OnPort, sub.cell, sub.from = v, wordID(cell.Plus(1).Load()), flags&flagStream != 0, cell, content
	sub.to = heap.Suspension(flags|flagNeeded, s.Cons(ticket, content.Waiters()))
	return true
}

// Commit reports false, having attached nothing, if the variable has changed since Subscribe.
func (s *Store) Commit(sub *Subscription) bool { return s.Bind(sub.cell, sub.from, sub.to) }

// MayBeLazy is a quick test that is false wherever TakeThunk would return 0 for want of a thunk.
func MayBeLazy(v Word) bool { return uint16(v.Addr().Load()) == uint16(heap.TagMeta) }

// TakeThunk makes v needed and returns its lazy computation, if that is all that it holds. Otherwise it returns 0.
func (s *Store) TakeThunk(v Word) Word {
	content := v.Addr().Load()
	if !content.IsMeta() || content.Flags() != 0 {
		return 0
	}
	if waiters := content.Waiters(); waiters != 0 && waiters.Tail() == 0 && waiters.Head().Is(heap.KindThunk) &&
		v.Addr().CompareAndSwap(content, heap.Suspension(flagNeeded, 0)) {
		return waiters.Head()
	}
	return 0
}

// Give is Unify for the common binding of an awaited variable: value is determined, and releases
// at most one ticket. It returns that or 0, and reports false, having done nothing, in any other case.
// The store must be at the top level, with no Stamp.
func (s *Store) Give(v, value Word) (ticket Word, ok bool) {
	if !v.IsRef() || value.IsRef() {
		return 0, false
	}
	content := v.Addr().Load()
	if content == v {
		return 0, s.Bind(v.Addr(), v, value)
	} else if content.IsRef() { // the full variable that a plain one was bound to
		v, content = content, content.Addr().Load()
	}
	if !content.IsMeta() || content.Flags()&^flagNeeded != 0 {
		return 0, false
	}
	if waiters := content.Waiters(); waiters != 0 {
		if ticket = waiters.Head(); !ticket.IsInt() || waiters.Tail() != 0 {
			return 0, false
		}
	}
	return ticket, s.Bind(v.Addr(), content, value)
}
