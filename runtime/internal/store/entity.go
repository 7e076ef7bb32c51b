package store

import "github.com/oztools/oztools/runtime/internal/heap"

// The fields of the stateful entities, after the identity in field 0.
const (
	CellContent = 1

	PortEnd     = 1 // the open end of its stream
	PortBacklog = 2

	LockState      = 1 // the scheduler's; 0 when the lock is free
	LockDepth      = 2
	LockFront      = 3 // waiters, the next first
	LockBack       = 4 // later waiters, the latest first
	LockReleasedAt = 5 // the time of its last release, which orders the events of its holders

	ChunkRecord = 1

	arrayLow   = 1
	arrayItems = 2
)

// CellHeader is the header of every cell.
const CellHeader = Word(CellContent+1)<<8 | Word(heap.KindCell)<<3 | Word(heap.TagMeta)

// NewCell makes a cell.
func (s *Store) NewCell(content Word) Word { return s.NewObject(heap.KindCell, s.NewID(), content) }

// NewLock makes a free lock.
func (s *Store) NewLock() Word {
	return s.NewObject(heap.KindLock, s.NewID(), 0, 0, heap.Nil, heap.Nil, 0)
}

// NewChunk makes a chunk with the features of a record.
func (s *Store) NewChunk(record Word) Word { return s.NewObject(heap.KindChunk, s.NewID(), record) }

// NewPort makes a port and its read-only stream.
func (s *Store) NewPort() (port, stream Word) {
	id := s.NewID()
	stream = s.newVariable(flagReadOnly|flagStream, 0, id)
	return s.NewObject(heap.KindPort, id, stream, heap.Int(0)), stream
}

// Send appends a message to a port's stream, whose open end has the port's
// identity. Racing senders are ordered by the exchange, and each then owns the
// variable that it took out.
//
// The backlog is the number of messages sent since a reader last waited at the
// end of the stream. Racing senders may leave it a little off.
func (s *Store) Send(port, message Word) (backlog int) {
	a := s.Alloc(4)
	end, cons := a.Tagged(heap.TagRef), a.Plus(2).Tagged(heap.TagCons)
	a.Init(heap.Suspension(flagReadOnly|flagStream, 0))
	a.Plus(1).Init(port.Field(0))
	a.Plus(2).Init(message)
	a.Plus(3).Init(end)
	previous := s.Exchange(port, PortEnd, end)
	count, content := port.Field(PortBacklog), previous.Addr().Load()
	if backlog = count.Int() + 1; content.Flags()&flagNeeded != 0 {
		backlog = 1
	} else if content.Flags()&flagNoted != 0 {
		note, _ := NoteOn(previous)
		s.NoteParts(cons, note)
	}
	if count != heap.Int(backlog) {
		port.Slot(PortBacklog).CompareAndSwap(count, heap.Int(backlog))
	}
	if !s.bind(previous, content, cons) {
		s.fill(previous, cons)
	}
	if len(s.firing) > 0 {
		s.settle()
	}
	return backlog
}

// NewArray makes an array of size items, indexed from low.
func (s *Store) NewArray(low, size int, initial Word) Word {
	a := s.NewFilled(heap.KindArray, arrayItems+size, initial)
	a.Init(0, s.NewID())
	a.Init(arrayLow, heap.Int(low))
	return a
}

// MaxArraySize is the number of items in the largest array.
const MaxArraySize = heap.MaxSize - arrayItems

// ArrayBounds returns an array's lowest index and its number of items.
func ArrayBounds(array Word) (low, size int) {
	return array.Field(arrayLow).Int(), array.Size() - arrayItems
}

// ArrayField returns the field that holds an index, for Field, Set and Exchange.
func ArrayField(array, index Word) (field int, ok bool) {
	low, size := ArrayBounds(array)
	i := index.Int() - low
	return arrayItems + i, index.IsInt() && uint(i) < uint(size)
}

// The fields of a class and of an object, after the identity.
const (
	ClassName      = 1 // an atom
	ClassMethods   = 2 // a record of procedures that take self and the message
	ClassAttrs     = 3 // a record of initial values, with ClassFree for a fresh variable
	ClassFeats     = 4 // likewise
	ClassFree      = 5
	ClassLocking   = 6
	ClassAncestry  = 7 // what inheritance needs to know
	ClassFieldsEnd = 8

	ObjectClass    = 1
	ObjectAttrs    = 2 // a record whose fields are assigned in place
	ObjectFeatures = 3
	ObjectLock     = 4 // a lock, or unit
)

// NewInstance makes an object of a class, without sending it a message.
func (s *Store) NewInstance(class Word) Word {
	instantiate := func(template Word) Word {
		if !template.IsRecord() {
			return template
		}
		r := s.NewBoxed(template.Header())
		for i := range template.Size() {
			field := Deref(template.Field(i))
			if field == class.Field(ClassFree) {
				field = s.NewVar()
			}
			r.Init(i, field)
		}
		return r
	}
	lock := heap.Unit
	if class.Field(ClassLocking) == heap.True {
		lock = s.NewLock()
	}
	return s.NewObject(heap.KindInstance, s.NewID(), class,
		instantiate(class.Field(ClassAttrs)), instantiate(class.Field(ClassFeats)), lock)
}

// Dot returns the field of a record or chunk at a feature in the form that Feature gives.
func (s *Store) Dot(w, feature Word) (Word, bool) {
	if !w.IsObject() {
		return s.Select(w, feature)
	}
	switch w.Header().HeaderKind() {
	case heap.KindChunk:
		return s.Select(w.Field(ChunkRecord), feature)
	case heap.KindInstance:
		return s.Select(w.Field(ObjectFeatures), feature)
	case heap.KindClass:
		field, ok := s.Select(w.Field(ClassFeats), feature)
		return field, ok && Deref(field) != w.Field(ClassFree)
	case heap.KindDictionary:
		return s.DictionaryGet(w, feature)
	case heap.KindArray:
		if field, ok := ArrayField(w, feature); ok {
			return w.Field(field), true
		}
	}
	return heap.None, false
}
