package space

import (
	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
)

// copier copies what has its home in a space or inside it. A record has no home: it is
// copied if it leads to something that is, and otherwise shared. Nothing here recurses on data.
type copier struct {
	*store.Store
	floor, shift int  // what is at this depth or deeper is copied, to so much deeper
	sharesAged   bool // the space is younger than the last collection, so whatever survived that is from outside
	anonymous    bool // the copies of threads are new threads
	now          Word

	seen    table
	shells  []copied // yet to be filled
	spaces  []Word
	path    []visit
	results []Word
}

// resolving, as a floor, copies only records, and reads variables as the current space does.
const resolving = store.MaxDepth + 1

type copied struct{ from, to Word }

// visit is a record whose fields up to next are on the stack of results.
type visit struct {
	record  Word
	next    int
	changed bool
}

// onPath is what seen has for a record that is being visited, until a cycle needs its copy.
const onPath = heap.None

func (c *copier) deref(w Word) Word {
	if c.floor == resolving {
		return c.Read(w)
	}
	return store.Deref(w)
}

// value returns the copy of w, which is complete after finish.
func (c *copier) value(w Word) Word {
	result, known := c.lookUp(c.deref(w))
	for !known {
		result, known = c.step()
	}
	return result
}

// lookUp returns the copy of a dereferenced word, or starts a visit to it.
func (c *copier) lookUp(w Word) (result Word, known bool) {
	isRecord := w.IsCons() || w.IsRecord()
	if !w.IsPointer() || w.IsStatic() || c.sharesAged && !w.IsNew() || !isRecord && !c.isCopied(w) {
		return w, true
	}
	result, known = c.seen.get(w)
	switch {
	case known && result == onPath:
		result = c.blank(w)
		c.seen.put(w, result)
	case known:
	case isRecord:
		c.seen.put(w, onPath)
		c.path = append(c.path, visit{record: w})
	default:
		return c.shell(w), true
	}
	return result, known
}

func (c *copier) isCopied(w Word) bool {
	if c.floor == resolving {
		return false
	}
	if w.IsObject() {
		switch w.Header().HeaderKind() {
		case heap.KindVector, heap.KindThunk, heap.KindLink, heap.KindTie, heap.KindPropagator:
			return true // only what is copied leads to them
		case heap.KindSpace:
			if _, mapped := c.seen.get(w); mapped {
				return true
			}
		}
	}
	return store.DepthOf(w) >= c.floor
}

// step goes one field further in the innermost visit. It returns the result once the outermost is over.
func (c *copier) step() (result Word, done bool) {
	top := c.path[len(c.path)-1]
	var original Word
	if width := store.Width(top.record); top.next < width {
		original = c.deref(store.FieldAt(top.record, top.next))
		if result, done = c.lookUp(original); !done {
			return result, false
		}
	} else {
		original, result = top.record, c.build(top, c.results[len(c.results)-width:])
		c.path, c.results = c.path[:len(c.path)-1], c.results[:len(c.results)-width]
		if len(c.path) == 0 {
			return result, true
		}
	}
	parent := &c.path[len(c.path)-1]
	if c.floor == resolving {
		original = store.Deref(store.FieldAt(parent.record, parent.next))
	}
	parent.next, parent.changed = parent.next+1, parent.changed || result != original
	c.results = append(c.results, result)
	return result, false
}

func (c *copier) build(v visit, fields []Word) Word {
	record := v.record
	if v.changed {
		if record, _ = c.seen.get(v.record); record == onPath {
			record = c.blank(v.record)
		}
		first := record.Addr()
		if record.IsRecord() {
			first = first.Plus(1)
		}
		copy(first.Words(len(fields)), fields)
	}
	c.seen.put(v.record, record)
	return record
}

func (c *copier) blank(record Word) Word {
	if record.IsCons() {
		return c.Cons(absent, absent)
	}
	return c.NewBoxed(record.Header())
}

// shell makes the copy of a variable or an object, and leaves it for finish to fill.
func (c *copier) shell(w Word) (fresh Word) {
	switch {
	case w.IsRef():
		fresh = c.NewVariableLike(w, c.identity(w, heap.Int(int64(store.VariableID(w)))))
	case (store.Procedure | store.Thread).Has(w):
		fresh = c.NewBoxed(store.WithDepth(w.Header(), store.DepthOf(w)+c.shift))
	case w.Is(heap.KindThunk):
		fresh = c.NewBoxed(heap.Header(heap.KindThunk, w.Size(), 0)) // its thread has no number yet
	default:
		fresh = c.NewBoxed(w.Header())
	}
	c.seen.put(w, fresh)
	c.shells = append(c.shells, copied{w, fresh})
	return fresh
}

// identity keeps that of w in a clone at the same depth, since the two never meet.
func (c *copier) identity(w, id Word) Word {
	if c.shift == 0 && !w.Is(heap.KindSpace) {
		return id
	}
	return c.NewIDAt(store.DepthOf(w) + c.shift)
}

func (c *copier) waiter(w Word) Word {
	if isCut(w) {
		return absent
	}
	return c.value(w)
}

func (c *copier) fill(from, to Word) {
	switch {
	case from.IsRef():
		c.FillLike(to, from, c.waiter)
		return
	case from.IsObject() && from.IsRaw():
		copy(to.Bytes(0), from.Bytes(0))
	default:
		for i := range from.Size() {
			to.Init(i, c.field(from, i))
		}
	}
	if from.IsObject() && store.HasID(from) {
		to.Init(0, c.identity(from, from.Field(0)))
	}
	if from.Is(heap.KindSpace) {
		to.Init(fieldBorn, c.now)
		c.spaces = append(c.spaces, to)
	} else if from.Is(heap.KindThread) && c.anonymous {
		to.Init(0, heap.Int(-1)) // the number of no thread, until it is unpacked
	}
}

func (c *copier) field(from Word, i int) Word {
	if i == fieldLatch && from.Is(heap.KindSpace) {
		return absent // another worker may be trying it
	}
	field := from.Field(i)
	switch {
	case !field.IsPointer():
		return field
	case i == store.ObjectAttrs && from.Is(heap.KindInstance):
		return c.shell(field) // it is assigned in place
	}
	return c.value(field)
}

func (c *copier) finish() {
	for i := 0; i < len(c.shells); i++ {
		c.fill(c.shells[i].from, c.shells[i].to)
	}
	for _, space := range c.spaces {
		for list := space.Field(fieldPacked); list != absent && c.anonymous; list = list.Tail() {
			list.Head().Init(PackedNumber, 0)
		}
		if c.shift != 0 {
			c.refile(space)
		}
	}
	c.shells, c.spaces = c.shells[:0], c.spaces[:0]
	c.seen.clear()
}

// refile follows the new identities of a space's outer variables.
func (c *copier) refile(space Word) {
	ties := tiesOf(c.Store, space)
	space.Init(fieldTies, absent)
	for _, tie := range ties {
		tie.Init(tieKey, keyOf(tie.Field(tieOuter)))
		file(c.Store, space, tie)
	}
}
