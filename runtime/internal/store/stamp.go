package store

// To find races, a reader must learn what the binder of a variable had seen. So
// while Store.Stamp is set, a variable is bound through one more cell, whose
// suspension holds the value and the stamp. The collector keeps such a cell and
// the fast loop will not pass it, while Deref goes straight through.

func (s *Store) stamped(value Word) Word {
	s.Stamped = true
	return s.newVariable(flagStamped, s.Cons(value, s.Stamp), 0)
}

// follow returns what the variable v is bound to, or v itself.
func follow(v Word) Word {
	switch content := v.Addr().Load(); {
	case !content.IsMeta():
		return content
	case content.Flags()&flagStamped != 0:
		return content.Waiters().Head()
	}
	return v
}

// Read is Deref for a thread that goes on to depend on the value. It sees what its space has bound.
func (s *Store) Read(w Word) Word {
	if !w.IsRef() {
		return w
	}
	return s.readVariable(w)
}

func (s *Store) readVariable(w Word) Word {
	for w.IsRef() {
		content := w.Addr().Load()
		switch {
		case content != w && !content.IsMeta():
			w = content
		case content == w || content.Flags()&flagStamped == 0:
			if s.Depth != 0 {
				return s.Stand(s, w, false)
			}
			return w
		default:
			if w = content.Waiters().Head(); s.Seen != nil {
				s.Seen(content.Waiters().Tail())
			}
		}
	}
	return w
}

// A computation on demand comes after whoever needed its result. So the first
// to need a variable leaves its stamp, the only waiter that is a pair.

func isStamp(waiter Word) bool { return waiter.IsCons() }

func (s *Store) stampNeed(waiters Word) Word {
	if s.Stamp == 0 {
		return waiters
	}
	s.Stamped = true
	return s.Cons(s.Stamp, waiters)
}

// SeeNeed is for a thread that goes on to depend on w being needed.
func (s *Store) SeeNeed(w Word) {
	if s.Seen != nil && w.IsRef() {
		s.seeNeeder(w.Addr().Load())
	}
}

func (s *Store) seeNeeder(content Word) {
	if s.Seen == nil || !content.IsMeta() || content.Flags()&(flagNeeded|flagFailed) != flagNeeded {
		return
	}
	for waiters := content.Waiters(); waiters != 0; waiters = waiters.Tail() {
		if isStamp(waiters.Head()) {
			s.Seen(waiters.Head())
			return
		}
	}
}

// passNeed makes value needed, now that a needed variable whose cell held content is bound to it.
func (s *Store) passNeed(content, value Word) {
	if !IsNeeded(value) {
		s.seeNeeder(content)
		s.need(value)
	}
}

// SeeParts reads the records in w, for a builtin that depends on all of a text or a list.
func (s *Store) SeeParts(w Word) {
	const maxParts = 1 << 20
	if s.Seen == nil {
		return
	}
	pending := []Word{w}
	for seen := 0; len(pending) > 0 && seen < maxParts; seen++ {
		part := s.Read(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		for i := Width(part) - 1; i >= 0; i-- {
			pending = append(pending, FieldAt(part, i))
		}
	}
}
