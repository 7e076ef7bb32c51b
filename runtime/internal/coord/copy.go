package coord

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Openness says what unbound variables a term has.
type Openness uint8

// The degrees of openness.
const (
	Ground  Openness = iota // none
	Linear                  // each occurs once, and so matches anything
	Tangled                 // one may occur twice
)

// Copied is a term as it stood at one moment, with new variables that no other thread can bind.
type Copied struct {
	Term     Word
	Openness Openness
}

// Hole is an unbound part of a term. Parts and variables are numbered as a copy meets them.
type Hole struct{ Part, Variable int }

// HoleLog is filled by a copy. With Repeats set it comes from an earlier
// one: the copy has those holes, and waits for every other part.
type HoleLog struct {
	Holes   []Hole
	Repeats bool
}

// Only a long walk can be going round a cycle, so a short one remembers no records.
const unrememberedParts = 512

// Copy copies a term, and log may be nil. Awaited, unless heap.None, must be bound
// first: it is a lazy or read-only variable, whose value is on its way.
func Copy(s *store.Store, term Word, log *HoleLog) (copied Copied, awaited Word) {
	repeats := log != nil && log.Repeats
	if term = s.Read(term); !repeats && isFlat(term) {
		return Copied{Term: term}, heap.None
	}
	type task struct {
		from Word
		to   heap.Addr
	}
	root := s.Cons(term, heap.Nil)
	tasks := append(make([]task, 0, 16), task{term, root.Addr()})
	fresh, holes := make([]Word, 0, fewVariables), 0
	var records map[Word]Word
	var met variableNumbers
	for part := 0; len(tasks) > 0; part++ {
		t := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		w, variable := s.Read(t.from), -1
		switch {
		case repeats && holes < len(log.Holes) && log.Holes[holes].Part == part:
			variable = min(log.Holes[holes].Variable, len(fresh))
		case w.IsRef() && (repeats || isPromised(w)):
			return Copied{}, w
		case w.IsRef():
			variable = met.numberOf(w)
		case store.Width(w) == 0:
		case records != nil && records[w] != absent:
			w = records[w]
		default:
			record, fields := emptyLike(s, w)
			for i := store.Width(w) - 1; i >= 0; i-- {
				tasks = append(tasks, task{store.FieldAt(w, i), fields.Plus(i)})
			}
			if part >= unrememberedParts {
				if records == nil {
					records = map[Word]Word{}
				}
				records[w] = record
			}
			w = record
		}
		if variable == len(fresh) {
			fresh = append(fresh, s.NewVar())
		}
		if variable >= 0 {
			if w, holes = fresh[variable], holes+1; log != nil && !repeats {
				log.Holes = append(log.Holes, Hole{part, variable})
			}
		}
		t.to.Init(w)
	}
	switch copied.Term = root.Head(); {
	case holes == 0:
	case holes == len(fresh) && records == nil:
		copied.Openness = Linear
	default:
		copied.Openness = Tangled
	}
	return copied, heap.None
}

// isFlat reports whether nothing in a term can change, as far as one look at its fields tells. It then is its own copy.
func isFlat(term Word) bool {
	for i := range store.Width(term) {
		if field := store.FieldAt(term, i); field.IsPointer() && !field.IsObject() {
			return false
		}
	}
	return !term.IsRef()
}

const fewVariables = 8

// variableNumbers numbers variables from 0. It makes no map for the few that a pattern usually has.
type variableNumbers struct {
	count int
	few   [fewVariables]Word
	more  map[Word]int
}

func (n *variableNumbers) numberOf(v Word) int {
	if number := slices.Index(n.few[:], v); number >= 0 {
		return number
	}
	if number, known := n.more[v]; known {
		return number
	}
	switch {
	case n.count < fewVariables:
		n.few[n.count] = v
	case n.more == nil:
		n.more = map[Word]int{v: n.count}
	default:
		n.more[v] = n.count
	}
	n.count++
	return n.count - 1
}

func emptyLike(s *store.Store, record Word) (empty Word, fields heap.Addr) {
	if record.IsCons() {
		empty = s.Cons(absent, absent)
		return empty, empty.Addr()
	}
	empty = s.NewBoxed(record.Header())
	clear(empty.Slot(0).Words(empty.Size()))
	return empty, empty.Slot(0)
}

func isPromised(v Word) bool {
	return store.IsReadOnly(v) || slices.ContainsFunc(store.Attachments(nil, v), func(a store.Attachment) bool { return a.Thunk != 0 })
}
