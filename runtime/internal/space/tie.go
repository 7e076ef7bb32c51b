package space

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/domain"
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// A space never binds an outer variable or waits for one. It uses a proxy of its own, and a
// tie among the outer variable's waiters brings each change of that variable down to the proxy.
// A tie spans one level, so a deeper space has a proxy of a proxy.

// The fields of a tie.
const (
	tieSpace = iota // absent once it has been cut
	tieOuter
	tieProxy
	tieKey
	tieReadOnly
)

func keyOf(outer Word) Word { return heap.Int(int64(store.VariableID(outer))) }

func isCut(waiter Word) bool { return waiter.Is(heap.KindTie) && waiter.Field(tieSpace) == absent }

// stand is Situation.Stand.
func stand(s *store.Store, v Word, create bool) Word {
	_, isFailed := store.Failure(v)
	if isFailed || s.Owns(v) || !create && store.VariableID(v) == 0 {
		return v
	}
	defer enter(s.Space).Leave()
	for ; v.IsRef() && !s.Owns(v); v = store.Deref(v) {
		if _, isFailed := store.Failure(v); isFailed {
			break
		}
		space := Around(s.Space, store.DepthOf(v)+1)
		if tie := findTie(s, space, v); tie != absent {
			v = tie.Field(tieProxy)
		} else if !create {
			break
		} else {
			v = newTie(s, space, v)
		}
	}
	return v
}

func bucket(s *store.Store, space, key Word) Word {
	if ties := space.Field(fieldTies); ties != absent {
		if list, found := s.UnguardedGet(ties, key); found {
			return list
		}
	}
	return absent
}

func findTie(s *store.Store, space, outer Word) Word {
	for list := bucket(s, space, keyOf(outer)); list != absent; list = list.Tail() {
		if list.Head().Field(tieOuter) == outer {
			return list.Head()
		}
	}
	return absent
}

// newTie returns the proxy, or outer again if that has been bound meanwhile.
func newTie(s *store.Store, space, outer Word) Word {
	if outer = s.Identify(outer); store.VariableID(outer) == 0 {
		return outer
	}
	tie := s.NewObject(heap.KindTie, space, outer, absent, keyOf(outer), heap.Bool(store.IsReadOnly(outer)))
	if s.DropWaiters(outer, isCut); !s.Await(outer, tie) {
		return outer
	}
	// The domain is read after the tie is on, so that no narrowing falls between.
	proxy := s.NewProxy(outer, depthIn(space), tie.Field(tieReadOnly) == heap.True)
	tie.Init(tieProxy, proxy)
	file(s, space, tie)
	return proxy
}

func file(s *store.Store, space, tie Word) {
	if space.Field(fieldTies) == absent {
		ties := s.NewDictionary()
		ties.Init(0, s.NewIDAt(depthIn(space)))
		s.Set(space, fieldTies, ties)
	}
	key := tie.Field(tieKey)
	s.UnguardedExchange(space.Field(fieldTies), key, s.Cons(tie, bucket(s, space, key)), true)
}

func (a *Agent) tiesOf(space Word) []Word { return tiesOf(a.Store, space) }

func tiesOf(s *store.Store, space Word) (ties []Word) {
	if space.Field(fieldTies) == absent {
		return nil
	}
	for _, entry := range s.DictionaryEntries(space.Field(fieldTies)) {
		for list := entry.Value; list != absent; list = list.Tail() {
			ties = append(ties, list.Head())
		}
	}
	return ties
}

// cut leaves a tie that keeps nothing alive, among the waiters of its outer variable.
func (a *Agent) cut(tie Word) {
	space, key := tie.Field(tieSpace), tie.Field(tieKey)
	var others []Word
	for list := bucket(a.Store, space, key); list != absent; list = list.Tail() {
		if list.Head() != tie {
			others = append(others, list.Head())
		}
	}
	if len(others) == 0 {
		a.UnguardedRemove(space.Field(fieldTies), key)
	} else {
		a.UnguardedExchange(space.Field(fieldTies), key, a.ListOnto(others, absent), true)
	}
	for _, field := range []int{tieSpace, tieOuter, tieProxy} {
		a.Set(tie, field, absent)
	}
}

// hasBindingTies cuts the ties of a space at rest that neither tell nor ask anything, and reports whether others remain.
func (a *Agent) hasBindingTies(space Word) bool {
	ties := a.tiesOf(space)
	if len(ties) == 0 {
		return false
	}
	sharers := map[Word]int{}
	for _, tie := range ties {
		sharers[store.Deref(tie.Field(tieProxy))]++
	}
	alive := func(waiter Word) bool {
		return waiter.IsInt() && a.host.IsWaiting(waiter) || waiter.IsObject() && !isCut(waiter)
	}
	return len(slices.DeleteFunc(ties, func(tie Word) bool {
		proxy, told := store.DomainOf(tie.Field(tieProxy))
		outer, known := store.DomainOf(tie.Field(tieOuter))
		if !proxy.IsRef() || outer != tie.Field(tieOuter) || store.DepthOf(proxy) != depthIn(space) || sharers[proxy] > 1 ||
			store.IsReadOnly(proxy) != (tie.Field(tieReadOnly) == heap.True) || store.IsWatched(proxy, alive) ||
			told != domain.Empty && (known == domain.Empty || known.Intersect(a.Region, told) != known) {
			return false
		}
		a.Dissolve(proxy, outer)
		a.cut(tie)
		return true
	})) > 0
}

// Change is news of an outer variable, for a space that has a proxy for it.
type Change struct {
	Space, Proxy, Outer Word
	// Narrowed, unless Empty, is the outer variable's domain. Otherwise that has been bound.
	Narrowed domain.Set
}

// Follow takes a tie from Woken. If it finds a change to bring down, the space is active until the caller deactivates it.
func (a *Agent) Follow(tie Word) (change Change, found bool) {
	space := tie.Field(tieSpace)
	if space == absent {
		return change, false
	}
	defer enter(space).Leave()
	if isCut(tie) {
		return change, false
	}
	activate(space, 1)
	change = Change{Space: space, Proxy: tie.Field(tieProxy), Outer: tie.Field(tieOuter)}
	if a.Await(change.Outer, tie) {
		if now, narrowed := store.DomainOf(change.Outer); now == change.Outer {
			change.Narrowed = narrowed
			return change, true
		}
	}
	if tie.Field(tieReadOnly) == heap.True {
		a.Fill(change.Proxy, a.NewVarAt(depthIn(space)))
	}
	a.cut(tie)
	return change, true
}

// Tied returns the space and the proxy of a tie, which are 0 if it has been cut. The machine must be stopped.
func Tied(tie Word) (space, proxy Word) { return tie.Field(tieSpace), tie.Field(tieProxy) }

// Outermost returns the variable that v stands for in a space, which is v itself unless it is a proxy.
// The machine must be stopped.
func Outermost(s *store.Store, space, v Word) Word {
	for ; space != Top; space = Parent(space) {
		for _, tie := range tiesOf(s, space) {
			if store.Deref(tie.Field(tieProxy)) == v {
				v = store.Deref(tie.Field(tieOuter))
				break
			}
		}
	}
	return v
}
