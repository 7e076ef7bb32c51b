package debug

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/oztools/oztools/runtime/internal/heap"
	"github.com/oztools/oztools/runtime/internal/store"
	"github.com/oztools/oztools/runtime/internal/vm"
)

// child is a part of a value or a scope. Its words are good until the next collection.
type child struct {
	name       string
	value      Word
	text       string // shown instead of a value
	expression string
	// A location that can be assigned has the entity and key that name it, and the object and field that hold it.
	holder, key, container Word
	field                  int
	// upcoming is set, and there is no value, for a variable that is yet to be defined.
	upcoming *definition
	// detachedFrame, counted from 1, makes it a frame of the coroutine in value.
	detachedFrame int
}

func (c child) label() string {
	if c.expression != "" {
		return c.expression
	}
	return c.name
}

// parts is the children of a value. The indexed ones are made only when they are asked for.
type parts struct {
	named   []child
	indexed int
	slice   func(start, end int) []child
}

// maxListLength bounds the walk that counts a list. What lies beyond is its tail.
const maxListLength = 1 << 20

// partsOf describes a value, whose own expression may be empty. Detail is as for scopeChildren.
func (e *Engine) partsOf(world *vm.World, w Word, expression string, detail bool) parts {
	at := func(feature string) string {
		if expression == "" || strings.HasPrefix(feature, "<") {
			return ""
		}
		return expression + "." + feature
	}
	switch t := store.TypeOf(w); {
	case w.IsRef():
		return parts{named: e.variableChildren(world, w, detail)}
	case w.IsCons():
		return listParts(w, expression)
	case t == store.PlainChunk:
		return e.partsOf(world, w.Field(store.ChunkRecord), expression, detail)
	case w.IsRecord():
		return entryParts(w.Size(), t == store.Compound, func(i int) child {
			name := world.Print(world.ShapeOf(w).FeatureAt(i), store.Brief)
			return child{name: name, value: w.Field(i), expression: at(name)}
		})
	case t == store.Cell:
		content := child{name: "@", value: w.Field(store.CellContent), holder: w, key: heap.Unit, container: w, field: store.CellContent}
		if expression != "" {
			content.expression = "(@(" + expression + "))"
		}
		return parts{named: []child{content}}
	case t == store.Array:
		low, size := store.ArrayBounds(w)
		return entryParts(size, true, func(i int) child {
			key := heap.Int(low + i)
			field, _ := store.ArrayField(w, key)
			name := world.Print(key, store.Brief)
			return child{name: name, value: w.Field(field), expression: at(name), holder: w, key: key, container: w, field: field}
		})
	case t == store.Dictionary:
		var entries []store.Entry
		return entryParts(world.DictionarySize(w), true, func(i int) child {
			if entries == nil {
				entries = world.DictionaryEntries(w)
			}
			name := world.Print(entries[i].Feature, store.Brief)
			return child{name: name, value: entries[i].Value, expression: at(name), holder: w, key: entries[i].Feature}
		})
	case t == store.Object:
		return parts{named: objectChildren(world, w, expression == "self")}
	case t == store.Coordinator:
		return e.coordinatorParts(world, w)
	case t == store.Thread:
		return parts{named: e.threadChildren(world, w)}
	case t == store.Lock:
		return parts{named: e.lockChildren(world, w, detail)}
	case t == store.Space:
		return parts{named: e.spaceChildren(world, w)}
	case t == store.Coroutine:
		return parts{named: coroutineChildren(world, w)}
	case t == store.Procedure:
		var captured []child
		for i, name := range e.program.ProtoOf(w).Captures[:w.Size()-store.ProcCaptures] {
			if name.Text != "" {
				captured = append(captured, child{name: name.Text, value: w.Field(store.ProcCaptures + i)})
			}
		}
		if !e.program.ProtoOf(w).Library {
			return parts{named: captured}
		}
	}
	return parts{}
}

// maxNamed is the most fields that a record has before they are paged.
const maxNamed = 100

func entryParts(count int, indexed bool, entry func(i int) child) parts {
	slice := func(start, end int) (children []child) {
		for i := start; i < end; i++ {
			children = append(children, entry(i))
		}
		return children
	}
	if indexed || count > maxNamed {
		return parts{indexed: count, slice: slice}
	}
	return parts{named: slice(0, count)}
}

func listParts(list Word, expression string) parts {
	length, end := store.ListLength(list, maxListLength)
	if end.IsCons() && length < maxListLength {
		length, end = distinctPairs(list, end)
	}
	p := parts{indexed: length, slice: func(start, stop int) (children []child) {
		for i, rest := 0, list; i < stop; i, rest = i+1, store.Deref(rest.Tail()) {
			if i < start {
				continue
			}
			c := child{name: strconv.Itoa(i + 1), value: rest.Head()}
			if expression != "" {
				c.expression = "{List.nth " + expression + " " + c.name + "}"
			}
			children = append(children, c)
		}
		return children
	}}
	if end != heap.Nil {
		p.named = []child{{name: "tail", value: end}}
	}
	return p
}

// distinctPairs counts the pairs of a cyclic list, given one on its cycle, and returns the first to come twice.
func distinctPairs(list, onCycle Word) (count int, repeated Word) {
	next := func(pair Word) Word { return store.Deref(pair.Tail()) }
	ahead := next(list)
	count = 1
	for pair := next(onCycle); pair != onCycle; pair = next(pair) {
		ahead, count = next(ahead), count+1
	}
	for ; list != ahead; count++ {
		list, ahead = next(list), next(ahead)
	}
	return count, list
}

