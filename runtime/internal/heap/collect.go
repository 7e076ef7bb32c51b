package heap

import "slices"

// The collector is Cheney's, with three ages. A new object that survives is
// copied among the survivors, and tenured if it survives again. So the tail of
// a flowing stream is never tenured.

// space is a list of chunks that a collection copies into and scans.
type space struct {
	state    Word
	blocks   []block
	top, end Addr
	scanned  int  // the index of the block being scanned
	scan     Addr // the next word to scan in it
	full     int64
}

func (s *space) bytes() int64 {
	if len(s.blocks) == 0 {
		return 0
	}
	return s.full + int64(s.top-s.blocks[len(s.blocks)-1].start())
}

func (s *space) seal() []block {
	if n := len(s.blocks); n > 0 {
		s.blocks[n-1].top = s.top
	}
	return s.blocks
}

func (s *space) grow(p *pool) {
	s.full = s.bytes()
	b := p.take(s.state)
	s.blocks = append(s.seal(), b)
	s.top, s.end = b.start(), b.base.Plus(chunkWords)
	if len(s.blocks) == 1 {
		s.scan = s.top
	}
}

// Collection is a collection in progress. All workers are stopped.
type Collection struct {
	// Full is set when tenured objects are collected too, so that every root
	// must be kept, not only those that were young or have been written since.
	Full bool
	// Rescanned is for the caller to count the bytes of roots that it expects to keep next time too.
	Rescanned int64
	// Scanned is for the caller to count the bytes of all the roots.
	Scanned int64
	// OnCoroutine is told by Drain of each coroutine that has been copied, so that it can keep its stack.
	OnCoroutine func(Word)

	heap       *Heap
	survivors  space
	large      []Addr // large objects found alive and not yet scanned
	coroutines []Word // copied, and not yet reported
	keptYoung  bool
}

// Stats describes a finished collection, in bytes.
type Stats struct {
	Full          bool
	Before, After int64
}

// Bytes returns the size of what the heap holds, dead or alive. Workers must be stopped.
func (h *Heap) Bytes() int64 {
	total := h.tenured.bytes()
	for _, blocks := range [][]block{h.young, h.large} {
		for _, b := range blocks {
			total += b.bytes()
		}
	}
	for _, r := range h.regions {
		total += r.Allocated() - r.retired
	}
	return total
}

func (h *Heap) tenuredBytes() int64 {
	total := h.tenured.bytes()
	for _, b := range h.large {
		if b.base.Peek() == old {
			total += b.bytes()
		}
	}
	return total
}

// Collect frees what roots does not Keep. It is a full collection if full is
// set or one is due.
func (h *Heap) Collect(full bool, roots func(*Collection)) Stats {
	before := h.Bytes()
	c := &Collection{Full: full || h.policy.wantsFull(h.tenuredBytes()), heap: h, survivors: space{state: survivor}}
	remembered := h.remember
	h.remember = nil
	for _, r := range h.regions {
		r.retire()
		remembered = append(remembered, r.remembered...)
		r.remembered, r.Due = r.remembered[:0], false
	}
	tenuredBefore := h.tenured.bytes()
	from := c.condemn()
	if !c.Full {
		for _, slot := range remembered {
			c.update(slot, slot.Peek(), true)
		}
	}
	roots(c)
	c.Drain()
	c.release(from)

	h.spent = 0
	if c.Full {
		h.policy.liveTenured, h.policy.fullRoots = h.tenuredBytes(), c.Scanned
		h.policy.minorWork -= h.policy.minorWork / 4
	} else {
		h.policy.minorWork = (h.policy.minorWork + c.Scanned + c.survivors.bytes() + h.tenured.bytes() - tenuredBefore) / 2
	}
	h.policy.rescanned = c.Rescanned
	return Stats{Full: c.Full, Before: before, After: h.Bytes()}
}

func (c *Collection) condemn() []block {
	h := c.heap
	from := h.young
	if c.Full {
		from = append(from, h.tenured.seal()...)
		h.tenured = space{}
	}
	h.tenured.state = old
	for _, b := range from {
		b.base.Init(b.base.Peek() | condemned)
	}
	for _, b := range h.large {
		if c.Full || b.base.Peek() != old {
			b.base.Init(old | condemned)
		}
	}
	return from
}

func (c *Collection) release(from []block) {
	h := c.heap
	// Last out, first in: the nursery's chunks are reused while they are still cached.
	for _, b := range slices.Backward(from) {
		h.pool.release(b)
	}
	h.young = c.survivors.seal()
	var alive []block
	for _, b := range h.large {
		if b.base.Peek()&condemned == 0 {
			alive = append(alive, b)
		}
	}
	h.large = alive
}

// Keep makes w a root and returns its new value.
func (c *Collection) Keep(w Word) Word {
	if !w.IsPointer() {
		return w
	}
	w = c.move(w)
	c.keptYoung = c.keptYoung || w.isYoung()
	return w
}

// KeptYoung reports whether a root kept since the last call is still young, so
// that the next minor collection must keep it again.
func (c *Collection) KeptYoung() bool {
	young := c.keptYoung
	c.keptYoung = false
	return young
}

