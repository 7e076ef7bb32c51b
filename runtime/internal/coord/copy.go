package coord

import (
	"slices"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// Hole is an unbound part of a term. Parts and variables are numbered as a copy meets them.
type Hole struct{ Part, Variable int }

// Copied is a term as it stood at one moment, with new variables that no other thread can bind.
type Copied struct {
	Term  Word
	Holes []Hole
	// Awaited, unless heap.None, must be bound before the term can be copied.
	Awaited Word
}

// Only a long walk can be going round a cycle, so a short one remembers no records.
const unrememberedParts = 512

// Copy copies a term. It waits for lazy and read-only variables, whose values are on their way.
// With like set, it repeats an earlier copy: it has those holes, and waits for every other part.
func Copy(s *store.Store, term Word, like *[]Hole) Copied {
	type task struct {
		from Word
		to   heap.Addr
	}
	root := s.Cons(term, heap.Nil)
	tasks := append(make([]task, 0, 16), task{term, root.Addr()})
	copied := Copied{Awaited: heap.None}
	records, numbers, fresh := map[Word]Word{}, map[Word]int{}, make([]Word, 0, 8)
	for part := 0; len(tasks) > 0; part++ {
		t := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		w, variable := s.Read(t.from), -1
		switch met := len(copied.Holes); {
		case like != nil && met < len(*like) && (*like)[met].Part == part:
			variable = min((*like)[met].Variable, len(fresh))
		case w.IsRef() && (like != nil || isPromised(w)):
			return Copied{Awaited: w}
		case w.IsRef():
			if _, known := numbers[w]; !known {
				numbers[w] = len(fresh)
			}
			variable = numbers[w]
		case store.Width(w) == 0:
		case records[w] != absent:
			w = records[w]
		default:
			record, fields := emptyLike(s, w)
			for i := store.Width(w) - 1; i >= 0; i-- {
				tasks = append(tasks, task{store.FieldAt(w, i), fields.Plus(i)})
			}
			if part >= unrememberedParts {
				records[w] = record
			}
			w = record
		}
		if variable == len(fresh) {
			fresh = append(fresh, s.NewVar())
		}
		if variable >= 0 {
			w, copied.Holes = fresh[variable], append(copied.Holes, Hole{part, variable})
		}
		t.to.Init(w)
	}
	copied.Term = root.Head()
	return copied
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
