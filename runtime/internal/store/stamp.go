package store

// To find races, a reader must learn what the binder of a variable had seen. So
// while Store.Stamp is set, a variable is bound through one more cell, whose
// suspension holds the value and the stamp. The collector keeps such a cell and
// the fast loop will not pass it, while Deref goes straight through.

func (s *Store) stamped(value Word) Word {
	if s.Stamp == 0 {
		return value
	}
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

// Read is Deref for a thread that goes on to depend on the value.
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
		case content == w:
			return w
		case !content.IsMeta():
			w = content
		case content.Flags()&flagStamped == 0:
			return w
		default:
			if w = content.Waiters().Head(); s.Seen != nil {
				s.Seen(content.Waiters().Tail())
			}
		}
	}
	return w
}

// SeeParts reads the records in w, for a builtin that depends on all of a text or a list.
func (s *Store) SeeParts(w Word) {
	const maxParts = 1 << 20
	pending := []Word{w}
	for seen := 0; len(pending) > 0 && seen < maxParts; seen++ {
		part := s.Read(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		for i := Width(part) - 1; i >= 0; i-- {
			pending = append(pending, FieldAt(part, i))
		}
	}
}
