package heap

import (
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// object is what a value in the heap should look like. A variable has the one
// field that it is bound to, or none.
type object struct {
	tag    Tag
	number int
	fields []*object
}

// mutator changes a heap and a model of it in step.
type mutator struct {
	*Region
	roots  []Word
	models []*object
}

func newMutator(t interface{ Cleanup(func()) }) *mutator {
	m := &mutator{Region: New().NewRegion()}
	t.Cleanup(func() { runtime.KeepAlive(m) })
	// With little tenured data, every collection would be a full one.
	m.add(m.NewFilled(KindVector, 2*smallTenuredBytes/WordSize, Int(0)), &object{tag: TagObject})
	m.collect(true)
	return m
}

func (m *mutator) add(w Word, model *object) {
	m.roots, m.models = append(m.roots, w), append(m.models, model)
}

func (m *mutator) collect(full bool) Stats {
	return m.heap.Collect(full, func(c *Collection) {
		for i, root := range m.roots {
			m.roots[i] = c.Keep(root)
		}
	})
}

func deref(w Word) Word {
	for w.IsRef() && w.Addr().Load() != w {
		w = w.Addr().Load()
	}
	return w
}

func (o *object) deref() *object {
	for o.tag == TagRef && o.fields != nil {
		o = o.fields[0]
	}
	return o
}

// verify checks contents, and that what was one object is still one.
func (m *mutator) verify(t *rapid.T) {
	seen, owner := map[*object]Word{}, map[Word]*object{}
	var visit func(w Word, o *object)
	visit = func(w Word, o *object) {
		w, o = deref(w), o.deref()
		if w.Tag() != o.tag || w.IsInt() && w.Int() != o.number {
			t.Fatalf("found %#x for %+v", w, o)
		}
		if earlier, ok := seen[o]; w.IsInt() || ok && earlier == w {
			return
		} else if ok || owner[w] != nil {
			t.Fatalf("the identity of %+v has changed", o)
		}
		if w.Addr().state() > old {
			t.Fatalf("%+v is in memory that was freed", o)
		}
		seen[o], owner[w] = w, o
		for i, field := range o.fields {
			if w.IsCons() {
				visit(w.Addr().Plus(i).Load(), field)
			} else {
				visit(w.Field(i), field)
			}
		}
	}
	for i, root := range m.roots {
		visit(root, m.models[i])
	}
}

func (m *mutator) draw(t *rapid.T) (Word, *object) {
	i := rapid.IntRange(0, len(m.roots)-1).Draw(t, "root")
	return deref(m.roots[i]), m.models[i].deref()
}

// allocate makes a value that holds an earlier one, and then a variable of its own.
func (m *mutator) allocate(t *rapid.T) {
	held, model := m.draw(t)
	o := &object{fields: []*object{model, {tag: TagRef}}}
	var w Word
	var cell Addr
	switch rapid.IntRange(0, 4).Draw(t, "kind") {
	case 0:
		w = m.Cons(held, Nil)
		cell = w.Addr().Plus(1)
	case 1:
		w = m.NewObject(KindRecord, held, Nil)
		cell = w.Slot(1)
	case 2, 3:
		w = m.NewFilled(KindArray, rapid.SampledFrom([]int{2, 2, largeWords - 1, largeWords, chunkWords + 1}).Draw(t, "size"), Int(0))
		w.Init(0, held)
		cell = m.NewVar().Addr()
		w.Init(1, cell.Tagged(TagRef))
	default:
		n := rapid.IntRange(0, 999).Draw(t, "number")
		m.add(Int(n), &object{number: n})
		return
	}
	cell.Init(cell.Tagged(TagRef))
	o.tag = w.Tag()
	m.add(w, o)
	m.add(cell.Tagged(TagRef), o.fields[1])
}

func (m *mutator) write(t *rapid.T) {
	target, model := m.draw(t)
	if rapid.Bool().Draw(t, "fresh") {
		m.allocate(t)
	}
	last := len(m.roots) - 1 - rapid.IntRange(0, min(1, len(m.roots)-1)).Draw(t, "value")
	value, valueModel := deref(m.roots[last]), m.models[last].deref()
	switch {
	case target.IsRef() && target != value:
		m.Bind(target.Addr(), target, value)
		model.fields = []*object{valueModel}
	case target.Is(KindArray):
		m.Set(target, 0, value)
		model.fields[0] = valueModel
	}
	if last > 0 { // the write is now all that keeps it
		m.drop(last)
	}
}

func (m *mutator) drop(i int) {
	m.roots, m.models = slices.Delete(m.roots, i, i+1), slices.Delete(m.models, i, i+1)
}

func TestGraphsSurviveCollections(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := newMutator(t)
		t.Repeat(map[string]func(*rapid.T){
			"allocate": m.allocate,
			"write":    m.write,
			"reorder": func(*rapid.T) { // a variable may be met before or after the record that holds it
				slices.Reverse(m.roots[1:])
				slices.Reverse(m.models[1:])
			},
			"minor": func(*rapid.T) { m.collect(false) },
			"full":  func(*rapid.T) { m.collect(true) },
			"":      m.verify,
		})
	})
}

func TestOldObjectKeepsAYoungOneUntilThatIsOld(t *testing.T) {
	m := newMutator(t)
	m.add(m.NewObject(KindCell, Nil), nil)
	m.collect(false)
	m.collect(false)
	cell := m.roots[1]
	m.Set(cell, 0, m.Cons(Int(7), Nil))
	for _, age := range []Word{survivor, old, old} {
		if stats := m.collect(false); stats.Full || m.roots[1] != cell {
			t.Fatal("the collection was not a minor one")
		}
		if pair := cell.Field(0); pair.Addr().state() != age || pair.Head() != Int(7) {
			t.Fatalf("the pair is in a chunk in state %d, want %d", pair.Addr().state(), age)
		}
	}
}

func TestGarbageIsFreed(t *testing.T) {
	m := newMutator(t)
	list := Nil
	for i := range 100_000 {
		list = m.Cons(Int(i), list)
	}
	ballast := m.roots[0]
	m.add(list, nil)
	if stats, want := m.collect(true), int64(ballast.Size()+1+200_000)*WordSize; stats.After != want || m.roots[0] != ballast {
		t.Errorf("%d bytes are left, want %d, with the large object in place", stats.After, want)
	}
	m.roots = nil
	if stats := m.collect(true); stats.After != 0 {
		t.Errorf("%d bytes are left without a root", stats.After)
	}
}

func TestRawBytesAreNotPointers(t *testing.T) {
	m := newMutator(t)
	lookalike := m.Cons(Nil, Nil)
	m.add(m.NewObject(KindByteString, lookalike), nil)
	m.collect(true)
	if got := m.roots[1].Field(0); got != lookalike {
		t.Errorf("the bytes %#x became %#x", lookalike, got)
	}
}
