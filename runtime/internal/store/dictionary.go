package store

import (
	"math/bits"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// A dictionary is a hash table with linear probing, under its Guard. Keys are in
// the form that Feature gives, so they never move and their hash is their word's.
const (
	dictionaryCount = 1
	dictionaryTable = 2 // a vector of keys and values in turn; an empty slot's key is None

	minDictionarySlots = 4

	// MaxKeys is where the largest table that the heap can hold would have to grow.
	MaxKeys = (heap.MaxSize + 1) / 2 * 3 / 8
)

// NewDictionary makes an empty dictionary.
func (s *Store) NewDictionary() Word {
	return s.NewObject(heap.KindDictionary, s.NewID(), heap.Int(0), s.newTable(minDictionarySlots))
}

// NewPaddedDictionary makes an empty dictionary that takes so many words more. A collection puts
// like objects side by side, where workers that each change their own would share a cache line.
func (s *Store) NewPaddedDictionary(padding int) Word {
	d := s.NewFilled(heap.KindDictionary, dictionaryTable+1+padding, heap.Int(0))
	d.Init(0, s.NewID())
	d.Init(dictionaryTable, s.newTable(minDictionarySlots))
	return d
}

func (s *Store) newTable(slots int) Word { return s.NewFilled(heap.KindVector, 2*slots, heap.None) }

func homeField(key Word, fields int) int {
	return int(hashFeature(key)>>(bits.LeadingZeros64(uint64(fields))+1)) &^ 1
}

// probe returns the field of table that holds key, or the empty one where it belongs.
func probe(table, key Word) (field int, found bool) {
	fields := table.Size()
	for field = homeField(key, fields); ; field = (field + 2) & (fields - 1) {
		if k := table.Field(field); k == key || k == heap.None {
			return field, k == key
		}
	}
}

// DictionaryGet returns the value under a key.
func (s *Store) DictionaryGet(d, key Word) (Word, bool) {
	guard := s.Guard(d)
	guard.Lock()
	defer guard.Unlock()
	return s.UnguardedGet(d, key)
}

// UnguardedGet is DictionaryGet for a dictionary that its owner guards.
func (s *Store) UnguardedGet(d, key Word) (Word, bool) {
	table := d.Field(dictionaryTable)
	field, found := probe(table, key)
	return table.Field(field + 1), found
}

// DictionaryExchange stores a value under a key and returns the previous one. If
// the key is absent, it is added only if add is set.
func (s *Store) DictionaryExchange(d, key, value Word, add bool) (previous Word, found bool) {
	guard := s.Guard(d)
	guard.Lock()
	defer guard.Unlock()
	return s.UnguardedExchange(d, key, value, add)
}

// UnguardedExchange is DictionaryExchange for a dictionary that its owner guards.
func (s *Store) UnguardedExchange(d, key, value Word, add bool) (previous Word, found bool) {
	table := d.Field(dictionaryTable)
	field, found := probe(table, key)
	if !found {
		if !add {
			return heap.None, false
		}
		count := d.Field(dictionaryCount).Int() + 1
		if count > MaxKeys { // a quarter of the table is still free
			s.DictionaryFull.Store(true)
			s.Due = true
		} else if count*8 > table.Size()*3 {
			table = s.grown(table)
			s.Set(d, dictionaryTable, table)
			field, _ = probe(table, key)
		}
		d.Init(dictionaryCount, heap.Int(count))
		table.Init(field, key)
	}
	return s.Replace(table, field+1, value), found
}

// DictionaryPut stores a value under a key.
func (s *Store) DictionaryPut(d, key, value Word) { s.DictionaryExchange(d, key, value, true) }

func (s *Store) grown(table Word) Word {
	larger := s.newTable(table.Size())
	for i := 0; i < table.Size(); i += 2 {
		if key := table.Field(i); key != heap.None {
			field, _ := probe(larger, key)
			larger.Init(field, key)
			larger.Init(field+1, table.Field(i+1))
		}
	}
	return larger
}

// DictionaryRemove removes a key, if it is there.
func (s *Store) DictionaryRemove(d, key Word) {
	guard := s.Guard(d)
	guard.Lock()
	defer guard.Unlock()
	s.UnguardedRemove(d, key)
}

// UnguardedRemove is DictionaryRemove for a dictionary that its owner guards.
func (s *Store) UnguardedRemove(d, key Word) {
	table := d.Field(dictionaryTable)
	hole, found := probe(table, key)
	if !found {
		return
	}
	// Later entries of the run move back into the hole, so that no tombstone is needed.
	mask := table.Size() - 1
	for field := (hole + 2) & mask; table.Field(field) != heap.None; field = (field + 2) & mask {
		if k := table.Field(field); (field-homeField(k, mask+1))&mask >= (field-hole)&mask {
			table.Init(hole, k)
			s.Replace(table, hole+1, table.Field(field+1))
			hole = field
		}
	}
	table.Init(hole, heap.None)
	s.Replace(table, hole+1, heap.None)
	d.Init(dictionaryCount, heap.Int(d.Field(dictionaryCount).Int()-1))
}

// DictionaryClear removes every key.
func (s *Store) DictionaryClear(d Word) {
	guard := s.Guard(d)
	guard.Lock()
	defer guard.Unlock()
	s.Set(d, dictionaryTable, s.newTable(minDictionarySlots))
	d.Init(dictionaryCount, heap.Int(0))
}

// DictionarySize returns the number of keys.
func (s *Store) DictionarySize(d Word) int {
	guard := s.Guard(d)
	guard.Lock()
	defer guard.Unlock()
	return d.Field(dictionaryCount).Int()
}

// DictionaryEntries returns the entries at one moment, in arity order.
func (s *Store) DictionaryEntries(d Word) []Entry {
	guard := s.Guard(d)
	guard.Lock()
	table := d.Field(dictionaryTable)
	entries := make([]Entry, 0, d.Field(dictionaryCount).Int())
	for i := 0; i < table.Size(); i += 2 {
		if key := table.Field(i); key != heap.None {
			entries = append(entries, Entry{key, table.Field(i + 1)})
		}
	}
	guard.Unlock()
	s.SortEntries(entries)
	return entries
}
