package store

import "github.com/oztools/oztools/runtime/internal/heap"

// A thread in a computation space sees only what was made in that space or in one around
// it. So a thing's home is told by its depth: 0 at the top level, and one more in each space.
// A variable or an entity made in a space has its depth in its identity, in place of a site.
// A procedure and a thread's handle have it in their header. A plain variable has depth 0.

const (
	depthBits = 10
	// MaxDepth is the depth of the innermost possible space.
	MaxDepth = 1<<depthBits - 1
	// MaxCodeSite is the highest site that an instruction can have.
	MaxCodeSite = MaxSite - MaxDepth

	headerDepthShift = 64 - depthBits
)

// Situation is the computation space that a store acts in. The zero value is the top level.
type Situation struct {
	Depth int
	Space Word
	// Stand returns what stands in this space for an unbound variable of an outer one.
	// If nothing does yet, it makes a proxy if create is set, and otherwise returns v.
	Stand func(s *Store, v Word, create bool) Word
}

func (id ID) depth() int { return max(int(id&MaxSite)-MaxCodeSite, 0) }

// NewIDAt is NewID for a thing whose home has the given depth.
func (s *Store) NewIDAt(depth int) Word {
	site := uint64(s.Site)
	if depth != 0 {
		site = uint64(MaxCodeSite + depth)
	}
	return heap.Int(int64(s.nextSerial()<<siteBits | site))
}

// WithDepth returns the header of a procedure or a thread's handle with another depth.
func WithDepth(header Word, depth int) Word {
	return header&(1<<headerDepthShift-1) | Word(depth)<<headerDepthShift
}

const identified = Cell | Chunk | Coordinator | Coroutine | Handle | Space

// HasID reports whether the object w has an identity in its first field.
func HasID(w Word) bool { return identified.Has(w) }

// DepthOf returns the depth of an unbound variable or an object. It is 0 for one that has no home.
func DepthOf(w Word) int {
	switch {
	case w.IsRef():
		return VariableID(w).depth()
	case (Procedure | Thread).Has(w):
		return int(w.Header() >> headerDepthShift)
	case HasID(w):
		return IDOf(w).depth()
	}
	return 0
}

// Owns reports whether the current space may change an entity.
func (s *Store) Owns(entity Word) bool { return s.Depth == 0 || DepthOf(entity) >= s.Depth }

// NewVar makes an unbound variable of the current space.
func (s *Store) NewVar() Word {
	if s.Depth == 0 {
		return s.Region.NewVar()
	}
	return s.NewVarAt(s.Depth)
}

// NewVarAt makes an unbound variable whose home has the given depth.
func (s *Store) NewVarAt(depth int) Word { return s.newVariable(0, 0, s.NewIDAt(depth)) }

// Identify returns the variable with an identity that stands for v, or v itself if it has been bound meanwhile.
func (s *Store) Identify(v Word) Word {
	full, _ := s.attach(v, heap.None, 0)
	return full
}

// Localize dereferences w for a thread that is about to bind it or wait for it. A variable
// of an outer space gives way to its proxy, so that the outer one is never touched.
func (s *Store) Localize(w Word) Word {
	if w = s.Read(w); w.IsRef() && s.Depth != 0 {
		return s.Stand(s, w, true)
	}
	return w
}

// NewVerdict makes the read-only variable through which a space reports to the one around it, at depth.
func (s *Store) NewVerdict(depth int) Word {
	return s.newVariable(flagReadOnly|flagVerdict, 0, s.NewIDAt(depth))
}

// IsVerdict reports whether w is an unbound variable that NewVerdict made.
func IsVerdict(w Word) bool { return flagsOf(w)&flagVerdict != 0 }

// NewProxy makes a variable at depth that starts as the unbound outer one now is, and passes need on to it.
func (s *Store) NewProxy(outer Word, depth int, readOnly bool) Word {
	var flags uint8
	if readOnly {
		flags = flagReadOnly | flagsOf(outer)&flagStream
	}
	waiters := s.Cons(s.NewObject(heap.KindLink, heap.True, outer), 0)
	if _, d := DomainOf(outer); d != 0 && flags == 0 {
		flags, waiters = flagKinded, s.Cons(s.NewObject(heap.KindDomain, Word(d), 0, 0), waiters)
	}
	return s.newVariable(flags, waiters, s.NewIDAt(depth))
}

// Dissolve binds a proxy that nothing depends on, and that no thread is using, without waking anything.
func (s *Store) Dissolve(proxy, outer Word) { s.Bind(proxy.Addr(), proxy.Addr().Load(), outer) }

// IsWatched reports whether anything depends on the unbound variable v. It asks alive about each ticket and tie.
func IsWatched(v Word, alive func(waiter Word) bool) bool {
	_, waiters := kindOf(v.Addr().Load())
	for ; waiters != 0; waiters = waiters.Tail() {
		switch waiter := waiters.Head(); {
		case waiter.IsInt(), waiter.Is(heap.KindTie):
			if alive(waiter) {
				return true
			}
		case waiter.Is(heap.KindThunk), waiter.Is(heap.KindLink) && waiter.Field(linkOnNeed) == heap.False:
			return true
		}
	}
	return CountWatchers(v) > 0
}

// DropWaiters takes the latest waiters off the unbound variable v, for as long as dead says so of them.
func (s *Store) DropWaiters(v Word, dead func(waiter Word) bool) {
	content := v.Addr().Load()
	kind, waiters := kindOf(content)
	if waiters == 0 || content.Flags()&(flagFailed|flagStamped) != 0 || !dead(waiters.Head()) {
		return
	}
	for waiters != 0 && dead(waiters.Head()) {
		waiters = waiters.Tail()
	}
	if kind != 0 {
		waiters = s.Cons(kind, waiters)
	}
	s.Bind(v.Addr(), content, heap.Suspension(content.Flags(), waiters))
}

// NewVariableLike makes an unbound variable with the flags of v. FillLike must follow.
func (s *Store) NewVariableLike(v, id Word) Word { return s.newVariable(flagsOf(v)&^flagNoted, 0, id) }

// FillLike gives a new variable the waiters of v, each as copied makes it, or none where that is 0.
// Tickets are left out, since a copied thread waits anew.
func (s *Store) FillLike(fresh, v Word, copied func(Word) Word) {
	content := v.Addr().Load()
	kind, waiters := kindOf(content)
	if exception, failed := Failure(v); failed {
		waiters = s.Cons(copied(exception), s.Cons(heap.None, 0))
	} else {
		waiters = s.copyWaiters(waiters, copied)
	}
	if kind != 0 {
		onChange, onValue := s.copyWaiters(kind.Field(kindOnChange), copied), s.copyWaiters(kind.Field(kindOnValue), copied)
		waiters = s.Cons(s.NewObject(heap.KindDomain, kind.Field(kindDomain), onChange, onValue), waiters)
	}
	fresh.Addr().Init(heap.Suspension(flagsOf(fresh), waiters))
}

func (s *Store) copyWaiters(waiters Word, copied func(Word) Word) (first Word) {
	var last Word
	for ; waiters != 0; waiters = waiters.Tail() {
		waiter := waiters.Head()
		if !waiter.IsObject() || waiter.Is(heap.KindNote) || waiter.Is(heap.KindPropagator) && isSpent(waiter) {
			continue
		}
		if waiter = copied(waiter); waiter == 0 {
			continue
		}
		pair := s.Cons(waiter, 0)
		if last == 0 {
			first = pair
		} else {
			last.Addr().Plus(1).Init(pair)
		}
		last = pair
	}
	return first
}
