// Package store gives heap words their meaning: records, numbers, text, stateful
// entities, and dataflow variables with bind, wait and unify.
//
// Unless it says otherwise, a function takes dereferenced words of the right
// type. Fields and list elements come back as they are stored, so Deref them.
package store

import (
	"sync"
	"sync/atomic"

	"github.com/oztools/oztools/runtime/internal/heap"
)

// Word is an Oz value.
type Word = heap.Word

// Shared is what the stores of one machine have in common.
type Shared struct {
	// FloatDigits, if not 0, replaces the number of significant digits in a printed float.
	FloatDigits atomic.Int32
	// FloatExponent gives every printed float an exponent.
	FloatExponent atomic.Bool
	// DictionaryFull says that a dictionary has passed MaxKeys. The next collection must end the run.
	DictionaryFull atomic.Bool

	serials atomic.Uint64
	stripes [64]struct {
		sync.Mutex
		_ [56]byte // a cache line each
	}
}

// Store is one worker's access to the values of a machine.
type Store struct {
	*heap.Region
	*Symbols
	*Shared
	Situation

	// Site is the instruction being run, which new entities record as their origin.
	Site uint32
	// Stamp, if not 0, is left on every binding for its readers to find.
	Stamp Word
	// Stamped is set whenever that happens.
	Stamped bool
	// Seen, if set, is told of the stamps that Read passes.
	Seen func(stamp Word)
	// Stirred collects the lists of propagators whose variables have changed. Whoever
	// unifies or narrows must see that they run.
	Stirred []Word
	// Woken collects the tickets, thunks and ties that binding or needing has released.
	// The worker empties it after each instruction.
	Woken []Word

	serial, serialLimit uint64
	pairs               []pair
	firing              []pair
	arithmetic          bigScratch

	_ [64]byte // keeps the next worker's store off this one's cache line
}

type pair struct{ a, b Word }

// New returns a store that allocates from region.
func New(region *heap.Region, symbols *Symbols, shared *Shared) *Store {
	return &Store{Region: region, Symbols: symbols, Shared: shared}
}

const (
	serialBatch = 1024
	siteBits    = 26

	// MaxSite masks the part of an ID that says where it was made.
	MaxSite = 1<<siteBits - 1
)

func (s *Store) nextSerial() uint64 {
	if s.serial == s.serialLimit {
		s.serialLimit = s.serials.Add(serialBatch)
		s.serial = s.serialLimit - serialBatch
	}
	s.serial++
	return s.serial
}

// ID identifies an entity or an awaited variable across collections, and says where it was made.
type ID uint64

// Site returns the instruction that made the entity, or 0 if that was in a space.
func (id ID) Site() uint32 {
	if id.depth() != 0 {
		return 0
	}
	return uint32(id & MaxSite)
}

// NewID returns a fresh identity as a word. Every stateful entity has one in field 0.
func (s *Store) NewID() Word { return s.NewIDAt(s.Depth) }

// IDOf returns the identity of a stateful entity.
func IDOf(entity Word) ID { return wordID(entity.Field(0)) }

func wordID(w Word) ID { return ID(w >> 3) }

// Guard returns the mutex that serialises compound operations on an entity.
// Hold one at a time, and never across a wait.
func (s *Shared) Guard(entity Word) *sync.Mutex {
	return &s.stripes[uint64(IDOf(entity))>>siteBits%uint64(len(s.stripes))].Mutex
}

// NewName returns a name that differs from every other.
func (s *Store) NewName() Word { return heap.Name(heap.Unit.LiteralNumber() + s.nextSerial()) }