// Survivor returns the new value of w and true, if it has been kept so far. Call
// Drain first. It serves weak references to anything but a variable.
func (c *Collection) Survivor(w Word) (Word, bool) {
	if !w.IsPointer() || w.Addr().state()&condemned == 0 {
		return w, true
	}
	if first := w.Addr().Peek(); first.isForward() {
		return first.forwarded(), true
	}
	return w, false
}

func (c *Collection) alloc(state Word, n int) Addr {
	s := &c.heap.tenured
	if state == nursery|condemned {
		s = &c.survivors
	}
	if s.top.Plus(n) > s.end {
		s.grow(&c.heap.pool)
	}
	a := s.top
	s.top = a.Plus(n)
	return a
}

// move copies what the pointer w refers to, unless that has been done or is not needed.
func (c *Collection) move(w Word) Word {
	for {
		from := w.Addr()
		state := from.state()
		if state&condemned == 0 {
			return w
		}
		first := from.Peek()
		switch {
		case w.IsRef():
			if first == w || first.IsMeta() {
				return c.moveVariable(from, first, state)
			}
			// A bound variable is dropped for its value.
			if w = first; !w.IsPointer() {
				return w
			}
		case first.isForward():
			return first.forwarded()
		case w.IsCons():
			to := c.alloc(state, 2)
			to.Init(first)
			moveField(from.Plus(1), to.Plus(1))
			from.Init(forwardTo(to.Tagged(TagCons)))
			return to.Tagged(TagCons)
		default:
			return c.moveBoxed(w, first, state)
		}
	}
}

// moveVariable forwards an unbound variable by binding it to its copy. If it
// lives inside a record that is copied later, that field becomes a reference.
func (c *Collection) moveVariable(from Addr, content, state Word) Word {
	var to Addr
	if content.IsMeta() {
		to = c.alloc(state, 2)
		to.Init(content)
		to.Plus(1).Init(from.Plus(1).Peek())
	} else {
		to = c.alloc(state, 1)
		to.Init(to.Tagged(TagRef))
	}
	from.Init(to.Tagged(TagRef))
	return to.Tagged(TagRef)
}

func moveField(from, to Addr) {
	w := from.Peek()
	if w == from.Tagged(TagRef) {
		w = to.Tagged(TagRef)
		from.Init(w)
	}
	to.Init(w)
}

func (c *Collection) moveBoxed(w, header, state Word) Word {
	from, n := w.Addr(), 1+header.HeaderSize()
	if n > largeWords {
		from.chunk().Init(old)
		c.large = append(c.large, from)
		return w
	}
	to := c.alloc(state, n)
	to.Init(header)
	if w.IsRecord() {
		for i := 1; i < n; i++ {
			moveField(from.Plus(i), to.Plus(i))
		}
	} else {
		copy(to.Words(n), from.Words(n))
		if header.HeaderKind() == KindCoroutine {
			c.coroutines = append(c.coroutines, to.Tagged(TagObject))
		}
	}
	moved := to.Tagged(w.Tag())
	from.Init(forwardTo(moved))
	return moved
}

// Drain copies everything that the roots kept so far can reach.
func (c *Collection) Drain() {
	for c.scanSpace(&c.survivors) || c.scanSpace(&c.heap.tenured) || c.scanLarge() || c.reportCoroutine() {
		continue
	}
}

func (c *Collection) reportCoroutine() bool {
	n := len(c.coroutines)
	if n == 0 {
		return false
	}
	coroutine := c.coroutines[n-1]
	c.coroutines = c.coroutines[:n-1]
	c.OnCoroutine(coroutine)
	return true
}

func (c *Collection) scanSpace(s *space) (progressed bool) {
	for s.scanned < len(s.blocks) {
		last := s.scanned == len(s.blocks)-1
		end := s.blocks[s.scanned].top
		if last {
			end = s.top
		}
		switch {
		case s.scan < end:
			c.scanWords(s.scan, end, s.state == old)
			s.scan, progressed = end, true
		case last:
			return progressed
		default:
			s.scanned++
			s.scan = s.blocks[s.scanned].start()
		}
	}
	return progressed
}

func (c *Collection) scanLarge() bool {
	n := len(c.large)
	if n == 0 {
		return false
	}
	a := c.large[n-1]
	c.large = c.large[:n-1]
	c.scanWords(a, a.Plus(1+a.Peek().HeaderSize()), true)
	return true
}

// scanWords needs no object boundaries, because every word says what it is.
func (c *Collection) scanWords(a, end Addr, tenured bool) {
	for ; a < end; a += WordSize {
		w := a.Peek()
		switch {
		case w.IsPointer():
			w = c.move(w)
			a.Init(w)
			if tenured && w.isYoung() {
				c.heap.remember = append(c.heap.remember, a)
			}
		case !w.IsMeta():
		case w.HeaderKind() == kindSuspension:
			c.update(a, w, tenured)
		case w.HeaderKind() >= firstRawKind:
			a = a.Plus(w.HeaderSize())
		case Checked && w == poison:
			panic("heap: an object was left unfilled")
		}
	}
}

func (c *Collection) update(slot Addr, w Word, tenured bool) {
	switch {
	case w.IsPointer():
		w = c.move(w)
	case w.IsMeta() && w.Waiters() != 0:
		w = Suspension(w.Flags(), c.move(w.Waiters()))
	default:
		return
	}
	slot.Init(w)
	if tenured && w.isYoung() {
		c.heap.remember = append(c.heap.remember, slot)
	}
}
