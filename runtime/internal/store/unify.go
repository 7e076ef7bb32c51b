package store

import (
	"bytes"

	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
)

// Outcome is how a unification ended.
type Outcome uint8

// The outcomes. Bindings made before a clash or a block stay.
const (
	Unified Outcome = iota
	Clashed         // two values differ
	Blocked         // a read-only variable must be bound first
)

// Unify makes a and b equal. After a clash, x and y are the parts that differ.
// When it is blocked, x is the read-only variable, and y may be another.
func (s *Store) Unify(a, b Word) (outcome Outcome, x, y Word) {
	// Most unifications give a variable its value.
	if a, b = s.Read(a), s.Read(b); a.IsRef() && !b.IsRef() && s.Owns(a) {
		if content := a.Addr().Load(); (content == a || content.IsMeta() && content.Flags()&(flagReadOnly|flagStamped|flagKinded) == 0) && s.bind(a, content, b) {
			if len(s.firing) > 0 {
				s.settle()
			}
			return Unified, a, b
		}
	}
	walk := pairWalk{stack: s.pairs[:0]}
	for more := true; more; a, b, more = walk.next() {
		if outcome, x, y = s.unifyPair(a, b, &walk); outcome != Unified {
			break
		}
	}
	s.pairs = walk.reusable()
	s.settle()
	return outcome, x, y
}

func (s *Store) unifyPair(a, b Word, walk *pairWalk) (outcome Outcome, x, y Word) {
	for {
		if a, b = s.Read(a), s.Read(b); a == b {
			return Unified, a, b
		}
		if !a.IsRef() && !b.IsRef() {
			if walk.descend(a, b) {
				return Unified, a, b
			}
			return Clashed, a, b
		}
		if s.Depth != 0 && !s.mayBind(a, b) {
			a, b = s.Localize(a), s.Localize(b)
			continue
		}
		v, content, value, stable := orient(a, b)
		switch {
		case !stable:
		case content.IsMeta() && content.Flags()&flagReadOnly != 0:
			return Blocked, v, value
		case content.IsMeta() && content.Flags()&flagKinded != 0:
			// The other side takes on the domain first, so that no reader ever sees it widen.
			kind, _ := kindOf(content)
			if outcome = s.Tell(value, domain.Set(kind.Field(kindDomain))); outcome == Blocked {
				return Blocked, Deref(value), heap.Unit
			} else if outcome == Clashed || s.bind(v, content, value) {
				return outcome, a, b
			}
		case s.bind(v, content, value):
			return Unified, a, b
		}
	}
}

// mayBind reports whether neither side is a variable of an outer space.
func (s *Store) mayBind(a, b Word) bool {
	own := func(w Word) bool { return !w.IsRef() || s.Owns(w) || flagsOf(w)&flagFailed != 0 }
	return own(a) && own(b)
}

// orient decides which of a and b is bound to the other. All workers use one
// order, so racing unifications cannot make a cycle of references: plain before
// full before read-only before determined, then the younger first.
func orient(a, b Word) (v, content, value Word, stable bool) {
	rankA, keyA, contentA := rank(a)
	rankB, keyB, contentB := rank(b)
	if rankA < 0 || rankB < 0 {
		return a, 0, b, false
	}
	if rankA < rankB || rankA == rankB && (keyA > keyB || keyA == keyB && a > b) {
		return a, contentA, b, true
	}
	return b, contentB, a, true
}

// rank is negative for a variable that another worker has just bound.
func rank(w Word) (class int, key ID, content Word) {
	if !w.IsRef() {
		return 3, 0, w
	}
	switch content = w.Addr().Load(); {
	case content == w:
		return 0, 0, content
	case !content.IsMeta():
		return -1, 0, content
	case content.Flags()&flagReadOnly != 0:
		class = 2
	default:
		class = 1
	}
	return class, wordID(w.Addr().Plus(1).Load()), content
}

// Equal tests whether a and b are equal however their variables are bound. If
// that is not yet decided, it returns the variables whose binding could decide it.
func (s *Store) Equal(a, b Word) (equal bool, undecided []Word) {
	walk := pairWalk{stack: s.pairs[:0]}
	defer func() { s.pairs = walk.reusable() }()
	var assumed map[Word]Word // the bindings that would make them equal
	resolve := func(w Word) Word {
		for w = s.Read(w); w.IsRef(); {
			next, ok := assumed[w]
			if !ok {
				break
			}
			w = next
		}
		return w
	}
	for more := true; more; a, b, more = walk.next() {
		if a, b = resolve(a), resolve(b); a == b {
			continue
		}
		if !a.IsRef() {
			a, b = b, a
		}
		if !a.IsRef() {
			if !walk.descend(b, a) {
				return false, nil
			}
			continue
		}
		if !s.mayEqual(a, b) {
			return false, nil
		}
		if assumed == nil {
			assumed = map[Word]Word{}
		}
		assumed[a] = b
		if undecided = append(undecided, a); b.IsRef() {
			undecided = append(undecided, b)
		}
	}
	return len(undecided) == 0, undecided
}

// pairWalk visits two terms side by side, left to right, without recursion.
type pairWalk struct {
	stack []pair
	steps int
	seen  map[pair]struct{}
}

const (
	// Only a long walk can be going round a cycle, so a short one remembers nothing.
	unrememberedSteps = 512
	// A chain is cut if any of its pairs is remembered, so a sample is enough.
	chainSample = 64

	maxReusedStack = 1 << 12
)

func (p *pairWalk) next() (a, b Word, more bool) {
	n := len(p.stack)
	if n == 0 {
		return 0, 0, false
	}
	top := p.stack[n-1]
	p.stack = p.stack[:n-1]
	return top.a, top.b, true
}

func (p *pairWalk) reusable() []pair {
	if cap(p.stack) > maxReusedStack {
		return nil
	}
	return p.stack
}

// descend compares the tops of two different determined words and queues their fields.
func (p *pairWalk) descend(a, b Word) bool {
	switch {
	case a.Tag() != b.Tag():
		return false
	case a.IsObject():
		return sameBytes(a, b)
	case !a.IsCons() && (!a.IsRecord() || a.Header() != b.Header()):
		return false
	}
	base, branches := len(p.stack), 0
	for i := Width(a) - 1; i >= 0; i-- {
		if x, y := FieldAt(a, i), FieldAt(b, i); x != y {
			p.stack = append(p.stack, pair{x, y})
			if x.IsPointer() && y.IsPointer() {
				branches++
			}
		}
	}
	if p.steps++; p.steps > unrememberedSteps && (branches > 1 || p.steps%chainSample == 0) {
		if p.seen == nil {
			p.seen = map[pair]struct{}{}
		}
		if _, again := p.seen[pair{a, b}]; again {
			p.stack = p.stack[:base]
		}
		p.seen[pair{a, b}] = struct{}{}
	}
	return true
}

// sameBytes compares the objects that are equal by content and not by identity.
func sameBytes(a, b Word) bool {
	return a.Header() == b.Header() && a.IsRaw() && !a.Is(heap.KindBitArray) && bytes.Equal(a.Bytes(0), b.Bytes(0))
}