func objectChildren(world *vm.World, object Word, isSelf bool) (children []child) {
	attrs := object.Field(store.ObjectAttrs)
	for i, entry := range world.Entries(attrs) {
		c := child{name: "@" + world.Print(entry.Feature, store.Brief), value: entry.Value, holder: object, key: entry.Feature, container: attrs, field: i}
		if isSelf && entry.Feature.IsAtom() {
			c.expression = c.name
		}
		children = append(children, c)
	}
	for _, entry := range world.Entries(object.Field(store.ObjectFeatures)) {
		children = append(children, child{name: world.Print(entry.Feature, store.Brief), value: entry.Value})
	}
	if lock := object.Field(store.ObjectLock); lock != heap.Unit {
		children = append(children, child{name: "(lock)", value: lock})
	}
	return children
}

func (e *Engine) threadList(name string, threads []*vm.Thread) child {
	names := make([]string, len(threads))
	for i, t := range threads {
		names[i] = e.threadName(t)
	}
	if len(names) == 0 {
		return child{name: name, text: "no thread"}
	}
	return child{name: name, text: strings.Join(names, ", ")}
}

func (e *Engine) variableChildren(world *vm.World, v Word, detail bool) []child {
	if exception, failed := store.Failure(v); failed {
		return []child{{name: "exception", value: exception}}
	}
	if !detail {
		return make([]child, 2)
	}
	waiters, binders := e.run.Inspector().Parties(world, v)
	children := []child{e.threadList("waited for by", waiters), e.threadList("could be bound by", binders)}
	if isLazy(store.Deref(v)) {
		children[1].text = "a lazy computation, when it is needed"
	}
	return children
}

func isLazy(v Word) bool {
	for _, a := range store.Attachments(nil, v) {
		if a.Thunk != 0 || a.Owner != 0 && store.Deref(a.Owner).IsRef() && store.Deref(a.Owner) != v && isLazy(store.Deref(a.Owner)) {
			return true
		}
	}
	return false
}

func (e *Engine) lockChildren(world *vm.World, lock Word, detail bool) []child {
	const maxListed = 20
	if !detail {
		return make([]child, 2)
	}
	var holder, waiters []*vm.Thread
	if t := world.LockHolder(lock); t != nil {
		holder = append(holder, t)
	}
	var awaited []Word
	for t := range world.Threads() {
		if awaited = t.WaitsOn(awaited[:0]); t.Blocked() != 0 && len(awaited) == 1 && awaited[0] == lock && len(waiters) < maxListed {
			waiters = append(waiters, t)
		}
	}
	return []child{e.threadList("held by", holder), e.threadList("waited for by", waiters)}
}

const maxSummaryBytes = 200

// summary is the one line that stands for a value. It says more than Show would about one that has state.
func (e *Engine) summary(world *vm.World, w Word) (text, kind string) {
	text, kind = world.Print(w, store.PrintOptions{Bytes: maxSummaryBytes}), store.TypeOf(w).String()
	switch exception, failed := store.Failure(w); {
	case w == heap.Collected:
		return "(collected: the program no longer needs it)", ""
	case failed:
		return "<Failed " + world.Print(exception, store.Brief) + ">", "failed"
	case store.IsKinded(w):
		return text, "finite domain"
	case store.Space.Has(w):
		return spaceSummary(w), kind
	case w.IsRef() && isLazy(w):
		return text, "lazy"
	case w.IsRef():
		return text, "unbound"
	case w.IsCons():
		if chars, obstacle := store.AppendString(nil, w); obstacle == heap.None && len(chars) > 1 && isText(string(chars)) {
			return text + " = " + strconv.Quote(string([]rune(string(chars))[:min(maxSummaryBytes, len([]rune(string(chars))))])), "string"
		}
		return text, "list"
	case store.Coordinator.Has(w):
		return e.coordinatorSummary(world, w), store.SortOf(w).String()
	case store.Cell.Has(w):
		return "<Cell " + world.Print(w.Field(store.CellContent), store.Brief) + ">", kind
	case store.Dictionary.Has(w):
		return "<Dictionary of " + strconv.Itoa(world.DictionarySize(w)) + ">", kind
	case store.Array.Has(w):
		low, size := store.ArrayBounds(w)
		return "<Array " + world.Print(heap.Int(low), store.Brief) + ".." + world.Print(heap.Int(low+size-1), store.Brief) + ">", kind
	case store.Lock.Has(w) && world.LockHolder(w) != nil:
		return "<Lock held by " + e.threadName(world.LockHolder(w)) + ">", kind
	case store.Coroutine.Has(w):
		return strings.TrimSuffix(text, ">") + ", " + store.CoroutineStateName(w.Field(store.CoroutineState)) + ">", kind
	case store.Thread.Has(w) && world.ThreadOf(w) != nil:
		return "<Thread " + e.threadName(world.ThreadOf(w)) + ">", kind
	}
	return text, kind
}

// isText reports whether a list of numbers is likelier to be meant as a string.
func isText(s string) bool {
	return strings.IndexFunc(s, unicode.IsLetter) >= 0 &&
		strings.IndexFunc(s, func(r rune) bool { return r > unicode.MaxLatin1 || !unicode.IsPrint(r) && r != '\n' && r != '\t' }) < 0
}
